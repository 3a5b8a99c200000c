"""The world's grid of 1 km cells: rows of equal latitude, each cut into a whole number of cells.

It depends on no study, so a cell keeps its id when the area or the data change.
"""

import numpy as np
from numpy.typing import ArrayLike

from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Ints, Table

CELL_SIDE_M = 1000.0
ROWS = 20_004
"""The meridian is 20,004 km from pole to pole."""
ROW_HEIGHT_DEG = 180 / ROWS
EQUATOR_CELLS = 40_075
IDS_PER_ROW = 100_000


def cells_in_row(row: ArrayLike) -> Ints:
    centre_lat = (np.asarray(row) + 0.5) * ROW_HEIGHT_DEG - 90
    return np.maximum(np.rint(EQUATOR_CELLS * np.cos(np.radians(centre_lat))), 1).astype(np.int64)


@scalar_udf("bigint")
def cell_at(lon: ArrayLike, lat: ArrayLike) -> Ints:
    """The id of the cell that holds a position."""
    row = np.minimum((np.asarray(lat, np.float64) + 90) // ROW_HEIGHT_DEG, ROWS - 1).astype(np.int64)
    turn = (np.asarray(lon, np.float64) + 180) / 360 % 1
    return row * IDS_PER_ROW + (turn * cells_in_row(row)).astype(np.int64)


@scalar_udf({"lon": "double", "lat": "double", "width_deg": "double", "height_deg": "double"})
def cell_box(cell_id: ArrayLike) -> Table:
    """The centre and the size of a cell."""
    row, column = np.divmod(np.asarray(cell_id, np.int64), IDS_PER_ROW)
    width_deg = 360 / cells_in_row(row)
    return {
        "lon": (column + 0.5) * width_deg - 180,
        "lat": (row + 0.5) * ROW_HEIGHT_DEG - 90,
        "width_deg": width_deg,
        "height_deg": np.full(row.shape, ROW_HEIGHT_DEG),
    }
