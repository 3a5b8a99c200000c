"""Shoals from a depth grid."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
import shapely

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Record, Table

_BLANK_DEPTH_M = -1.0
"""Many grids leave land blank."""
_GRID_SLACK = 4
"""Soundings that fill less than one in this many nodes of their rows and columns are scattered, not a grid."""


@table_udf(shoals={"depth_m": "double", "area_m2": "double", "geometry": "blob"})
def contour_shoals(
    *, nodes: Annotated[Table, columns("lon lat depth_m")], levels: Annotated[Table, columns("depth_m")]
) -> Record:
    """For each level, the polygons in which the water is shallower than it."""
    depths_m, shapes = [], []
    if len(nodes["lon"]):
        plane = Plane.around(nodes["lon"], nodes["lat"])
        lon = plane.centre_lon + (nodes["lon"] - plane.centre_lon + 180) % 360 - 180
        for depth_m, shape in _contours(*_as_grid(lon, nodes["lat"], nodes["depth_m"]), levels["depth_m"]):
            depths_m.append(depth_m)
            shapes.append(shape)
    areas_m2 = shapely.area(plane.project(shapes)) if shapes else []
    return {"shoals": {"depth_m": depths_m, "area_m2": areas_m2, "geometry": [shape.wkb for shape in shapes]}}


def _as_grid(lon: Floats, lat: Floats, depth_m: Floats) -> tuple[Floats, Floats, Floats]:
    lons, column = np.unique(lon, return_inverse=True)
    lats, row = np.unique(lat, return_inverse=True)
    if len(lons) * len(lats) <= _GRID_SLACK * len(lon):
        grid = np.full((len(lats), len(lons)), _BLANK_DEPTH_M)
        grid[row, column] = depth_m
        return lons, lats, grid
    from scipy.interpolate import griddata

    side = int(np.sqrt(2 * len(lon))) + 2
    lons, lats = np.linspace(lons[0], lons[-1], side), np.linspace(lats[0], lats[-1], side)
    return lons, lats, griddata((lon, lat), depth_m, tuple(np.meshgrid(lons, lats)), rescale=True)


def _contours(lons: Floats, lats: Floats, depth_m: Floats, levels_m: Floats) -> Iterator[tuple[float, Any]]:
    if min(depth_m.shape) < 2:
        return
    from contourpy import contour_generator

    generator = contour_generator(lons, lats, np.ma.masked_invalid(depth_m), fill_type="OuterOffset")
    # Far finer than the grid can tell, and it spares most of the vertices.
    tolerance_deg = 0.05 * min(np.median(np.diff(lons)), np.median(np.diff(lats)))
    for level_m in levels_m:
        # Whole-metre grids have plateaus at exactly a level, which are deep enough for it.
        polygons: Any = generator.filled(-np.inf, level_m - 1e-3)
        for points, offsets in zip(*polygons, strict=True):
            shell, *holes = np.split(points, offsets[1:-1])
            shape = shapely.make_valid(
                shapely.simplify(shapely.Polygon(shell, holes), tolerance_deg), method="structure"
            )
            if shape.area > tolerance_deg**2:
                yield float(level_m), shape
