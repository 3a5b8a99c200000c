"""Collisions between ships."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.figures.maps import Map
from searoom.dashboards.hazards import hazards_of, is_among
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import base_map
from searoom.dashboards.wording import figure, how_often, label, percent, return_period

_IS_COLLISION = is_among(hazards_of("collision"))
_MOST_NODES = 8


def blocks(marts: Marts) -> Iterator[Block]:
    by_link = marts.rows(f"""
        select link_id, hazard, frequency_per_year from chosen.link_risk where {_IS_COLLISION}
        and frequency_per_year > 0
    """)
    if not by_link:
        reason = "the model finds none" if marts.has("traffic_density") else "no ship of the study is under way"
        yield missing(marts, "link_risk", "collisions", reason)
        return
    total = sum(row.frequency_per_year for row in by_link)
    nodes = marts.rows("""
        select
            node_id, any_value(link_ids) as link_ids, any_value(geometry) as geometry,
            sum(frequency_per_year) as per_year, arg_max(hazard, frequency_per_year) as hazard
        from chosen.node_risk group by node_id having per_year > 0 order by per_year desc, node_id
    """)
    cells = marts.rows("""
        select any_value(geometry) as geometry, sum(frequency_per_year) as per_year
        from chosen.off_route_collisions group by cell_id having per_year > 0 order by cell_id
    """)
    at_nodes, off_route = (percent(sum(place.per_year for place in places) / total) for places in (nodes, cells))
    yield Text(
        f"The model expects a collision {how_often(total)}."
        + (f" The nodes, where links cross, join or bend, have {at_nodes} of them." if nodes else "")
        + (f" In {off_route}, at least one ship is off-route." if cells else "")
    )
    yield from _shared_hours(marts)
    yield from _maps(marts, nodes, cells)
    caption = "Collisions by link. Each counts half for the link of either ship."
    yield Chart("collisions-by-link", caption, charts.hazard_bars(by_link, "Collisions a year"))
    yield _by_type(marts)
    if nodes:
        yield Table(
            "nodes",
            "The nodes with most collisions." + cut_short(_MOST_NODES, len(nodes), "node_risk"),
            ["Node", "Links", "Mostly"],
            ["A year", "Return period (years)"],
            [
                [node.node_id, node.link_ids, label(node.hazard), figure(node.per_year), return_period(node.per_year)]
                for node in nodes[:_MOST_NODES]
            ],
        )


def _shared_hours(marts: Marts) -> Iterator[Block]:
    if "shared_hours" not in marts.names:
        return
    clearest = "where hours_factor > 1 order by together_count - even_count desc, columns(*) limit 1"
    for pair in marts.rows(f"from chosen.shared_hours {clearest}"):
        yield Text(
            "Some ships are at sea at the same times, and these figures allow for that. The clearest case is "
            f"{_pool(pair.ship_type, pair.link_id)} with {_pool(pair.other_ship_type, pair.other_link_id)}, "
            f"which collide {figure(pair.hours_factor)} times as often as if they came evenly. "
            "marts.shared_hours lists them all."
        )


def _pool(ship_type: str | None, link_id: str | None) -> str:
    return f"{label(ship_type) if ship_type else 'all ships'} ({link_id or 'on any link'})"


def _maps(marts: Marts, nodes: list[Row], cells: list[Row]) -> Iterator[Block]:
    frame = base_map.study_frame(marts)
    links = marts.rows(f"""
        select link_id, any_value(geometry) as geometry, sum(frequency_per_year) as per_year
        from chosen.link_risk where {_IS_COLLISION} and geometry is not null
        group by link_id having per_year > 0 order by per_year desc, link_id
    """)
    if frame and links:
        chart = Map(frame)
        base_map.draw_coast(chart, marts)
        base_map.draw_farms(chart, marts)
        shapes, on_links = [link.geometry for link in links], [link.per_year for link in links]
        chart.graded_lines(
            "Link: collisions a year", shapes, on_links, style.Classes.fitted(on_links, style.RISK_RAMP[1:])
        )
        at_nodes = [node.per_year for node in nodes]
        hover = [f"{style.text(node.link_ids, 60)}<br>{how_often(node.per_year)}" for node in nodes]
        classes = style.Classes.fitted(at_nodes, style.AMOUNT_RAMP[1:])
        places, size_px = [node.geometry for node in nodes], 13 if len(nodes) < 40 else 8
        chart.graded_markers("Node: collisions a year", places, at_nodes, classes, hover, size=size_px)
        chart.labels([link.link_id for link in links[:12]], shapes[:12])
        caption = "Collisions of each link's ships, and at each node. A link's figure includes its part in the nodes."
        yield Chart("collision-map", caption, chart.figure())
    if frame and cells:
        chart, in_cells = Map(frame, most_height_px=480), [cell.per_year for cell in cells]
        classes = style.Classes.fitted(in_cells, style.RISK_RAMP)
        chart.graded_cells("Collisions a year per km²", [cell.geometry for cell in cells], in_cells, classes)
        base_map.draw_coast(chart, marts)
        base_map.draw_links(chart, marts)
        base_map.draw_farms(chart, marts)
        yield Chart("off-route-map", "Collisions in which at least one ship is off-route.", chart.figure())


def _by_type(marts: Marts) -> Chart:
    rows = marts.rows("""
        select unnest([ship_type, other_ship_type]) as ship_type, hazard, sum(frequency_per_year) / 2 as per_year
        from chosen.collision_by_class group by collision_by_class.ship_type, other_ship_type, hazard
    """)
    bars = charts.hazard_bars([(label(row.ship_type), row.hazard, row.per_year) for row in rows], "Collisions a year")
    return Chart("collisions-by-type", "Collisions by type of ship. Each counts half for either ship.", bars)
