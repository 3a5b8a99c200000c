"""The way that a closed link's traffic takes."""

from itertools import pairwise
from typing import Annotated

from searoom.udfs.geo.geodesy import bearing_deg, earth_centred_m
from searoom.udfs.geo.nearest import point_tree
from searoom.udfs.registry import ModelInputError, table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Record, Table

Legs = Annotated[Table, columns("link_id:text from_lon from_lat to_lon to_lat length_m is_closed:flag")]
Waypoint = tuple[float, float]
_DECIMALS = 5
"""Ends that agree to about a metre are one waypoint."""
_STEP = ""
"""Stands for a link, between two ends that nearly meet."""


@table_udf(links={"link_id": "varchar", "is_same_way": "boolean"})
def find_detour(*, variant: str, closed_link_id: str, via: list[str], legs: Legs, tolerance_m: float) -> Record:
    """The links between the closed link's ends, and whether its forward traffic sails each forward.

    Ends within `tolerance_m` of each other meet. With `via`, those links. They need not join its ends: each is then
    sailed the way that the closed link runs.
    """
    ends = _link_ends(legs)
    start, finish = ends[closed_link_id]
    closed = set(legs["link_id"][legs["is_closed"]])
    if closed & set(via):
        raise ModelInputError(f"variant '{variant}' reroutes '{closed_link_id}' over a closed link. Name open ones.")
    usable = {link: ends[link] for link in (via or ends) if link not in closed}
    detour = _shortest_way(usable, legs, start, finish, tolerance_m)
    if via and len(detour) != len(usable):
        _require_one_way(usable, variant)
        detour = [(link, _run_alike(ends[link], (start, finish))) for link in usable]
    if not detour:
        raise ModelInputError(
            f"variant '{variant}' closes '{closed_link_id}', but no open links join its ends. Name those that take "
            f'its traffic: close_links = {{ "{closed_link_id}" = ["other link"] }}.'
        )
    return {"links": {"link_id": [link for link, _ in detour], "is_same_way": [way for _, way in detour]}}


def _link_ends(legs: Table) -> dict[str, tuple[Waypoint, Waypoint]]:
    """Legs come sorted by link and leg."""
    ends: dict[str, tuple[Waypoint, Waypoint]] = {}
    for row, link in enumerate(legs["link_id"]):
        start, finish = (
            (round(legs[f"{end}_lon"][row] % 360, _DECIMALS), round(legs[f"{end}_lat"][row], _DECIMALS))
            for end in ("from", "to")
        )
        ends[link] = (ends[link][0] if link in ends else start, finish)
    return ends


def _shortest_way(
    usable: dict[str, tuple[Waypoint, Waypoint]], legs: Table, start: Waypoint, finish: Waypoint, tolerance_m: float
) -> list[tuple[str, bool]]:
    import networkx as nx

    network = nx.MultiGraph()
    network.add_nodes_from([start, finish])
    for link, (first, last) in usable.items():
        network.add_edge(first, last, key=link, length_m=legs["length_m"][legs["link_id"] == link].sum())
    waypoints = list(network)
    points_m = earth_centred_m(*zip(*waypoints, strict=True))
    for one, other in sorted(point_tree(points_m).query_pairs(tolerance_m)):
        # Longer than any link between the two, so that a short link is sailed and not stepped over.
        network.add_edge(waypoints[one], waypoints[other], key=_STEP, length_m=10 * tolerance_m)
    if not nx.has_path(network, start, finish):
        return []
    way = []
    for here, there in pairwise(nx.shortest_path(network, start, finish, weight="length_m")):
        link = min(network[here][there].items(), key=lambda edge: edge[1]["length_m"])[0]
        if link != _STEP:
            way.append((link, usable[link][0] == here))
    return way


def _require_one_way(links: dict[str, tuple[Waypoint, Waypoint]], variant: str) -> None:
    """Every ship sails each of the links, so links side by side would double the traffic."""
    import networkx as nx

    way = nx.MultiGraph(list(links.values()))
    if not nx.is_tree(way) or max(degree for _, degree in way.degree) > 2:
        raise ModelInputError(
            f"variant '{variant}' reroutes over {', '.join(links)}, which do not follow on from each other. "
            "Name the links of one way."
        )


def _run_alike(one: tuple[Waypoint, Waypoint], other: tuple[Waypoint, Waypoint]) -> bool:
    turn_deg = bearing_deg(*one[0], *one[1]) - bearing_deg(*other[0], *other[1])
    return bool(abs((turn_deg + 180) % 360 - 180) <= 90)
