"""The water that a ship sweeps along its mean motion, and the objects in it. Vectors are x + i y, and times in steps.

The random walk has no path at a turbine's scale: it would carry a ship to and fro past an object, the more often the
finer the step. So a ship passes each place along its mean motion once, when it leaves that place behind for good.
For a Brownian motion with the drift v and the density ρ, that last passage has the density v ρ. So the walk decides
when and how far off a ship passes, but a step sweeps on average just the length of its mean move. In a steady drift
no water is swept twice, and none is leapt over.
"""

from typing import Any

import numpy as np

from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Vectors
from searoom.udfs.trajectory.engine.grid import Index, cell_of, column_and_row
from searoom.udfs.trajectory.engine.walk import MOVE_X, MOVE_Y, NEVER, Rules, Singles, X, Y, pool_windows

WAY, START, END, BULGE, LAST_END, SWEEP_PARTS = range(6)
"""What a step's sweep holds: the unit vector of the mean move (0 where nothing is swept), its two ends, how far the
walk bends it to port (a real number), and where the sweep before it ended."""
SWEEP_MARGIN_SDS = 5.0
"""No sweep lies further than this many spreads of a step from the circle round that step. No draw is over 4.1, and a
sweep starts at most 1/√2 of one behind its step, and bulges by at most half of one."""
_OWN_DRAWS = 2**19
"""Added to a step's number, it gives other draws than the walk's."""


@inlined
def _vector(paths_m: Singles, step_no: int, x_axis: int, y_axis: int, ship: int) -> complex:
    return complex(np.float64(paths_m[step_no, x_axis, ship]), np.float64(paths_m[step_no, y_axis, ship]))


@inlined
def _length(vector: complex) -> float:
    return np.sqrt(vector.real * vector.real + vector.imag * vector.imag)


@inlined
def _draws(key: int, block: int, step_no: int, ship: int, pool: Singles) -> tuple[float, float]:
    """An exponential number of mean 2, and a normal one."""
    first, second, third = pool_windows(key, block, step_no + _OWN_DRAWS)
    one, other = np.float64(pool[np.uint64(first + ship)]), np.float64(pool[np.uint64(second + ship)])
    return one * one + other * other, np.float64(pool[np.uint64(third + ship)])


@step
def lay_sweeps(key: int, block: int, ship: int, steps: int, rules: Rules, paths_m: Singles, sweeps_m: Vectors) -> None:
    """Fill `sweeps_m`, by step and part, working back from the end of the drift.

    With s the spread of one step and E exponential of mean 2, a step that advances by a falls back at most to
    (a − √(a² + s² E)) / 2, the least of a Brownian bridge. After its last step a ship would still fall back by
    s² E / (4 m), where m is its mean move.
    """
    variance_m2, moved_m = rules.spread_m * rules.spread_m, 0.0
    for step_no in range(steps):
        moved_m += _length(_vector(paths_m, step_no, MOVE_X, MOVE_Y, ship))
    setback_m = variance_m2 * _draws(key, block, steps, ship, rules.pool)[0] * steps / (4 * moved_m)
    for step_no in range(steps - 1, -1, -1):
        move_m, place_m = _vector(paths_m, step_no, MOVE_X, MOVE_Y, ship), _vector(paths_m, step_no, X, Y, ship)
        sweeps_m[step_no, WAY] = 0
        if move_m == 0:
            continue
        way, (exponential, normal) = move_m * (1 / _length(move_m)), _draws(key, block, step_no, ship, rules.pool)
        seen_m = (_vector(paths_m, step_no + 1, X, Y, ship) - place_m) * way.conjugate()
        from_m = (seen_m.real - np.sqrt(seen_m.real * seen_m.real + variance_m2 * exponential)) / 2
        to_m = seen_m.real - setback_m
        setback_m = -min(from_m, to_m)
        if from_m < to_m:
            sweeps_m[step_no, WAY], sweeps_m[step_no, BULGE] = way, rules.spread_m * normal
            sweeps_m[step_no, START] = place_m + way * from_m
            sweeps_m[step_no, END] = place_m + way * complex(to_m, seen_m.imag)
    last_m = _vector(paths_m, 0, X, Y, ship)
    for step_no in range(steps):
        sweeps_m[step_no, LAST_END] = last_m
        if sweeps_m[step_no, WAY] != 0:
            last_m = sweeps_m[step_no, END]


@step
def next_object(
    objects: Records, index: Index, run: Any, sweeps_m: Vectors, steps: int, after: float
) -> tuple[float, int]:
    """The time and the target of the first object, later than `after`, that the sweeps meet."""
    time, target, half_m = NEVER, -1, run.length_m / 2
    for step_no in range(int(after), steps):
        way = sweeps_m[step_no, WAY]
        if way == 0:
            continue
        start_m, end_m, last_m = sweeps_m[step_no, START], sweeps_m[step_no, END], sweeps_m[step_no, LAST_END]
        bulge_m = sweeps_m[step_no, BULGE].real
        margin_m = half_m + abs(bulge_m) / 2
        reach_m = max(_length(start_m - end_m), _length(last_m - end_m)) + margin_m
        if index.clearance_m[cell_of(index.grid, end_m.real, end_m.imag)] > reach_m:
            continue
        xs_m, ys_m = (start_m.real, end_m.real, last_m.real), (start_m.imag, end_m.imag, last_m.imag)
        west, south = column_and_row(index.grid, min(xs_m) - margin_m, min(ys_m) - margin_m)
        east, north = column_and_row(index.grid, max(xs_m) + margin_m, max(ys_m) + margin_m)
        for row in range(south, north + 1):
            cells = row * index.grid.columns
            for at in range(index.first[cells + west], index.first[cells + east + 1]):
                part = objects[index.items[at]]
                met = step_no + _abeam(part, start_m, end_m, way, bulge_m, half_m)
                if part.is_long:
                    met = min(met, step_no + _through(part, last_m, end_m))
                if (after < met) & (met < time) & (part.clearance_m < run.air_draught_m):
                    time, target = met, part.target
        if target >= 0:
            break
    return time, target


@inlined
def _abeam(part: Any, start_m: complex, end_m: complex, way: complex, bulge_m: float, half_m: float) -> float:
    """The share of a sweep at which it has the part abeam, within half the ship's length and the part's width."""
    seen_m, sweep_m = (complex(part.x_m, part.y_m) - start_m) * way.conjugate(), (end_m - start_m) * way.conjugate()
    share = seen_m.real / sweep_m.real
    if not 0 < share <= 1:
        return NEVER
    across_m = abs(part.long_x_m * way.imag - part.long_y_m * way.real)
    across_m += abs(part.wide_x_m * way.imag - part.wide_y_m * way.real) + part.radius_m
    off_m = seen_m.imag - share * sweep_m.imag - np.sqrt(share * (1 - share)) * bulge_m
    return share if abs(off_m) <= half_m + across_m else NEVER


@inlined
def _through(part: Any, from_m: complex, to_m: complex) -> float:
    """The share of a line at which it crosses the part's long axis, so that no ship steps sideways through a wall."""
    long_m, run_m, off_m = complex(part.long_x_m, part.long_y_m), to_m - from_m, complex(part.x_m, part.y_m) - from_m
    turn_m2 = (run_m.conjugate() * long_m).imag
    share, along = (off_m.conjugate() * long_m).imag / turn_m2, (off_m.conjugate() * run_m).imag / turn_m2
    return share if (share > 0) & (share <= 1) & (abs(along) <= 1 + 1e-9) else NEVER
