"""The ground that an object covers: its own shape, a circle or a rectangle."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.types import Floats, Table


def footprints(objects: Table, plane: Plane, margin_m: float = 0.0) -> NDArray[Any]:
    """Shapely shapes in the plane, widened by a margin. A geometry goes before a diameter, and that before a length."""
    shapes = plane.project(shapely.from_wkb(objects["geometry"].astype(object)))
    radius_m = np.full(len(shapes), margin_m)
    placed = np.flatnonzero(shapely.is_missing(shapes))
    lon, lat = objects["lon"][placed], objects["lat"][placed]
    centres_m = np.column_stack(plane.to_xy(lon, lat))
    headings_rad = np.radians(objects["heading_deg"][placed]) + plane.north_rad(lon, lat)
    for row, centre_m, heading_rad in zip(placed, centres_m, headings_rad, strict=True):
        if np.isnan(objects["diameter_m"][row]):
            corners_m = rectangle(objects["length_m"][row], objects["width_m"][row], heading_rad)
            shapes[row] = shapely.Polygon(centre_m + corners_m)
        else:
            shapes[row] = shapely.Point(centre_m)
            radius_m[row] += objects["diameter_m"][row] / 2
    shapes[radius_m > 0] = shapely.buffer(shapes[radius_m > 0], radius_m[radius_m > 0], quad_segs=16)
    return shapes


def rectangle(length_m: float, width_m: float, heading_rad: float) -> Floats:
    """Its corners around the origin [m], with the length along the heading, which is clockwise from the y axis."""
    along = np.array([np.sin(heading_rad), np.cos(heading_rad)])
    across = np.array([np.cos(heading_rad), -np.sin(heading_rad)])
    return np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) @ np.array([along * length_m / 2, across * width_m / 2])
