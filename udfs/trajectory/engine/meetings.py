"""What a path meets: a farm's outline, a stranding line or a barrier. Times are in steps."""

from typing import Any, NamedTuple

import numpy as np

from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats
from searoom.udfs.trajectory.engine.grid import Index, cell_of, column_and_row
from searoom.udfs.trajectory.engine.walk import Singles, X, Y

NEVER = 2.0**30


class Targets(NamedTuple):
    """The farms, objects and lines near some starts, in a plane and indexed by cell."""

    outlines: Records
    """x_m, y_m, to_x_m, to_y_m, farm, and west_m to north_m: a box round the edges from this one to next_group."""
    objects: Records
    """x_m, y_m, radius_m, the half axes long_x_m, long_y_m, wide_x_m, wide_y_m, clearance_m, is_long, target."""
    lines: Records
    """x_m, y_m, run_x_m, run_y_m, depth_m, is_one_way (the shallow side is to the left), barrier or -1, target.
    The shallowest come first."""
    near_targets: Index
    """Of the outlines and the objects together."""
    near_objects: Index
    near_lines: Index
    stop_shares: Floats
    """By barrier."""
    farm_count: int


@step
def mark_farms_around(outlines: Records, x_m: float, y_m: float, is_inside: Any) -> None:
    """Which farms hold this place, by the crossings of a ray to the east."""
    for farm in range(len(is_inside)):
        is_inside[farm] = False
    for edge in outlines:
        if (edge.y_m > y_m) != (edge.to_y_m > y_m):
            crossing_m = edge.x_m + (y_m - edge.y_m) / (edge.to_y_m - edge.y_m) * (edge.to_x_m - edge.x_m)
            is_inside[edge.farm] ^= crossing_m > x_m


@step
def extent_m(paths_m: Singles, step_no: int, axis: Any, lanes: int) -> tuple[Any, Any]:
    """The ships' least and greatest place. Whole metres let the loop be vectorised."""
    low = high = np.int32(paths_m[step_no, axis, 0])
    for ship in range(lanes):
        place_m = np.int32(paths_m[step_no, axis, ship])
        low, high = min(low, place_m), max(high, place_m)
    return low, high


@step
def cross_outline(edge: Any, paths_m: Singles, step_no: int, lanes: int, entries: Singles) -> None:
    """Lower each ship's time of entry to when this step crosses this edge."""
    x_m, y_m, to_x_m, to_y_m = (
        np.float32(edge.x_m), np.float32(edge.y_m), np.float32(edge.to_x_m), np.float32(edge.to_y_m)
    )  # fmt: skip
    run_x_m, run_y_m, begun, zero = to_x_m - x_m, to_y_m - y_m, np.float32(step_no), np.float32(0)
    for ship in range(lanes):
        ship_x_m, ship_y_m = paths_m[step_no, X, ship], paths_m[step_no, Y, ship]
        move_x_m, move_y_m = paths_m[step_no + 1, X, ship] - ship_x_m, paths_m[step_no + 1, Y, ship] - ship_y_m
        first_side = move_x_m * (y_m - ship_y_m) - move_y_m * (x_m - ship_x_m)
        second_side = move_x_m * (to_y_m - ship_y_m) - move_y_m * (to_x_m - ship_x_m)
        share = (run_x_m * (ship_y_m - y_m) - run_y_m * (ship_x_m - x_m)) / (second_side - first_side)
        crosses = (first_side * second_side <= zero) & (share >= zero) & (share <= np.float32(1))
        # Adding zero keeps the compiler from making this a masked store, which is ten times slower on AMD.
        entries[ship] = min(entries[ship], begun + share if crosses else np.float32(NEVER)) + zero


@step
def strand(
    lines: Records, index: Index, paths_m: Singles, ship: int, first_step: int, steps: int, draught_m: float,
    crossings: Floats,
) -> tuple[float, int]:  # fmt: skip
    """When and on which target a ship strands. `crossings` gets the time at which it first crosses each barrier."""
    time, target = NEVER, -1
    for barrier in range(len(crossings)):
        crossings[barrier] = NEVER
    for step_no in range(first_step, steps):
        x_m, y_m = np.float64(paths_m[step_no, X, ship]), np.float64(paths_m[step_no, Y, ship])
        move_x_m, move_y_m = paths_m[step_no + 1, X, ship] - x_m, paths_m[step_no + 1, Y, ship] - y_m
        if index.clearance_m[cell_of(index.grid, x_m, y_m)] > abs(move_x_m) + abs(move_y_m):
            continue
        west, south = column_and_row(index.grid, x_m + min(move_x_m, 0.0), y_m + min(move_y_m, 0.0))
        east, north = column_and_row(index.grid, x_m + max(move_x_m, 0.0), y_m + max(move_y_m, 0.0))
        for row in range(south, north + 1):
            for cell in range(row * index.grid.columns + west, row * index.grid.columns + east + 1):
                for at in range(index.first[cell], index.first[cell + 1]):
                    line = lines[index.items[at]]
                    if line.depth_m >= draught_m:
                        break
                    leftward = line.run_x_m * move_y_m - line.run_y_m * move_x_m
                    if (leftward == 0) | (line.is_one_way * leftward < 0):
                        continue
                    along = ((x_m - line.x_m) * move_y_m - (y_m - line.y_m) * move_x_m) / leftward
                    share = ((x_m - line.x_m) * line.run_y_m - (y_m - line.y_m) * line.run_x_m) / leftward
                    if (abs(along - 0.5) > 0.5 + 1e-9) | (abs(share - 0.5) > 0.5):
                        continue
                    if line.barrier >= 0:
                        crossings[line.barrier] = min(crossings[line.barrier], step_no + share)
                    elif step_no + share < time:
                        time, target = step_no + share, line.target
        if target >= 0:
            break
    return time, target


@step
def past_barriers(stop_shares: Floats, crossings: Floats, time: float) -> float:
    """The share of such ships that no barrier has stopped by then."""
    share = 1.0
    for barrier in range(len(crossings)):
        if crossings[barrier] < time:
            share *= 1 - stop_shares[barrier]
    return share
