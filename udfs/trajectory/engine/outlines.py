"""The farms' outlines, laid out for the kernel: their edges, and a table of how far each place is from them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.lanes import LANES, aligned, bit_count, bits_of, load
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.trajectory.engine.grid import places_within
from searoom.udfs.trajectory.engine.walk import Singles, X, Y

TO_X, TO_Y = 2, 3
"""An edge runs from X and Y to these, and a box has them as its corners."""
_CELLS_ACROSS, _LEAST_CELL_M, _MARKS_PER_CELL = 256, 40.0, 4

Flags = NDArray[np.bool_]


class Outlines(NamedTuple):
    farms: Records
    """farm; first_group and end_group of its edges; and west_m, south_m, cells_per_m, columns, rows and first_cell
    of its table of clearances."""
    edges_m: Singles
    """By group of edges, X to TO_Y, and lane. Spare lanes are NaN."""
    boxes_m: Singles
    """By X to TO_Y, and group: a box round its edges. LANES spare ones follow."""
    clearances: Singles
    """By cell: the square of a distance, in cells, within which no place of the cell has its farm's outline.
    It is negative where the whole cell lies inside the farm."""


def lay_outlines(ends_m: Floats, farm: Ints) -> Outlines:
    """From edges by number, end and axis, and the farm of each."""
    numbers = np.unique(farm)
    groups, tables, corners_m, cells_m = [np.empty((0, 4, LANES))], [], [], []
    for own_m in (ends_m[farm == number] for number in numbers):
        filled_m = np.vstack([own_m.reshape(-1, 4), np.full((-len(own_m) % LANES, 4), np.nan)])
        groups.append(filled_m.reshape(-1, LANES, 4).swapaxes(1, 2))
        corners_m.append(own_m.min(axis=(0, 1)))
        cells_m.append(max(np.ptp(own_m, axis=(0, 1)).max() / _CELLS_ACROSS, _LEAST_CELL_M))
        tables.append(_clearances((own_m - corners_m[-1]) / cells_m[-1]))
    edges_m, group_ends = np.concatenate(groups), np.cumsum([len(one) for one in groups])
    rows, columns = np.array([table.shape for table in tables], np.int64).reshape(-1, 2).T
    west_m, south_m = np.reshape(corners_m, (-1, 2)).T
    points_m = edges_m.reshape(-1, 2, 2, LANES)
    boxes_m = np.hstack([np.nanmin(points_m, axis=(1, 3)) - 1, np.nanmax(points_m, axis=(1, 3)) + 1])
    return Outlines(
        farms=records(
            farm=numbers,
            first_group=group_ends[:-1],
            end_group=group_ends[1:],
            west_m=west_m,
            south_m=south_m,
            cells_per_m=1 / np.array(cells_m),
            columns=columns,
            rows=rows,
            first_cell=np.cumsum(rows * columns) - rows * columns,
        ),
        edges_m=aligned(edges_m),
        boxes_m=np.ascontiguousarray(np.pad(boxes_m.T, ((0, 0), (0, LANES))), np.float32),
        clearances=np.concatenate([[], *(table.ravel() for table in tables)]).astype(np.float32),
    )


def _clearances(ends: Floats) -> Floats:
    """The table of one outline, whose edges are given in cells from its south-west corner."""
    from scipy.ndimage import distance_transform_edt, maximum_filter

    runs = ends[:, 1] - ends[:, 0]
    counts = (np.hypot(*runs.T) * _MARKS_PER_CELL).astype(np.int64) + 1
    edge = np.repeat(np.arange(len(counts)), counts)
    marks = ends[edge, 0] + runs[edge] * ((places_within(counts) + 0.5) / counts[edge])[:, None]
    is_marked = np.zeros(ends.max(axis=(0, 1))[::-1].astype(np.int64) + 2, bool)
    is_marked[tuple(marks.T[::-1].astype(np.int64))] = True
    # The gap between two cells is the way from the centre of one to that of the other's nearest neighbour.
    gaps = distance_transform_edt(~maximum_filter(is_marked, 3))
    # The outline runs on between its marks.
    squares = np.maximum(gaps - 1 / _MARKS_PER_CELL, 0) ** 2
    return np.where((gaps > 0) & _are_centres_inside(ends, is_marked.shape), -1.0, squares)


def _are_centres_inside(ends: Floats, shape: tuple[int, ...]) -> Flags:
    """By row and column, from the crossings of a ray to the west."""
    low, high = np.ceil(np.sort(ends[..., Y], axis=1).T - 0.5).astype(np.int64)
    edge = np.repeat(np.arange(len(ends)), high - low)
    row, (start, end) = low[edge] + places_within(high - low), ends[edge].swapaxes(0, 1)
    x = start[:, X] + (row + 0.5 - start[:, Y]) / (end - start)[:, Y] * (end - start)[:, X]
    crossings = np.zeros(shape, np.uint8)
    np.add.at(crossings, (row, np.ceil(x - 0.5).astype(np.int64)), 1)
    return crossings.cumsum(axis=1, dtype=np.uint8) % 2 == 1


@step
def mark_farms_around(outlines: Outlines, x_m: float, y_m: float, is_inside: Flags) -> None:
    """Which farms hold this place, by the crossings of a ray to the east."""
    edges_m = outlines.edges_m
    for farm in outlines.farms:
        crossings = 0
        for group in range(farm.first_group, farm.end_group):
            from_x_m, from_y_m = load(edges_m, (group, X, 0)), load(edges_m, (group, Y, 0))
            to_x_m, to_y_m = load(edges_m, (group, TO_X, 0)), load(edges_m, (group, TO_Y, 0))
            crossing_m = from_x_m + (y_m - from_y_m) / (to_y_m - from_y_m) * (to_x_m - from_x_m)
            crossings += bit_count(bits_of(((from_y_m > y_m) ^ (to_y_m > y_m)) & (crossing_m > x_m)))
        is_inside[farm.farm] = crossings & 1
