"""What lies in a ship's way, and when it meets a stranding line or a barrier. Times are in steps."""

from typing import NamedTuple

import numpy as np

from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats
from searoom.udfs.trajectory.engine.grid import Index, cell_of, column_and_row
from searoom.udfs.trajectory.engine.outlines import Outlines
from searoom.udfs.trajectory.engine.walk import NEVER, Singles, X, Y


class Targets(NamedTuple):
    """The farms, objects and lines near some starts, in a plane and indexed by cell."""

    outlines: Outlines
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
    has_long_objects: bool
    """Whether a ship can be taken through any of them sideways, between two of its sweeps."""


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
