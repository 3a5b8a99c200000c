"""From AIS segments to a table of links."""

from collections import Counter
from typing import Annotated

import numpy as np

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns, fields
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.traffic.routes.field import Corridors, Field, Places
from searoom.udfs.traffic.routes.network import Network
from searoom.udfs.traffic.routes.tracing import Tracer

Segments = Annotated[Table, columns("from_lon from_lat to_lon to_lat")]
Rules = Annotated[Record, fields("resolution_m max_width_m min_passages min_share max_course_difference_deg")]

_ENDS = ("from_lon", "from_lat", "to_lon", "to_lat")
_LINKS = {"link_id": "varchar", **dict.fromkeys((*_ENDS, "width_m"), "double")}

# The resolution is the geometric mean of the traffic's extent and this: 0.5 km for 17 km, and 2 km for 270 km.
_RESOLUTION_BASE_M = 15.0
_MIN_RESOLUTION_M = 100.0
_WIDTH_STEP_M = 100
_DEGREE_DECIMALS = 5
# Forward is the way nearer to this bearing, so that links that run north-south or east-west are never in doubt.
_FORWARD = 1j * np.exp(-1j * np.radians(55))


@table_udf(links=_LINKS)
def find_links(segments: Segments, rules: Rules) -> dict[str, Table]:
    """The links that hold the segments' traffic. Links that meet have exactly the same waypoint.

    Args:
        segments: The ends of stretches of track of ships under way, in any order. [°]
        rules: The settings of `routes`, and `max_course_difference_deg`.
    """
    ends = np.array([segments[name] for name in _ENDS], np.float64)
    ends = ends[:, np.lexsort(ends)]
    ends = ends[:, (ends[:2] != ends[2:]).any(axis=0)]
    if ends.size == 0:
        return {"links": {name: np.array([]) for name in _LINKS}}
    plane = Plane.around(ends[0], ends[1])
    start_m, end_m = _places_m(plane, *ends[:2]), _places_m(plane, *ends[2:])
    resolution_m = rules["resolution_m"] or _resolution_m(start_m, end_m, rules["max_width_m"])
    return {"links": _as_table(_network(Field.of_segments(start_m, end_m, resolution_m), rules), plane)}


def _places_m(plane: Plane, lon: Floats, lat: Floats) -> Places:
    return np.column_stack(plane.to_xy(lon, lat)).view(np.complex128).ravel()


def _resolution_m(start_m: Places, end_m: Places, max_width_m: float) -> float:
    """Finer in a strait than in an open sea. A few far tracks do not count."""
    low, high = np.quantile([start_m.real, start_m.imag], [0.02, 0.98], axis=1)
    resolution_m = np.sqrt(_RESOLUTION_BASE_M * np.hypot(*(high - low)))
    return float(max(min(resolution_m, max_width_m / 3), _MIN_RESOLUTION_M))


def _network(field: Field, rules: Record) -> Network:
    corridors = Corridors(rules["max_width_m"], rules["max_course_difference_deg"])
    network = Network(field, corridors)
    for lane in Tracer(field, corridors, min_passages=rules["min_passages"], min_share=rules["min_share"]).lanes():
        network.add(lane)
    network.fit(rules["min_passages"])
    return network


def _as_table(network: Network, plane: Plane) -> Table:
    links = list(network.graph.edges(data="half_width_m"))
    ends_m = np.array([[network.places_m[node] for node in link[:2]] for link in links], complex).reshape(-1, 2)
    is_reversed = (np.diff(ends_m) / _FORWARD).real < 0
    ends_m = np.where(is_reversed, ends_m[:, ::-1], ends_m)
    lon, lat = np.round(plane.to_lon_lat(ends_m.real, ends_m.imag), _DEGREE_DECIMALS)
    middle_m = ends_m.mean(axis=1)
    return {
        "link_id": np.array(_names(*plane.to_lon_lat(middle_m.real, middle_m.imag)), object),
        **dict(zip(_ENDS, (lon[:, 0], lat[:, 0], lon[:, 1], lat[:, 1]), strict=True)),
        "width_m": np.ceil([2 * link[2] / _WIDTH_STEP_M for link in links]) * _WIDTH_STEP_M,
    }


def _names(lon: Floats, lat: Floats) -> list[str]:
    """Each link's middle in degrees and minutes, as 5631N-01150E.

    A running number would pass to another link when the AIS changes, and a variant would then move the wrong one.
    """
    names, seen = [], Counter[str]()
    for east, north in zip(np.rint(lon * 60).astype(int), np.rint(lat * 60).astype(int), strict=True):
        name = f"{_minutes(north, 2, 'NS')}-{_minutes(east, 3, 'EW')}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name}-{seen[name]}")
    return names


def _minutes(minutes: int, degree_digits: int, hemispheres: str) -> str:
    return f"{abs(minutes) // 60:0{degree_digits}}{abs(minutes) % 60:02}{hemispheres[int(minutes < 0)]}"
