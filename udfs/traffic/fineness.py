"""How finely off-route tracks are summed into strips: finely near what they could hit, and coarsely elsewhere.

All figures here are our assumptions.
"""

from typing import Annotated

import numpy as np
import shapely

from searoom.udfs.geo.cells import CELL_SIDE_M, cell_box
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Record, Table

Cells = Annotated[Table, columns("cell_id piece_count")]
Objects = Annotated[Table, columns("lon lat geometry:shape")]
Shoals = Annotated[Table, columns("geometry:shape")]
Shallows = Annotated[Table, columns("lon lat")]

_GRADES = np.array(
    [
        (100, 1000, 36),
        (250, 2000, 24),
        (500, 2000, 16),
        (1000, 4000, 12),
        (2000, 4000, 12),
        (4000, 8000, 12),
        (8000, 16_000, 8),
        (32_000, 32_000, 8),
    ]
)
"""A strip sums the tracks in a box of this width [m] and length [m], and in one of so many sectors of course."""
_GRADE_REACHES_M = (2000, 5000, 10_000, 20_000)
"""Each further grade starts at this distance from the nearest object."""
_SHOAL_GRADE, _GRID_GRADE = 1, 2
"""The finest grades for a shoal, which is wider than an object, and for a depth grid, which is less sharp still."""
_LAST_SIDED_GRADE = 1
MAX_STRIPS = 30_000
"""All cells take a coarser grade for as long as they could give more strips than this."""

_GRADED = {"cell_id": "bigint", "width_m": "double", "length_m": "double", "sectors": "integer"}


@table_udf(cells={**_GRADED, "nearest_lon": "double", "nearest_lat": "double"})
def grade_cells(*, cells: Cells, objects: Objects, shoals: Shoals, shallows: Shallows) -> Record:
    """For each cell its box and sectors, and where it is near an object or a shoal, the nearest point of that.

    Args:
        cells: Those with off-route traffic, and how many pieces of track each holds.
        objects: Each with a position or a shape.
        shallows: Places at which a depth grid could stop a ship.
    """
    box = cell_box(cells["cell_id"])
    plane = Plane.around(box["lon"], box["lat"])
    centres = shapely.points(*plane.to_xy(box["lon"], box["lat"]))
    bodies, banks = shapely.from_wkb(objects["geometry"]), shapely.from_wkb(shoals["geometry"])
    bodies = np.where(shapely.is_missing(bodies), shapely.points(objects["lon"], objects["lat"]), bodies)
    banks = np.where(shapely.get_dimensions(banks) == 2, shapely.boundary(banks), banks)

    object_grade, object_m = _graded(centres, plane.project(bodies), 0)
    shoal_grade, shoal_m = _graded(centres, plane.project(banks), _SHOAL_GRADE)
    grid_grade, _ = _graded(centres, shapely.points(*plane.to_xy(shallows["lon"], shallows["lat"])), _GRID_GRADE)
    grade = np.minimum.reduce([object_grade, shoal_grade, grid_grade])
    nearest_m = np.where((object_grade <= shoal_grade)[:, None], object_m, shoal_m)
    lon, lat = np.where(grade <= _LAST_SIDED_GRADE, plane.to_lon_lat(*nearest_m.T), np.nan)

    for coarser in range(len(_GRADES)):
        width_m, length_m, sectors = _GRADES[np.minimum(grade + coarser, len(_GRADES) - 1)].T
        if np.minimum(cells["piece_count"], sectors * CELL_SIDE_M**2 / (width_m * length_m)).sum() <= MAX_STRIPS:
            break
    graded = dict(zip(_GRADED, (cells["cell_id"], width_m, length_m, sectors), strict=True))
    return {"cells": graded | {"nearest_lon": lon, "nearest_lat": lat}}


def _graded(centres: np.ndarray, shapes: np.ndarray, finest: int) -> tuple[Ints, Floats]:
    """Each centre's grade, and the nearest point of the shapes as a row of x and y."""
    grade, nearest_m = np.full(len(centres), len(_GRADE_REACHES_M)), np.zeros((len(centres), 2))
    near, shape = shapely.STRtree(shapes).query_nearest(centres, max_distance=_GRADE_REACHES_M[-1], all_matches=False)
    lines = shapely.shortest_line(centres[near], shapes[shape])
    grade[near] = np.maximum(np.searchsorted(_GRADE_REACHES_M, shapely.length(lines)), finest)
    nearest_m[near] = shapely.get_coordinates(lines)[1::2]
    return grade, nearest_m
