"""The motion of a block of ships that share their start and their forcing.

A step draws its random walk as a window of a pool of normal numbers, at a place hashed from the run's key and the
step. So the draws depend on no thread or chunk, and the loop over the ships is a few vector instructions.

The walks differ only in what they may assume, and all make the same draws. `walk_apart` assumes nothing and is the
slowest. Each fills `furthest_m2` with the square of how far the ships end each step from a middle path.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.lanes import LANES, filled, gather, greater, greatest, load, store, where
from searoom.udfs.trajectory.engine.grid import Grid, cell_of, cells_of

Singles = NDArray[np.float32]

X, Y, MOVE_X, MOVE_Y, SIDE, AXES = range(6)
"""What a path holds at each step: the ship's place, the step's mean move, and the side that the ship lies on."""
EAST, NORTH, LEFT_EAST, LEFT_NORTH = range(4)
"""What a field holds for each step: the mean of the two sides' moves, and what lying left adds to it."""
BLOCK = 256
"""The most ships that are walked at once."""
NEVER = 2.0**30
"""The time, in steps, of what does not happen."""
_POOL_SIZE = 2**14
_POOL_MASK = np.uint64(_POOL_SIZE - 1)
_GOLDEN, _FIRST_MIXER, _SECOND_MIXER = map(np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB))


class Field(NamedTuple):
    """What a current, or the drift through the water, moves a ship in each step."""

    moves_m: Singles
    """By row, step and EAST to LEFT_NORTH. The last step goes on for ever."""
    grid: Grid
    stations: NDArray[np.int32]
    """By cell: the stations that it is interpolated between. A station's row is the run's own row plus this."""
    weights: Singles
    """Of those stations."""


class Rules(NamedTuple):
    """How all the ships of a simulation walk, and what is kept of it."""

    steps: int
    steps_per_hour: int
    spread_m: float
    """The standard deviation of one step of the random walk."""
    jibe_below: float
    """A ship jibes when its normal draw is under this."""
    max_contacts: int
    """The most objects that one ship may meet."""
    keeps_events: bool
    """Whether to list each entry and contact, and not only count the entries. `follows_all` adds each stranding."""
    follows_all: bool
    """Whether to follow a run that can reach no farm or object, as for the shore or a picture."""
    pool: Singles
    """The normal numbers that the walk draws from."""


@cache
def normal_pool(seed: int) -> Singles:
    """The normal distribution's even quantiles, shuffled, and wrapped round by one block."""
    quantiles = ndtri((np.arange(_POOL_SIZE) + 0.5) / _POOL_SIZE)
    shuffled = (quantiles / quantiles.std())[np.argsort(keys_of(seed, np.arange(_POOL_SIZE)))]
    return np.concatenate([shuffled, shuffled[:BLOCK]]).astype(np.float32)


def _mix(bits: Any) -> Any:
    """The finaliser of SplitMix64 (Steele, Lea and Flood, 2014)."""
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIXER
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIXER
    return bits ^ (bits >> np.uint64(31))


_mix_one = step(_mix)


def keys_of(*parts: ArrayLike) -> NDArray[np.int64]:
    """A hash of the parts, which broadcast. Fractions count to six places."""
    key = np.zeros(1, np.uint64)
    for part in map(np.atleast_1d, parts):
        whole = np.rint(part * 1e6) if part.dtype.kind == "f" else part
        key = _mix(key + _GOLDEN + _mix(whole.astype(np.int64).view(np.uint64)))
    return key.view(np.int64)


def uniform_of(*parts: ArrayLike) -> NDArray[np.float64]:
    """A draw between 0 and 1 that depends only on the parts."""
    return ((keys_of(*parts) & (2**52 - 1)) + 0.5) / 2**52


@step
def pool_windows(key: int, block: Any, step_no: int) -> tuple[Any, Any, Any]:
    """Where in the pool a step's draws begin: for east, for north and for jibing."""
    bits = _mix_one(np.uint64(key) + np.uint64((block << 20) + step_no + 1) * _GOLDEN)
    return (
        np.int64(bits & _POOL_MASK),
        np.int64((bits >> np.uint64(20)) & _POOL_MASK),
        np.int64((bits >> np.uint64(40)) & _POOL_MASK),
    )


@inlined
def _sample(field: Field, row: int, step_no: int, side: float, x_m: float, y_m: float) -> tuple[float, float]:
    moves_m, east_m, north_m = field.moves_m, 0.0, 0.0
    at = np.uint64(min(step_no, moves_m.shape[1] - 1))
    cell = np.uint64(cell_of(field.grid, x_m, y_m) if len(field.stations) > 1 else 0)
    corner = 0
    while corner < field.stations.shape[1] and field.weights[cell, corner] > 0:
        its_row, weight = np.uint64(row + field.stations[cell, corner]), field.weights[cell, corner]
        east_m += weight * (moves_m[its_row, at, EAST] + side * moves_m[its_row, at, LEFT_EAST])
        north_m += weight * (moves_m[its_row, at, NORTH] + side * moves_m[its_row, at, LEFT_NORTH])
        corner += 1
    return east_m, north_m


@step
def lay_uniform_path(run: Any, steps: int, current: Field, leeway: Field, centre_m: Singles) -> None:
    """The path with no random walk through fields that are the same everywhere, from the start in `centre_m`."""
    flows_m, drifts_m = current.moves_m[run.current_row], leeway.moves_m[run.leeway_row]
    x_m, y_m, side, north_x, north_y = run.x_m, run.y_m, run.side, run.north_x, run.north_y
    first_flow, first_drift, drift_east_m, drift_north_m = run.current_step, run.leeway_step, 0.0, 0.0
    for step_no in range(steps):
        if (step_no == 0) | (first_drift + step_no < len(drifts_m)):  # Steady weather is read only once.
            drift_at = np.uint64(min(first_drift + step_no, len(drifts_m) - 1))
            drift_east_m = drifts_m[drift_at, EAST] + side * drifts_m[drift_at, LEFT_EAST]
            drift_north_m = drifts_m[drift_at, NORTH] + side * drifts_m[drift_at, LEFT_NORTH]
        flow_at = np.uint64(min(first_flow + step_no, len(flows_m) - 1))
        east_m, north_m = flows_m[flow_at, EAST] + drift_east_m, flows_m[flow_at, NORTH] + drift_north_m
        move_x_m, move_y_m = east_m * north_y + north_m * north_x, north_m * north_y - east_m * north_x
        x_m, y_m = x_m + move_x_m, y_m + move_y_m
        centre_m[step_no, MOVE_X, 0], centre_m[step_no, MOVE_Y, 0] = move_x_m, move_y_m
        centre_m[step_no + 1, X, 0], centre_m[step_no + 1, Y, 0] = x_m, y_m


@step
def walk_together(
    key: int, block: int, ships: int, steps: int, spread_m: float, pool: Singles,
    centre_m: Singles, paths_m: Singles, furthest_m2: Singles,
) -> None:  # fmt: skip
    """Walk ships that all make the mean moves of the one path in `centre_m`, each with its own random walk."""
    for step_no in range(steps):
        east, north, _ = pool_windows(key, block, step_no)
        move_x_m, move_y_m = centre_m[step_no, MOVE_X, 0], centre_m[step_no, MOVE_Y, 0]
        centre_x_m, centre_y_m, most_m2 = centre_m[step_no + 1, X, 0], centre_m[step_no + 1, Y, 0], filled(0)
        for first in range(0, ships, LANES):
            x_m = load(paths_m, (step_no, X, first)) + move_x_m + spread_m * load(pool, (east + first,))
            y_m = load(paths_m, (step_no, Y, first)) + move_y_m + spread_m * load(pool, (north + first,))
            store(paths_m, (step_no + 1, X, first), x_m)
            store(paths_m, (step_no + 1, Y, first), y_m)
            off_x_m, off_y_m = x_m - centre_x_m, y_m - centre_y_m
            most_m2 = greater(off_x_m * off_x_m + off_y_m * off_y_m, most_m2)
        furthest_m2[step_no] = greatest(most_m2)


@step
def walk_alone(
    key: int, steps: int, spread_m: float, pool: Singles, centre_m: Singles, paths_m: Singles, furthest_m2: Singles
) -> None:
    """`walk_together` for a run of one ship, whose mean moves are kept for its sweeps."""
    x_m, y_m = np.float64(paths_m[0, X, 0]), np.float64(paths_m[0, Y, 0])
    for step_no in range(steps):
        east, north, _ = pool_windows(key, np.int64(0), step_no)
        move_x_m, move_y_m = centre_m[step_no, MOVE_X, 0], centre_m[step_no, MOVE_Y, 0]
        x_m, y_m = x_m + (move_x_m + spread_m * pool[east]), y_m + (move_y_m + spread_m * pool[north])
        paths_m[step_no, MOVE_X, 0], paths_m[step_no, MOVE_Y, 0] = move_x_m, move_y_m
        paths_m[step_no + 1, X, 0], paths_m[step_no + 1, Y, 0], furthest_m2[step_no] = x_m, y_m, 0


@step
def walk_by_station(
    run: Any, block: int, ships: int, steps: int, rules: Rules, current: Field, leeway: Field,
    centre_m: Singles, paths_m: Singles, furthest_m2: Singles,
) -> None:  # fmt: skip
    """`walk_apart` for LANES ships at once, where the weather is uniform and each cell has one station's current.

    To find the middle of a step, a ship's move is taken to change from its last as that of `centre_m` does. That
    keeps the second order, and reads the field once.
    """
    flows_m, stations, grid, pool = current.moves_m, current.stations, current.grid, rules.pool
    spread_m, jibe_below, north_x, north_y = rules.spread_m, rules.jibe_below, run.north_x, run.north_y
    row, per_station = run.current_row, flows_m.shape[1] * flows_m.shape[2]
    for step_no in range(steps):
        at, last = min(run.current_step + step_no, flows_m.shape[1] - 1), max(step_no - 1, 0)
        drift_m = leeway.moves_m[run.leeway_row, min(run.leeway_step + step_no, leeway.moves_m.shape[1] - 1)]
        drift_east_m, drift_north_m = drift_m[EAST], drift_m[NORTH]
        left_east_m, left_north_m = drift_m[LEFT_EAST], drift_m[LEFT_NORTH]
        change_x_m = centre_m[step_no, MOVE_X, 0] - centre_m[last, MOVE_X, 0]
        change_y_m = centre_m[step_no, MOVE_Y, 0] - centre_m[last, MOVE_Y, 0]
        centre_x_m, centre_y_m, most_m2 = centre_m[step_no + 1, X, 0], centre_m[step_no + 1, Y, 0], filled(0)
        east, north, jibe = pool_windows(run.key, block, step_no)
        for first in range(0, ships, LANES):
            x_m, y_m = load(paths_m, (step_no, X, first)), load(paths_m, (step_no, Y, first))
            mid_x_m = x_m + (load(paths_m, (last, MOVE_X, first)) + change_x_m) * 0.5
            mid_y_m = y_m + (load(paths_m, (last, MOVE_Y, first)) + change_y_m) * 0.5
            own = gather(stations, (0, 0), cells_of(grid, mid_x_m, mid_y_m)) * per_station
            side = load(paths_m, (step_no, SIDE, first))
            east_m = gather(flows_m, (row, at, EAST), own) + (drift_east_m + side * left_east_m)
            north_m = gather(flows_m, (row, at, NORTH), own) + (drift_north_m + side * left_north_m)
            move_x_m, move_y_m = east_m * north_y + north_m * north_x, north_m * north_y - east_m * north_x
            x_m = x_m + move_x_m + spread_m * load(pool, (east + first,))
            y_m = y_m + move_y_m + spread_m * load(pool, (north + first,))
            store(paths_m, (step_no, MOVE_X, first), move_x_m)
            store(paths_m, (step_no, MOVE_Y, first), move_y_m)
            store(paths_m, (step_no + 1, X, first), x_m)
            store(paths_m, (step_no + 1, Y, first), y_m)
            store(paths_m, (step_no + 1, SIDE, first), side * where(load(pool, (jibe + first,)) < jibe_below, -1, 1))
            off_x_m, off_y_m = x_m - centre_x_m, y_m - centre_y_m
            most_m2 = greater(off_x_m * off_x_m + off_y_m * off_y_m, most_m2)
        furthest_m2[step_no] = greatest(most_m2)


@step
def walk_apart(
    run: Any, block: Any, ships: Any, steps: int, spread_m: float, jibe_below: float, pool: Singles,
    current: Field, leeway: Field, paths_m: Singles, furthest_m2: Singles,
) -> None:  # fmt: skip
    """Walk ships that each meet their own forcing, with the draws that `walk_together` would make.

    x ← x + (current + drift through the water) Δt + √(2 K Δt) ξ, with the forcing taken at the middle of the step.
    The middle path is the first ship's.
    """
    rounds = 1 if len(current.stations) + len(leeway.stations) == 2 else 2
    for step_no in range(steps):
        east, north, jibe = pool_windows(run.key, block, step_no)
        most_m2 = 0.0
        for ship in range(ships):
            x_m, y_m = np.float64(paths_m[step_no, X, ship]), np.float64(paths_m[step_no, Y, ship])
            side, move_x_m, move_y_m, round_no = np.float64(paths_m[step_no, SIDE, ship]), 0.0, 0.0, 0
            while round_no < rounds:
                mid_x_m, mid_y_m = x_m + move_x_m / 2, y_m + move_y_m / 2
                flow_m = _sample(current, run.current_row, run.current_step + step_no, side, mid_x_m, mid_y_m)
                drift_m = _sample(leeway, run.leeway_row, run.leeway_step + step_no, side, mid_x_m, mid_y_m)
                east_m, north_m = flow_m[0] + drift_m[0], flow_m[1] + drift_m[1]
                move_x_m = east_m * run.north_y + north_m * run.north_x
                move_y_m = north_m * run.north_y - east_m * run.north_x
                round_no += 1
            paths_m[step_no, MOVE_X, ship], paths_m[step_no, MOVE_Y, ship] = move_x_m, move_y_m
            paths_m[step_no + 1, X, ship] = x_m + move_x_m + spread_m * pool[np.uint64(east + ship)]
            paths_m[step_no + 1, Y, ship] = y_m + move_y_m + spread_m * pool[np.uint64(north + ship)]
            paths_m[step_no + 1, SIDE, ship] = -side if pool[np.uint64(jibe + ship)] < jibe_below else side
            off_x_m = paths_m[step_no + 1, X, ship] - paths_m[step_no + 1, X, 0]
            off_y_m = paths_m[step_no + 1, Y, ship] - paths_m[step_no + 1, Y, 0]
            most_m2 = max(most_m2, off_x_m * off_x_m + off_y_m * off_y_m)
        furthest_m2[step_no] = most_m2
