"""Close passes in the AIS, beside those that the collision model predicts."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from searoom.dashboards.blocks import Block, Chart, Heading, Points, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import base_map
from searoom.dashboards.wording import NO_FIGURE, as_given, count, figure, fixed, label, percent, shortened

_KINDS = {"head_on": "Head-on", "overtaking": "Overtaking", "crossing": "Crossing"}
_PLACES = {"link": "On links", "node": "At nodes", "off_route": "Off-route", "harbour": "In harbours"}
_MOST_MARKERS, _MOST_SQUARES_ACROSS, _MOST_PLACES = 1500, 90, 12
_NORMAL_95 = 1.645
_SUMS = """
    sum(seen_count) as seen, sum(predicted_count) as predicted,
    sum(seen_per_year) / nullif(sum(predicted_per_year), 0) as ratio
"""


def blocks(marts: Marts) -> Iterator[Block]:
    summary = marts.first("from chosen.encounter_summary")
    if not summary:
        yield missing(marts, "encounters", "encounters", "this variant has no AIS")
        return
    yield Text(_opening(summary) + _in_harbours(marts, summary.listed_variant))
    doubts = marts.column(
        "select message from warnings where variant = ? and starts_with(code, 'encounters_')", summary.listed_variant
    )
    if doubts:
        yield Points(doubts)
    if summary.encounter_count:
        yield from _map(marts, summary)
        yield _by_type(marts, summary.listed_variant)
    yield from _beside_the_model(marts, summary.listed_variant)


def _opening(summary: Row) -> str:
    words = (
        f"In {figure(summary.observed_days)} days, today's AIS shows {count(summary.encounter_count, 'encounter')}, in "
        f"which two ships under way came within {as_given(summary.distance_nm)} nautical miles of each other."
    )
    if summary.encounter_count:
        words += f" That makes {figure(summary.encounters_per_year)} a year."
    if summary.company_count:
        words += f" In {summary.company_count:,} of them the ships kept company, as a tug and its tow do."
    if summary.unfinished_count:
        words += (
            f" In {summary.unfinished_count:,} of them no passing was seen: a track began or ended, a ship stopped, "
            "or one only followed the other."
        )
    return words


def _in_harbours(marts: Marts, variant: str) -> str:
    (number,) = marts.column("select count(harbour_id) from encounters where variant = ?", variant)
    return f" Of all, {number:,} took place in a harbour." if number else ""


def _map(marts: Marts, summary: Row) -> Iterator[Block]:
    frame = base_map.study_frame(marts)
    if not frame:
        return
    chart, are_few = Map(frame), summary.encounter_count <= _MOST_MARKERS
    side_km = math.ceil(max(frame.width_km, frame.height_km) / _MOST_SQUARES_ACROSS)
    if not are_few:
        width_deg, height_deg = side_km / frame.km_per_deg_lon, side_km / frame.km_per_deg_lon / frame.stretch
        squares = marts.rows(
            """select floor(((lon - $1 + 540) % 360 - 180) / $2), floor(lat / $3), count(*)
            from encounters where variant = $4 group by all order by all""",
            *(middle := (frame.west + frame.east) / 2, width_deg, height_deg, summary.listed_variant),
        )
        column, row, counts = np.array(squares, float).reshape(-1, 3).T
        west, south = middle + column * width_deg, row * height_deg
        boxes = shapely.to_wkb(shapely.box(west, south, west + width_deg, south + height_deg))
        chart.graded_cells("Encounters seen", boxes, counts, style.Classes.fitted(counts, style.RISK_RAMP))
    base_map.draw_coast(chart, marts)
    base_map.draw_farms(chart, marts)
    if not are_few:
        yield Chart("encounter-map", f"The encounters seen in each square of {side_km} km.", chart.figure())
        return
    for kind, name in _KINDS.items():
        query = "select geometry from encounters where variant = ? and kind = ? order by time, mmsi, other_mmsi"
        places = marts.column(query, summary.listed_variant, kind)
        chart.markers(name, places, color=style.HAZARD_COLOURS[kind], size=6, opacity=0.8)
    yield Chart("encounter-map", "Each encounter, where the two ships were nearest.", chart.figure())


def _by_type(marts: Marts, variant: str) -> Table:
    pairs = marts.rows(
        """select ship_type, other_ship_type, if(keeps_company, 'company', kind) as kind, count(*) as encounters
        from encounters where variant = ? group by all""",
        variant,
    )
    groups = {name: [pair for pair in pairs if name in pair[:2]] for pair in pairs for name in pair[:2]}
    ranked = sorted(groups, key=lambda name: (-sum(pair.encounters for pair in groups[name]), name))

    def row(name: str, members: list[Row]) -> list[str]:
        counts = [sum(pair.encounters for pair in members if pair.kind == kind) for kind in (*_KINDS, "company")]
        return [name, *(f"{number:,}" for number in (*counts, sum(counts)))]

    return Table(
        "encounters-by-type",
        "Encounters by kind and type of ship. One between two types stands in the rows of both.",
        ["Ship type"],
        [*_KINDS.values(), "In company", "All"],
        [*(row(label(name), groups[name]) for name in ranked), row("All ships", pairs)],
        strong_rows=[len(ranked)],
    )


def _beside_the_model(marts: Marts, variant: str) -> Iterator[Block]:
    kinds = marts.rows(
        f"select place, kind, {_SUMS} from encounter_comparison where variant = ? group by place, kind "
        "order by place = 'harbour', place, kind",
        variant,
    )
    if not kinds:
        yield Text("There is nothing to compare: no ships pass each other, or no variant has this AIS as it is today.")
        return
    (total,) = marts.rows(f"select {_SUMS} from encounter_comparison where variant = ?", variant)
    is_weighted = any(marts.column("select abs(weight - observed_share) > 1e-6 from chosen.ais_seasons"))
    yield Heading("Seen beside predicted")
    yield Text(
        "The collision model pairs ships as if none gave way. With a circle of that distance in the place of their "
        f"hulls, it predicts {total.predicted:,.0f} passes in this AIS, and {total.seen:,.0f} were seen"
        + (f", which is {percent(total.ratio)} of it. " if total.ratio is not None else ". ")
        + "Ships that keep company or were not seen to pass are left out, and a link's passes count also outside the "
        "study's area. This tests the model's traffic and geometry, and not its causation factors."
        + (" The ratios weight the seasons equally, and the numbers seen do not." if is_weighted else "")
    )
    names = [f"{_PLACES[one.place]}, {_KINDS[one.kind].lower()}" for one in kinds]
    numbers = ["Seen", "Predicted", "Seen ÷ predicted", "Chance alone, ±"]
    yield Table(
        "encounters-predicted",
        "Passes seen and predicted. Nine times in ten, chance alone moves the ratio by less than the last column. "
        "Ships that keep the same hours, as ferries and fishing boats do, can meet far more often than the model says.",
        ["Where"],
        numbers,
        [[name, *_compared(one)] for name, one in zip([*names, "All"], [*kinds, total], strict=True)],
        strong_rows=[len(kinds)],
    )
    places = marts.rows(
        f"""select place, place_id, link_ids, {_SUMS} from encounter_comparison
        where variant = ? and place in ('link', 'node') group by all order by seen + predicted desc, place_id""",
        variant,
    )
    if places:
        shown = places[:_MOST_PLACES]
        names = [_place_name(one) for one in shown]
        series = [
            charts.Series("Seen", [round(one.seen) for one in shown]),
            charts.Series("Predicted", [round(one.predicted) for one in shown], style.ORANGE),
        ]
        caption = "Passes by link and node." + cut_short(_MOST_PLACES, len(places), "encounter_comparison")
        yield Chart("encounters-by-place", caption, charts.paired_bars(names, series, "Passes in the AIS"))


def _place_name(place: Row) -> str:
    """A node goes by its links, or by its position where their names would be cut."""
    by_links = f"Node {place.link_ids}"
    if place.place == "node" and shortened(by_links) == by_links:
        return by_links
    return f"{place.place.capitalize()} {place.place_id}"


def _compared(sums: Row) -> list[str]:
    chance = fixed(_NORMAL_95 / math.sqrt(sums.predicted), 2) if sums.predicted >= 5 else NO_FIGURE
    return [fixed(sums.seen, 0), fixed(sums.predicted, 0 if sums.predicted >= 10 else 1), fixed(sums.ratio, 2), chance]
