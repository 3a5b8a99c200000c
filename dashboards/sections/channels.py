"""Deep ships in shallow channels."""

import math
from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.wording import as_given, day, figure, fixed, percent, shortened

_MOST_TRANSITS = 24
_MOST_CHANNELS = 2
_MOST_SPEEDS = 6
_NEGLIGIBLE = 1e-12
_DAYS_DRAWN = 31


def blocks(marts: Marts) -> Iterator[Block]:
    transits = marts.rows("""
        select distinct on (channel_id, ship_id)
            channel_id, ship_id, speed_kn, touch_probability, is_acceptable, spare_clearance_m, max_draught_m, hs_m
        from channel_risk
        order by channel_id, ship_id, if(is_acceptable, speed_kn, null) desc, spare_clearance_m desc, speed_kn
    """)
    if not transits:
        yield missing(marts, "channel_risk", "under-keel risk")
        return
    limit = float(marts.setting("channel.acceptable_probability") or _NEGLIGIBLE)
    yield Text(
        "Waves make a ship heave and pitch, and speed draws it deeper. A transit is acceptable when its chance of "
        f"touching the bottom is at most {as_given(limit)}."
    )
    yield Table(
        "transits",
        "Each ship at its highest acceptable speed, or else its safest, at the study's water level."
        + cut_short(_MOST_TRANSITS, len(transits), "channel_risk"),
        ["Channel", "Ship"],
        ["Waves (m)", "Speed (kn)", "Chance of a touch", "Clearance to spare (m)", "Deepest draught (m)"],
        [
            [
                *(one.channel_id, one.ship_id, fixed(one.hs_m), f"{one.speed_kn:g}", _chance(one.touch_probability)),
                *(fixed(one.spare_clearance_m), fixed(one.max_draught_m), "Yes" if one.is_acceptable else "No"),
            ]
            for one in transits[:_MOST_TRANSITS]
        ],
        ["Acceptable"],
    ).without_blank_columns()
    for number, transit in enumerate(transits[:_MOST_CHANNELS]):
        yield _by_speed(marts, f"speeds-{number}", transit, limit)
        yield _clearance(marts, f"clearance-{number}", transit)
        yield from _windows(marts, f"windows-{number}", transit)
    if not marts.has("channel_windows"):
        yield missing(marts, "channel_windows", "tidal windows", "none opens, or no segment gives a depth")


def _by_speed(marts: Marts, key: str, transit: Row, limit: float) -> Chart:
    rows = marts.rows("from channel_risk where channel_id = ? and ship_id = ? order by speed_kn", *transit[:2])
    speeds, chances = [row.speed_kn for row in rows], [row.touch_probability or None for row in rows]
    lines = [
        charts.Line("Chance of a touch", speeds, chances),
        charts.Line("Acceptable", [speeds[0] - 0.5, speeds[-1] + 0.5], [limit, limit], style.VERMILION, "dash"),
    ]
    y_axis = charts.log_axis("Chance per transit", [limit, *(max(chance or 0, _NEGLIGIBLE) for chance in chances)], 6)
    chart = charts.lines(lines, style.axis("Speed (kn)"), y_axis, 270)
    return Chart(key, f"The chance of a touch for {_name(transit)}.", chart, is_half=True)


def _chance(probability: float) -> str:
    if probability < _NEGLIGIBLE:
        return "< 10⁻¹²"
    return percent(probability) if probability >= 0.01 else figure(probability)


def _name(transit: Row) -> str:
    return f"{shortened(transit.ship_id, 40)} in {shortened(transit.channel_id, 40)}"


def _clearance(marts: Marts, key: str, transit: Row) -> Chart:
    segments = marts.rows(
        "from channel_segment_risk where channel_id = ? and ship_id = ? and speed_kn = ? order by segment", *transit[:3]
    )
    distances_km = [0.0]
    for segment in segments:
        distances_km += [distances_km[-1] + segment.length_m / 1000] * 2
    lines = [
        charts.Line(name, distances_km[:-1], [getattr(one, column) for one in segments for _ in "ab"], colour, dash)
        for name, column, colour, dash in (
            ("Available", "clearance_m", style.BLUE, "solid"),
            ("Required", "required_clearance_m", style.VERMILION, "dash"),
        )
    ]
    axes = style.axis("Along the channel (km)"), style.axis("Clearance (m)", rangemode="tozero")
    caption = f"Water under the keel of {_name(transit)}, at {transit.speed_kn:g} kn."
    caption += " The required clearance gives each segment an equal part of the acceptable chance."
    return Chart(key, caption, charts.lines(lines, *axes, 270), is_half=True)


def _windows(marts: Marts, key: str, transit: Row) -> Iterator[Block]:
    windows = marts.rows(
        f"""from channel_windows where channel_id = ? and ship_id = ? and speed_kn = ?
        qualify closes_at > max(closes_at) over () - interval {_DAYS_DRAWN} days order by opens_at""",
        *transit[:3],
    )
    if not windows:
        return
    spans = [(window.opens_at, window.closes_at) for window in windows]
    caption = (
        f"When {_name(transit)} may enter at {transit.speed_kn:g} kn, from {day(spans[0][0])} to {day(spans[-1][1])}."
    )
    yield Chart(key, caption, charts.timetable(spans))
    speeds = marts.rows(
        """select speed_kn, count(*) as windows, min(open_h) as least_h, median(open_h) as usual_h,
            max(open_h) as most_h, max(max_draught_m) as draught_m
        from channel_windows where channel_id = ? and ship_id = ? group by 1 order by 1""",
        *transit[:2],
    )
    shown = speeds[:: math.ceil(len(speeds) / _MOST_SPEEDS)]
    yield Table(
        f"{key}-table",
        f"The windows of {_name(transit)}, {'at some of its speeds' if len(speeds) > _MOST_SPEEDS else 'by speed'}.",
        [],
        ["Speed (kn)", "Windows", "Shortest (h)", "Typical (h)", "Longest (h)", "Deepest draught, best tide (m)"],
        [[f"{one.speed_kn:g}", f"{one.windows:,}", *(fixed(value) for value in one[2:])] for one in shown],
    )
