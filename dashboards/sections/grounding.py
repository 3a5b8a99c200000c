"""Ships that run aground."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, cut_short, missing
from searoom.dashboards.figures import style
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import base_map, causes, targets
from searoom.dashboards.wording import figure, fixed, how_often, percent, return_period

_MOST_SHOALS = 8


def blocks(marts: Marts) -> Iterator[Block]:
    shoals = targets.by_risk(marts, "grounding")
    total = sum(shoal.total for shoal in shoals)
    if not total:
        yield missing(marts, "shoal_risk", "groundings")
        return
    yield Text(
        f"The model expects a grounding {how_often(total)}, {percent(sum(shoal.powered for shoal in shoals) / total)} "
        "of them under power and the rest adrift. A shoal stops the ships whose draught exceeds its depth."
    )
    yield from _map(marts, shoals)
    yield Table(
        "shoals",
        "The shoals with most groundings." + cut_short(_MOST_SHOALS, len(shoals), "shoal_risk"),
        ["Shoal"],
        ["Depth (m)", "Adrift, a year", "Under power, a year", "Both, a year", "Return period (years)"],
        [
            [shoal.shoal_id, fixed(shoal.depth_m), *map(figure, shoal[3:6]), return_period(shoal.total)]
            for shoal in shoals[:_MOST_SHOALS]
        ],
    )
    yield from causes.charts_of(marts, "grounding", "Groundings", "shoal_id is not null")


def _map(marts: Marts, shoals: list[Row]) -> Iterator[Block]:
    if frame := base_map.study_frame(marts):
        chart, totals = Map(frame), [shoal.total for shoal in shoals]
        base_map.draw_coast(chart, marts)
        base_map.draw_links(chart, marts)
        chart.lines("Shoal that no ship reaches", [one.geometry for one in shoals if not one.total], "#b9c2cb", 0.8)
        classes = style.Classes.fitted(totals, style.RISK_RAMP)
        chart.graded_lines("Groundings a year", [shoal.geometry for shoal in shoals], totals, classes, (1.5, 2.8))
        base_map.draw_farms(chart, marts)
        named = shoals[:_MOST_SHOALS] if len(shoals) <= _MOST_SHOALS else []
        chart.labels([shoal.shoal_id for shoal in named], [shoal.geometry for shoal in named], is_above=True)
        yield Chart("shoal-map", "How often ships ground on each shoal, over its whole edge.", chart.figure())
