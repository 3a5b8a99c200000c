"""Shoals, spans and barriers as straight edges in a grid, and the edges that a line crosses."""

from typing import NamedTuple

import numpy as np
import shapely

from searoom.udfs.geo.footprints import footprints
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Table

MAX_CROSSINGS = 2048
"""On one line. Those further on are not seen."""
_MAX_CELLS_ACROSS = 512
_MAX_EDGE_M = 2000.0


class EdgeGrid(NamedTuple):
    """The edges, and a square grid that lists those in each of its cells."""

    rows: Records
    """x_m, y_m, run_x_m, run_y_m, target (-1 for a barrier), ring (-1 for a line), depth_m, clearance_m,
    pass_share. A polygon lies to the left of its edges."""
    cell_starts: Ints
    cell_edges: Ints
    west_m: float
    south_m: float
    cell_m: float
    cells_across: int
    ring_count: int


def make_edges(targets: Table, barriers: Table, plane: Plane) -> EdgeGrid:
    """The edges of those targets that are shoals or spans, and of the barriers."""
    owners = np.flatnonzero(~(np.isnan(targets["depth_m"]) & np.isnan(targets["clearance_m"])))
    shapes = [*footprints(take(targets, owners), plane), *plane.project(shapely.from_wkb(barriers["geometry"]))]
    unlimited = np.full(len(barriers["geometry"]), np.inf)
    parts, shape_of_part = shapely.get_parts(np.array(shapes, object), return_index=True)
    parts, outer_part = shapely.get_parts(parts, return_index=True)  # A collection may hold multi-part shapes.
    shape_of_part = shape_of_part[outer_part]
    is_polygon = shapely.get_dimensions(parts) == 2
    rings, part_of_ring = shapely.get_rings(shapely.orient_polygons(parts[is_polygon]), return_index=True)
    lines = np.concatenate([rings, parts[~is_polygon]])
    part_of_line = np.concatenate([np.flatnonzero(is_polygon)[part_of_ring], np.flatnonzero(~is_polygon)])
    points, line_of_point = shapely.get_coordinates(shapely.segmentize(lines, _MAX_EDGE_M), return_index=True)
    first = np.flatnonzero(line_of_point[1:] == line_of_point[:-1])
    part = part_of_line[line_of_point[first]]
    shape = shape_of_part[part]
    rows = records(
        x_m=points[first, 0],
        y_m=points[first, 1],
        run_x_m=points[first + 1, 0] - points[first, 0],
        run_y_m=points[first + 1, 1] - points[first, 1],
        target=np.concatenate([owners, np.full(len(unlimited), -1)])[shape],
        ring=np.where(is_polygon[part], part, -1),
        depth_m=np.concatenate([np.nan_to_num(targets["depth_m"][owners], nan=np.inf), unlimited])[shape],
        clearance_m=np.concatenate([np.nan_to_num(targets["clearance_m"][owners], nan=np.inf), unlimited])[shape],
        pass_share=np.concatenate([np.ones(len(owners)), 1 - barriers["stop_share"]])[shape],
    )
    return _indexed(rows, len(parts))


def _indexed(rows: Records, ring_count: int) -> EdgeGrid:
    if not len(rows):
        return EdgeGrid(rows, np.zeros(1, np.int64), np.zeros(0, np.int64), 0.0, 0.0, 1.0, 0, 0)
    start = np.column_stack([rows["x_m"], rows["y_m"]])
    end = start + np.column_stack([rows["run_x_m"], rows["run_y_m"]])
    low, high = np.minimum(start, end), np.maximum(start, end)
    corner = low.min(axis=0) - 1
    across = min(int(np.sqrt(len(rows))) + 1, _MAX_CELLS_ACROSS)
    cell_m = float((high.max(axis=0) + 1 - corner).max() / across)
    first, last = ((low - corner) // cell_m).astype(np.int64), ((high - corner) // cell_m).astype(np.int64)
    # Each edge stands in every cell of its bounding box.
    box = last - first + 1
    edge = np.repeat(np.arange(len(rows)), box.prod(axis=1))
    row, column = np.divmod(np.arange(len(edge)) - np.searchsorted(edge, edge), box[edge, 0])
    cell = (first[edge, 1] + row) * across + first[edge, 0] + column
    order = np.argsort(cell, kind="stable")
    starts = np.searchsorted(cell[order], np.arange(across**2 + 1))
    return EdgeGrid(rows, starts, edge[order], float(corner[0]), float(corner[1]), cell_m, across, ring_count)


class Crossings(NamedTuple):
    """Working memory for the edges that one line crosses, in order of range."""

    range_m: Floats
    edge: Ints
    is_exit: Ints
    ring_seen: Ints

    @classmethod
    def allocate(cls, edges: EdgeGrid) -> "Crossings":
        edge, is_exit = np.empty((2, MAX_CROSSINGS), np.int64)
        return cls(np.empty(MAX_CROSSINGS), edge, is_exit, np.zeros(edges.ring_count, np.int64))


@step
def trace(edges: EdgeGrid, x_m: float, y_m: float, east: float, north: float, found: Crossings) -> tuple[int, float]:
    """Fill `found` with the crossings of a ray. Returns their number, and the depth of the shoal that it starts on."""
    side_m, count = edges.cell_m * edges.cells_across, 0
    from_west_m, from_south_m = x_m - edges.west_m, y_m - edges.south_m
    per_east, per_north = 1 / (east if east != 0 else 1e-300), 1 / (north if north != 0 else 1e-300)
    near_x, far_x = -from_west_m * per_east, (side_m - from_west_m) * per_east
    near_y, far_y = -from_south_m * per_north, (side_m - from_south_m) * per_north
    at_m, end_m = max(0.0, min(near_x, far_x), min(near_y, far_y)), min(max(near_x, far_x), max(near_y, far_y))
    if not at_m < end_m:
        return 0, np.inf
    last = edges.cells_across - 1
    column = min(max(int((from_west_m + at_m * east) / edges.cell_m), 0), last)
    row = min(max(int((from_south_m + at_m * north) / edges.cell_m), 0), last)
    while 0 <= column <= last and 0 <= row <= last:
        next_x_m = ((column + (per_east > 0)) * edges.cell_m - from_west_m) * per_east
        next_y_m = ((row + (per_north > 0)) * edges.cell_m - from_south_m) * per_north
        leave_m, cell = min(next_x_m, next_y_m), row * edges.cells_across + column
        for listed in range(edges.cell_starts[cell], edges.cell_starts[cell + 1]):
            edge = edges.rows[edges.cell_edges[listed]]
            start_side = (edge.x_m - x_m) * north - (edge.y_m - y_m) * east
            end_side = start_side + edge.run_x_m * north - edge.run_y_m * east
            if (start_side > 0) == (end_side > 0) or count == MAX_CROSSINGS:
                continue
            share = start_side / (start_side - end_side)
            range_m = (edge.x_m + share * edge.run_x_m - x_m) * east + (edge.y_m + share * edge.run_y_m - y_m) * north
            if not at_m < range_m <= leave_m:
                continue
            place = count
            while place > 0 and found.range_m[place - 1] > range_m:
                found.range_m[place], found.edge[place] = found.range_m[place - 1], found.edge[place - 1]
                found.is_exit[place] = found.is_exit[place - 1]
                place -= 1
            found.range_m[place], found.edge[place] = range_m, edges.cell_edges[listed]
            found.is_exit[place] = edge.ring >= 0 and start_side > 0
            count += 1
        at_m = max(at_m, leave_m)
        if next_x_m < next_y_m:
            column += 1 if per_east > 0 else -1
        else:
            row += 1 if per_north > 0 else -1

    # A ray that leaves a polygon before it has entered it starts inside.
    start_depth_m = np.inf
    for crossing in range(count):
        edge = edges.rows[found.edge[crossing]]
        if edge.ring >= 0:
            if found.is_exit[crossing] and not found.ring_seen[edge.ring] and edge.depth_m < start_depth_m:
                start_depth_m = edge.depth_m
            found.ring_seen[edge.ring] = 1
    for crossing in range(count):
        if edges.rows[found.edge[crossing]].ring >= 0:
            found.ring_seen[edges.rows[found.edge[crossing]].ring] = 0
    return count, start_depth_m
