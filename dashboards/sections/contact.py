"""Ships that drift into or ram a structure."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Card, Chart, Heading, Notice, Table, Text, cut_short, missing
from searoom.dashboards.figures import style
from searoom.dashboards.figures.frame import Frame
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import base_map, causes, targets
from searoom.dashboards.wording import NO_FIGURE, figure, how_often, return_period, shortened

_MOST_OBJECTS = 10
_MOST_CLOSE_UPS = 4
_CLOSE_UPS_FROM_KM = 40
_SURROUNDINGS_KM = 10


def blocks(marts: Marts) -> Iterator[Block]:
    objects = targets.by_risk(marts, "contact")
    if not objects:
        yield missing(marts, "object_risk", "contacts", "no structure or hazard of this kind is modelled")
        return
    yield Text(
        "A drift contact is a ship that loses power and is carried into a structure before it is repaired, anchors or "
        "is taken in tow. A ram contact is a ship under power that leaves its route by mistake. Each ship counts for "
        "the first structure that it meets, so those at the edge of a farm shield the others."
    )
    yield Chart("object-map", "How often each structure is hit.", _map(marts, objects, _classes(objects)).figure())
    yield from _close_ups(marts, objects)
    if not objects[0].total:
        yield Notice("No ship reaches a structure in the model.")
        return
    yield _most_exposed(objects)
    yield Heading("Where the threat comes from")
    yield from causes.charts_of(marts, "contact", "Contacts", "object_id is not null")


def picking_map(marts: Marts, objects: list[Row], picked: str) -> Chart:
    """For the dashboard, where a click picks a structure."""
    chart = _map(marts, objects, _classes(objects), is_half=True, has_legend=True)
    place = [one.geometry for one in objects if one.object_id == picked]
    chart.markers("", place, symbol="circle-open", size=22, color=style.BLUE, line={"width": 3})
    figure = chart.figure()
    # The view keeps its zoom from click to click.
    figure["layout"] |= {"height": 480, "uirevision": repr(marts.selection)}
    return Chart("picking-map", "Contacts a year. Drag to zoom, and double-click to zoom out.", figure)


def one_object(marts: Marts, objects: list[Row], object_id: str) -> tuple[Card, *tuple[Chart, ...]]:
    rank, one = next((rank, one) for rank, one in enumerate(objects, 1) if one.object_id == object_id)
    points = [
        f"Adrift {how_often(one.drift)}, and under power {how_often(one.powered)}.",
        f"Number {rank:,} of {len(objects):,} by risk" + (f", in {one.wind_farm_id}." if one.wind_farm_id else "."),
    ]
    is_part = marts.selection.has_ship_class or marts.selection.hazard
    event = "Under these filters, a ship hits it" if is_part else "A ship hits it"
    card = Card(object_id, event, how_often(one.total), points=points[bool(marts.selection.hazard) :])
    return card, *causes.charts_of(marts, "object", "Contacts", "object_id = ?", object_id)


def _classes(objects: list[Row]) -> style.Classes:
    return style.Classes.fitted([one.total for one in objects], style.RISK_RAMP)


def _map(
    marts: Marts, objects: list[Row], classes: style.Classes, is_half: bool = False, has_legend: bool = False
) -> Map:
    shapes = [one.geometry for one in objects]
    chart = Map(Frame.around(shapes, 0.14, 0 if is_half else _SURROUNDINGS_KM), is_half=is_half, has_legend=has_legend)
    base_map.draw_fairways(chart, marts)
    base_map.draw_coast(chart, marts)
    base_map.draw_farms(chart, marts, with_objects=False, is_named=has_legend or not is_half)
    base_map.draw_links(chart, marts, is_named=not is_half)
    chart.lines("", base_map.layer(marts, "object")[1], style.INK)
    base_map.draw_tugs(chart, marts)
    hover = [f"{style.text(one.object_id, 60)}<br>{how_often(one.total)}" for one in objects]
    totals, ids = [one.total for one in objects], [one.object_id for one in objects]
    chart.graded_markers(
        "" if is_half else "Contacts a year", shapes, totals, classes, hover, ids, size=chart.marker_size_px(shapes)
    )
    return chart


def _close_ups(marts: Marts, objects: list[Row]) -> Iterator[Block]:
    """Where the farms lie so far apart that one map cannot show their turbines."""
    frame = Frame.around([one.geometry for one in objects])
    farms: dict[str, list[Row]] = {}
    for one in objects:
        if one.wind_farm_id is not None:
            farms.setdefault(one.wind_farm_id, []).append(one)
    if len(farms) < 2 or max(frame.width_km, frame.height_km) < _CLOSE_UPS_FROM_KM:
        return
    ranked = sorted(farms, key=lambda farm: -sum(one.total for one in farms[farm]))
    for number, farm in enumerate(ranked[:_MOST_CLOSE_UPS]):
        chart = _map(marts, farms[farm], _classes(objects), is_half=True)
        caption = f"{shortened(farm, 60)}, in the colours of the map of all structures."
        yield Chart(f"farm-map-{number}", caption, chart.figure(), is_half=True)


def _most_exposed(objects: list[Row]) -> Table:
    return Table(
        "objects",
        "The most exposed structures." + cut_short(_MOST_OBJECTS, len(objects), "object_risk"),
        ["Structure", "Farm"],
        ["Drift, a year", "Ram, a year", "Both, a year", "Return period (years)"],
        [
            [one.object_id, one.wind_farm_id or NO_FIGURE, *map(figure, one[3:6]), return_period(one.total)]
            for one in objects[:_MOST_OBJECTS]
        ],
    )
