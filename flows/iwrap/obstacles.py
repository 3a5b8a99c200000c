"""IWRAP's depth areas, structures and bridges as GeoJSON features."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from searoom.flows.iwrap.document import Omissions, Part, unique_names
from searoom.udfs.geo.geodesy import bearing_deg, sail

Feature = dict[str, Any]

_DEPTH_AREA, _STRUCTURE = "0", "1"
_PIER_DEPTH = -1


def read_obstacles(root: Part, omissions: Omissions) -> tuple[list[Feature], list[Feature]]:
    """The shoals and the objects."""
    shoals, objects = [], []
    for area in root.all("areas/area_polygon"):
        name, kind = area.text("name"), area.text("type")
        if kind not in (_DEPTH_AREA, _STRUCTURE):
            omissions.add("Areas that are neither depths nor structures", name)
        elif geometry := _geometry(area, omissions):
            if area.reduction("causationReductionFactor") != 1:
                omissions.add("The causation reduction factor of an area", name)
            depth_m = area.number("depth", -500, 11_000, default=_PIER_DEPTH if kind == _STRUCTURE else None)
            if kind == _DEPTH_AREA:
                shoals.append(_feature(geometry, shoal_id=name or "shoal", depth_m=depth_m))
            elif area.text("structure_type").lower() == "bridge" and depth_m < _PIER_DEPTH:
                objects.append(_feature(geometry, object_id=name or "span", kind="bridge", clearance_m=-depth_m))
            else:
                objects.append(_feature(geometry, object_id=name or "structure", kind="structure", clearance_m=None))
    # IWRAP usually exports each span as an area too, under the bridge's name and a number.
    drawn = {feature["properties"]["object_id"].rpartition("-")[0] for feature in objects}
    for bridge in root.all("bridges/bridge"):
        if not bridge.text("name") or bridge.text("name") not in drawn:
            objects += _spans(bridge)
    return _with_unique(shoals, "shoal_id"), _with_unique(objects, "object_id")


def _feature(geometry: Feature, **properties: Any) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _geometry(area: Part, omissions: Omissions) -> Feature | None:
    points = [item.position() for item in area.all("polygon/item")]
    corner_count = len(set(points))
    if corner_count < 2:
        omissions.add("Areas with fewer than two corners", area.text("name"))
        return None
    if area.is_set("is_line") or corner_count == 2:
        return {"type": "LineString", "coordinates": points}
    return {"type": "Polygon", "coordinates": [points if points[0] == points[-1] else [*points, points[0]]]}


def _spans(bridge: Part) -> Iterator[Feature]:
    """A rectangle between each two points, with the height and width of the first."""
    for number, (start, end) in enumerate(pairwise(bridge.all("bridge_polyline/item")), 1):
        ends = np.array([start.position(), end.position()])
        if (ends[0] == ends[1]).all():
            continue
        across_deg = bearing_deg(*ends[0], *ends[1]) + np.array([90, 90, -90, -90, 90])
        half_width_m = max(start.number("width", 0, 1000), 1) / 2
        lon, lat = ends[[0, 1, 1, 0, 0]].T
        corners = sail(lon, lat, across_deg, half_width_m)
        yield _feature(
            {"type": "Polygon", "coordinates": [np.column_stack([corners["lon"], corners["lat"]]).tolist()]},
            object_id=f"{bridge.text('name') or 'bridge'}-{number}",
            kind="bridge",
            clearance_m=start.number("height", 0, 500) or None,
        )


def _with_unique(features: list[Feature], key: str) -> list[Feature]:
    for feature, name in zip(features, unique_names(one["properties"][key] for one in features), strict=True):
        feature["properties"][key] = name
    return features
