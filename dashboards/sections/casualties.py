"""Forecasts for ships that are adrift at a given time and place."""

from collections.abc import Iterator

import shapely

from searoom.dashboards.blocks import Block, Chart, Heading, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.figures.frame import Frame
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import base_map
from searoom.dashboards.wording import NO_FIGURE, count, figure, label, percent, shortened

_MOST_CASUALTIES = 3
_MOST_LISTED = 30
_MOST_TARGETS = 6


def blocks(marts: Marts) -> Iterator[Block]:
    casualties = marts.column("select casualty_id from casualty_forecast group by 1 order by max(probability) desc, 1")
    if not casualties:
        yield missing(marts, "casualty_forecast", "forecast for a ship adrift", "there is nothing that it could reach")
        return
    if len(casualties) > 1:
        yield _overview(marts)
    for number, casualty in enumerate(casualties[:_MOST_CASUALTIES]):
        yield Heading(casualty)
        yield from _forecast(marts, f"casualty-{number}", casualty)


def _overview(marts: Marts) -> Table:
    rows = marts.rows("""
        select distinct on (casualty_id) * from casualty_forecast
        order by probability desc, hour desc, casualty_id, target_kind = 'object', target_id
    """)
    return Table(
        "casualties",
        f"What each ship is likeliest to reach. The first {min(len(rows), _MOST_CASUALTIES)} follow in detail."
        + cut_short(_MOST_LISTED, len(rows), "casualty_forecast"),
        ["Ship", "Target"],
        ["Chance", "Earliest (h)", "Typical (h)"],
        [
            [one.casualty_id, one.target_id if one.probability else NO_FIGURE, *_chance_and_times(one)]
            for one in rows[:_MOST_LISTED]
        ],
    )


def _chance_and_times(target: Row) -> list[str]:
    return [percent(target.probability), figure(target.earliest_h), figure(target.median_h)]


def _forecast(marts: Marts, key: str, casualty: str) -> Iterator[Block]:
    targets = marts.rows(
        """with tugs as (
            select distinct on (casualty_id, target_kind, target_id) *
            from casualty_tugs order by can_hold desc, in_time_share desc, arrival_h, tug_id
        )
        from casualty_forecast left join tugs using (casualty_id, target_kind, target_id)
        where casualty_id = ? and probability > 0 and hour = (select max(hour) from casualty_forecast)
        order by target_kind = 'object', probability desc, target_id""",
        casualty,
    )
    (hours,) = marts.column("select max(hour) from casualty_forecast")
    within = f"Left to drift for {count(hours, 'hour')}, the ship"
    if targets:
        first = targets[0]
        target = "the shore" if first.target_kind == "shore" else f"“{shortened(first.target_id, 60)}”"
        yield Text(
            f"{within} has a chance of {percent(first.probability)} of reaching {target}, "
            f"typically after {figure(first.median_h)} hours and seldom before {figure(first.earliest_h)}."
        )
    else:
        yield Text(f"{within} reaches no farm, structure, shoal or shore in any simulated drift.")
    yield from _paths(marts, key, casualty)
    if targets:
        yield _by_hour(marts, key, casualty, targets[:_MOST_TARGETS])
        yield _targets(key, targets)


def _paths(marts: Marts, key: str, casualty: str) -> Iterator[Block]:
    paths = marts.rows("from drift_paths where origin = 'casualty' and origin_id = ? order by path_no", casualty)
    if paths:
        chart = Map(Frame.around([path.geometry for path in paths], 0.2), is_half=True)
        base_map.draw_coast(chart, marts)
        chart.lines("", [path.geometry for path in paths if not path.enters_farm], style.SKY, 0.8)
        chart.lines("", [path.geometry for path in paths if path.enters_farm], style.VERMILION, 0.8)
        base_map.draw_farms(chart, marts)
        start = shapely.Point(shapely.get_coordinates(shapely.from_wkb(paths[0].geometry))[0])
        chart.markers("", [start.wkb], color=style.INK, size=10, symbol="x")
        caption = "A sample of the drifts from the cross: dark orange where they enter a farm, else light blue."
        yield Chart(f"{key}-paths", caption, chart.figure(), is_half=True)


def _by_hour(marts: Marts, key: str, casualty: str, targets: list[Row]) -> Chart:
    curves: list[charts.Line] = []
    for target in targets[:4]:
        rows = marts.rows(
            "from casualty_forecast where casualty_id = ? and target_kind = ? and target_id = ? order by hour",
            *(casualty, target.target_kind, target.target_id),
        )
        chances = [100 * row.probability for row in rows]
        curves.append(charts.Line(target.target_id, [row.hour for row in rows], chances, *charts.in_turn(len(curves))))
    chart = charts.lines(curves, style.axis("Hours adrift"), style.axis("Chance (%)", rangemode="tozero"), 370)
    return Chart(f"{key}-chances", "The chance of having reached each target.", chart, is_half=True)


def _targets(key: str, targets: list[Row]) -> Table:
    def tug(target: Row) -> str:
        if target.tug_id is None:
            return NO_FIGURE
        return (
            f"{target.tug_id}: in time for {percent(target.in_time_share)}" if target.can_hold else "None can hold it"
        )

    return Table(
        f"{key}-targets",
        "What the ship may reach." + cut_short(_MOST_TARGETS, len(targets), "casualty_forecast"),
        ["Target", "Kind"],
        ["Chance", "Earliest (h)", "Typical (h)"],
        [[one.target_id, label(one.target_kind), *_chance_and_times(one), tug(one)] for one in targets[:_MOST_TARGETS]],
        ["Best tug"],
    ).without_blank_columns()
