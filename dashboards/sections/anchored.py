"""The ships at anchor, and what they add to the risk."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, cut_short, missing
from searoom.dashboards.figures import style
from searoom.dashboards.figures.frame import Frame
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.marts import Marts
from searoom.dashboards.sections import base_map
from searoom.dashboards.wording import figure, label, percent, return_period

_MOST_ROWS = 15
_LEAST_CELL_PX = 8
"""On a wider map the few cells would be lost, and are drawn as dots of this size."""


def blocks(marts: Marts) -> Iterator[Block]:
    ships = marts.first("""
        select
            sum(ships_at_anchor) as total,
            sum(ships_at_anchor) filter (where origin = 'table') as given,
            sum(ships_at_anchor) filter (where origin = 'ais') as seen,
            sum(ships_at_anchor * undeclared_share) / seen as undeclared_share
        from chosen.ships_at_anchor having total > 0
    """)
    if not ships:
        yield missing(marts, "ships_at_anchor", "ships at anchor", "no such ship is seen or given in the area")
        return
    words = (
        f"A ship at anchor can break loose and drift. The mean number at anchor at a time is {figure(ships.total)}. "
    )
    if ships.seen:
        words += f"AIS shows {figure(ships.seen)} of them, outside the given anchorages. " * bool(ships.given)
        if ships.undeclared_share:
            words += (
                f"Of the ships seen in AIS, {percent(ships.undeclared_share)} do not say that they are at anchor, and "
                "count because they lie still offshore. "
            )
    else:
        words += "They were given as a table, and not observed. "
    rate = marts.setting("drift.failures_at_anchor_per_hour")
    how_often = (
        f"{figure(float(rate))} times an hour" if rate else "at the engine failure rate, which is our assumption"
    )
    yield Text(f"{words}In the base case each starts to drift {how_often}. Its anchor may then still hold it.")
    yield from _risk(marts)
    yield from _map(marts)
    yield _fleet(marts)


def _risk(marts: Marts) -> Iterator[Block]:
    rows = marts.rows("""
        select
            case
                when shoal_id is not null then 'Groundings'
                when wind_farm_id is null then 'Contacts with other structures'
                else 'Contacts with ' || wind_farm_id
            end as subject,
            sum(frequency_per_year) filter (where link_id = 'at-anchor') as per_year,
            per_year / sum(frequency_per_year) filter (where hazard in ('drift', 'drift_grounding')) as drift_share,
            per_year / sum(frequency_per_year) as share
        from chosen.contact_by_ship group by 1 having per_year > 0 order by per_year desc, 1
    """)
    if not rows:
        needs = marts.needs("contact_by_wind")
        yield Text(
            f"Their accidents are not computed, since that needs the input {needs}."
            if needs
            else "None of them reaches a structure or a shoal in the longest drift, or their rate is set to zero."
        )
        return
    yield Table(
        "anchored-risk",
        "The accidents that begin at anchor. They are part of every other figure, under the link “at-anchor”."
        + cut_short(_MOST_ROWS, len(rows), "contact_by_ship"),
        ["Accident"],
        ["A year", "Return period (years)", "Of those adrift", "Of all"],
        [
            [one.subject, figure(one.per_year), return_period(one.per_year), *map(percent, one[2:])]
            for one in rows[:_MOST_ROWS]
        ],
    )


def _map(marts: Marts) -> Iterator[Block]:
    cells = marts.rows("""
        select any_value(geometry) as geometry, sum(ships_at_anchor) as ships
        from chosen.ships_at_anchor group by cell_id order by cell_id
    """)
    squares, ships = [cell.geometry for cell in cells], [cell.ships for cell in cells]
    chart = Map(Frame.around([*squares, *base_map.layer(marts, "object")[1]], 0.15), most_height_px=520)
    base_map.draw_coast(chart, marts)
    classes = style.Classes.fitted(ships, style.RISK_RAMP[1:])
    if chart.px_per_km >= _LEAST_CELL_PX:
        chart.graded_cells("Ships at a time", squares, ships, classes)
    chart.lines("Anchorage", base_map.layer(marts, "anchorage")[1], style.BLUE, 1)
    base_map.draw_links(chart, marts)
    base_map.draw_farms(chart, marts)
    base_map.draw_tugs(chart, marts)
    if chart.px_per_km < _LEAST_CELL_PX:
        hover = [f"{figure(number)} ships at a time" for number in ships]
        chart.graded_markers("Ships at a time", squares, ships, classes, hover, size=_LEAST_CELL_PX)
    yield Chart("anchored-map", "The mean number of ships at anchor in each square kilometre.", chart.figure())


def _fleet(marts: Marts) -> Table:
    rows = marts.rows("""
        select anchorage_id, sum(ships) as ships, first(ship_type order by round(ships, 9) desc, ship_type) as ship_type
        from (select anchorage_id, ship_type, sum(ships_at_anchor) as ships from chosen.ships_at_anchor group by all)
        group by anchorage_id, if(anchorage_id is null, ship_type, null) order by round(sum(ships), 9) desc, 1, 3
    """)
    return Table(
        "anchored-ships",
        "The ships at anchor." + cut_short(_MOST_ROWS, len(rows), "ships_at_anchor"),
        ["Where", "Commonest type"],
        ["Ships at a time"],
        [[one.anchorage_id or "Seen in AIS", label(one.ship_type), figure(one.ships)] for one in rows[:_MOST_ROWS]],
    )
