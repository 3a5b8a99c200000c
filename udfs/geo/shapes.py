"""Shapes in WGS84, as WKB."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats, Table

Blobs = NDArray[Any]


def plane_of(shapes: Any) -> Plane:
    return Plane.around(*shapely.get_coordinates(shapes).T)


def _blobs(shapes: Iterable[Any]) -> Blobs:
    return shapely.to_wkb(np.array(list(shapes), dtype=object))


@scalar_udf({"lon": "double", "lat": "double"})
def shape_centre(geometry: Blobs) -> Table:
    """The centroid, also of a shape across the antimeridian."""
    centres = np.full((len(geometry), 2), np.nan)
    for row, shape in enumerate(shapely.from_wkb(geometry)):
        if shape is not None:
            plane = plane_of(shape)
            centres[row] = shapely.get_coordinates(plane.unproject(shapely.centroid(plane.project(shape))))
    return {"lon": centres[:, 0], "lat": centres[:, 1]}


@scalar_udf()
def shape_reach_m(geometry: Blobs) -> Floats:
    """From the centroid to the furthest point. [m]"""
    flat = [plane_of(shape).project(shape) for shape in shapely.from_wkb(geometry)]
    apart_m = [shapely.get_coordinates(one) - shapely.get_coordinates(shapely.centroid(one)) for one in flat]
    return np.array([np.hypot(*one.T).max() for one in apart_m])


@scalar_udf("boolean")
def shape_holds(geometry: Blobs, lon: Floats, lat: Floats) -> NDArray[np.bool_]:
    """Whether a position lies in or on a shape."""
    shapes = [unwrapped(shape, near) for shape, near in zip(shapely.from_wkb(geometry), lon, strict=True)]
    return shapely.intersects_xy(shapes, lon, lat)


@scalar_udf("blob")
def shape_union(geometries: Blobs) -> Blobs:
    """Each list of shapes as one."""
    return _blobs(None if parts is None else _union(shapely.from_wkb(parts)) for parts in geometries)


@scalar_udf("blob")
def shape_around(geometries: Blobs, margin_m: Floats) -> Blobs:
    """The convex hull of each list of shapes, widened by a margin of at least a metre."""
    return _blobs(
        None if parts is None else _hull(shapely.from_wkb(parts), margin)
        for parts, margin in zip(geometries, margin_m, strict=True)
    )


def _union(shapes: Any) -> Any:
    near_lon = shapely.get_coordinates(shapes)[0, 0]
    return shapely.union_all([shapely.make_valid(unwrapped(shape, near_lon)) for shape in shapes])


def _hull(shapes: Any, margin_m: float) -> Any:
    plane = plane_of(shapes)
    hull = shapely.convex_hull(shapely.geometrycollections(plane.project(shapes)))
    return unwrapped(plane.unproject(shapely.buffer(hull, max(margin_m, 1.0), quad_segs=2)), plane.centre_lon)


def unwrapped(shape: Any, near_lon: float) -> Any:
    """With longitudes that run on across the antimeridian, on the turn of the globe nearest to `near_lon`."""
    first_lon = shapely.get_coordinates(shape)[0, 0]
    anchor_lon = wrapped_lon(first_lon, near_lon)
    return shapely.transform(shape, lambda lon, lat: (wrapped_lon(lon, anchor_lon), lat), interleaved=False)
