"""Shoals from a depth grid."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
import shapely

from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.geo.grid_holes import as_grid, find_holes
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Record, Table

_BLANK_DEPTH_M = -1.0
"""Many grids leave land blank."""
_STEPS_M = (0.01, 0.1, 0.25, 0.5, 1.0)
"""Draughts are rounded up to the first of these that leaves few enough."""
_SHELF_SHARE = 0.01
"""A depth that this share of the nodes have is a level too, so that a flat shelf stops just the deeper ships."""
_HAIR_M = 1e-3

_SHOALS = {"contour_m": "double", "shoal_no": "integer", "area_m2": "double", "depth_m": "double", "geometry": "blob"}


@table_udf(shoals=_SHOALS)
def contour_shoals(
    *,
    nodes: Annotated[Table, columns("lon lat depth_m")],
    levels: Annotated[Table, columns("depth_m")],
    ships: Annotated[Table, columns("draught_m")],
    guessed: Annotated[Table, columns("draught_m")],
    most_draughts: float,
) -> Record:
    """The polygons in which the water is shallower than each of the levels, and than each of the ships' draughts.

    A shoal is one polygon of one of the `levels`, with its contour_m, its shoal_no and its area_m2. The polygons
    inside it, up to the level before, are further shapes of it. A shape stops the ships that draw over its depth_m.
    The draughts that `guessed` ships may have stop at the next deeper level, and so leave the levels to known ships.
    """
    rows: list[tuple[float, int, float, float, bytes]] = []
    if len(nodes["lon"]):
        plane = Plane.around(nodes["lon"], nodes["lat"])
        lon = wrapped_lon(nodes["lon"], plane.centre_lon)
        draughts_m = np.unique(ships["draught_m"].round(6)).astype(np.float64)
        named_m = np.union1d(levels["depth_m"], [0.0])
        if draughts_m.max(initial=0) > named_m[-1]:
            named_m = np.append(named_m, np.ceil(draughts_m[-1]))
        depths_m, counts = np.unique(nodes["depth_m"].round(3), return_counts=True)
        is_shelf = (counts >= _SHELF_SHARE * len(lon)) & (depths_m > 0) & (depths_m < draughts_m.max(initial=0))
        levels_m = np.unique([*named_m, *rounded_up_m(draughts_m, most_draughts), *depths_m[is_shelf]])
        draughts_m = np.union1d(draughts_m, guessed["draught_m"].round(6))
        grid = _as_grid(lon, nodes["lat"], nodes["depth_m"])
        for level_m, below_m, shapes, summits_m in _contours(*grid, levels_m):
            if level_m in named_m:
                contour_m, shoals, areas_m2 = level_m, shapely.STRtree(shapes), shapely.area(plane.project(shapes))
            if not (len(shapes) and len(areas_m2)):
                continue
            # The ships whose draught lies between this level and the next shallower one stop here.
            own_m = draughts_m[(below_m < draughts_m) & (draughts_m <= level_m)]
            stops_m = np.maximum(summits_m, max(below_m, own_m[0] - _STEPS_M[0])) if len(own_m) else level_m
            numbers = (
                np.arange(len(shapes)) if level_m == contour_m else shoals.nearest(shapely.point_on_surface(shapes))
            )
            rows += [
                (contour_m, number, areas_m2[number], round(stop_m, 6), shape.wkb)
                for number, stop_m, shape in zip(numbers, np.broadcast_to(stops_m, len(shapes)), shapes, strict=True)
            ]
    return {"shoals": {name: [row[at] for row in rows] for at, name in enumerate(_SHOALS)}}


def rounded_up_m(draughts_m: Floats, most: float) -> Floats:
    """The distinct draughts, rounded up as little as leaves at most so many."""
    for step_m in _STEPS_M:
        rounded_m = np.unique((np.ceil(draughts_m / step_m - 1e-6) * step_m).round(2))
        if len(rounded_m) <= most:
            break
    return rounded_m


def _as_grid(lon: Floats, lat: Floats, depth_m: Floats) -> tuple[Floats, Floats, Floats]:
    if grid := as_grid(lon, lat, depth_m):
        return grid[0], grid[1], np.nan_to_num(find_holes(grid[2]).depth_m, nan=_BLANK_DEPTH_M)
    from scipy.interpolate import griddata

    side = int(np.sqrt(2 * len(lon))) + 2
    lons, lats = np.linspace(lon.min(), lon.max(), side), np.linspace(lat.min(), lat.max(), side)
    return lons, lats, griddata((lon, lat), depth_m, tuple(np.meshgrid(lons, lats)), rescale=True)


def _contours(
    lons: Floats, lats: Floats, depth_m: Floats, levels_m: Floats
) -> Iterator[tuple[float, float, Any, Floats]]:
    """From the deepest up: each level, the next shallower one, its polygons, and the least depth in each."""
    if min(depth_m.shape) < 2:
        return
    from contourpy import contour_generator

    generator = contour_generator(lons, lats, np.ma.masked_invalid(depth_m), fill_type="OuterOffset")
    # Far finer than the grid can tell, and it spares most of the vertices.
    tolerance_deg = 0.05 * min(np.median(np.diff(lons)), np.median(np.diff(lats)))
    row, column = _summits(depth_m)
    summits = shapely.STRtree(shapely.points(lons[column], lats[row]))
    for level_m, below_m in zip(levels_m[::-1], [*levels_m[-2::-1], 0.0], strict=True):
        # Whole-metre grids have plateaus at exactly a level, which are deep enough for it. No depth at all is land.
        polygons: Any = generator.filled(-np.inf, level_m - _HAIR_M if level_m else _HAIR_M)
        rings = (np.split(points, offsets[1:-1]) for points, offsets in zip(*polygons, strict=True))
        exact = np.array([shapely.Polygon(shell, holes) for shell, *holes in rings], object)
        least_m = np.full(len(exact), np.inf)
        polygon, summit = summits.query(exact, predicate="intersects")
        np.minimum.at(least_m, polygon, depth_m[row[summit], column[summit]].round(3))
        shapes = shapely.make_valid(shapely.simplify(exact, tolerance_deg), method="structure")
        is_kept = shapely.area(shapes) > tolerance_deg**2
        yield float(level_m), float(below_m), shapes[is_kept], np.where(least_m < level_m, least_m, -np.inf)[is_kept]


def _summits(depth_m: Floats) -> tuple[Ints, ...]:
    """The row and the column of one node of each patch that has no shallower node beside it."""
    from scipy import ndimage

    known_m = np.nan_to_num(depth_m, nan=np.inf)
    beside = ndimage.generate_binary_structure(2, 1)
    patches = ndimage.label(known_m == ndimage.minimum_filter(known_m, footprint=beside))[0]
    labels, first = np.unique(patches, return_index=True)
    return np.unravel_index(first[labels > 0], depth_m.shape)
