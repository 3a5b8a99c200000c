"""When each ship of a block first crosses each farm's outline. Times are in steps.

Few steps come near an outline, so two sieves go before the exact test. Both read a farm's table of clearances: the
first for the circle round all the ships in a step, and the second for the circle round one ship's step. A clearance
is never too great, so the sieves lose no entry. Where only the hour of an entry matters, a ship that the second sieve
finds inside the farm needs no exact test.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.lanes import (
    LANES,
    Lanes,
    bit_count,
    bit_length,
    bits_of,
    filled,
    gather,
    greater,
    least,
    lesser,
    load,
    lowest_bit,
    multiply_add,
    store,
    where,
    whole,
)
from searoom.udfs.runtime.types import Ints
from searoom.udfs.trajectory.engine.grid import Index, cells_of
from searoom.udfs.trajectory.engine.outlines import TO_X, TO_Y, Flags, Outlines
from searoom.udfs.trajectory.engine.walk import NEVER, Singles, X, Y

RADIUS = 2
"""A circle has it after X and Y."""
_WORD_BITS = 64
_LANE_NOS = np.arange(LANES, dtype=np.float32)
_NO_SHIP = 2 * NEVER
"""The time of entry in a spare lane."""

Marks = NDArray[np.int32]
"""By group of LANES ships, and step of the stretch in hand: a bit for each ship whose step may touch the outline."""


@step
def draw_circles(middle_m: Singles, furthest_m2: Singles, steps: int, circles_m: Singles) -> None:
    """For each step, a circle that holds every ship's move, from how far they end it from the first of `middle_m`."""
    before_m, half = np.float32(0), np.float32(0.5)
    for step_no in range(steps):
        x_m, y_m, after_m = middle_m[step_no, X, 0], middle_m[step_no, Y, 0], np.sqrt(furthest_m2[step_no])
        half_x_m, half_y_m = (middle_m[step_no + 1, X, 0] - x_m) * half, (middle_m[step_no + 1, Y, 0] - y_m) * half
        circles_m[X, step_no], circles_m[Y, step_no] = x_m + half_x_m, y_m + half_y_m
        circles_m[RADIUS, step_no] = np.sqrt(half_x_m * half_x_m + half_y_m * half_y_m) + max(before_m, after_m)
        before_m = after_m


@inlined
def _among(first_step: int, steps: int) -> Lanes:
    return load(_LANE_NOS, (0,)) < steps - first_step


@step
def first_step_near(near: Index, circles_m: Singles, steps: int, margin_m: float) -> int:
    """The first step whose circle may come within the margin of anything in the index, or `steps`."""
    for first_step in range(0, steps, LANES):
        cells = cells_of(near.grid, load(circles_m, (X, first_step)), load(circles_m, (Y, first_step)))
        is_near = gather(near.clearance_m, (0,), cells) <= load(circles_m, (RADIUS, first_step)) + margin_m
        near_steps = bits_of(is_near & _among(first_step, steps))
        if near_steps:
            return first_step + lowest_bit(near_steps)
    return steps


@inlined
def _clearance(table: Any, clearances: Singles, x: Lanes, y: Lanes) -> Lanes:
    """What the table says of these places, which are in its own cells.

    From a place outside the table, the square of the way to the outline is at least that of the way to the table
    plus that of the way on from there.
    """
    _, _, _, columns, rows, first_cell = table
    column, row = lesser(greater(x, 0), columns - 1), lesser(greater(y, 0), rows - 1)
    off_x, off_y = x - column, y - row
    clearance = gather(clearances, (first_cell,), whole(row) * columns + whole(column))
    return multiply_add(off_x, off_x, multiply_add(off_y, off_y, clearance))


@inlined
def _near_steps(table: Any, clearances: Singles, circles_m: Singles, first_step: int, steps: int) -> int:
    """The first sieve: a bit for each of the next _WORD_BITS steps whose circle may touch the outline."""
    west_m, south_m, cells_per_m, _, _, _ = table
    near_steps = 0
    for at in range(first_step, min(first_step + _WORD_BITS, steps), LANES):
        x, y = (load(circles_m, (X, at)) - west_m) * cells_per_m, (load(circles_m, (Y, at)) - south_m) * cells_per_m
        radius = load(circles_m, (RADIUS, at)) * cells_per_m
        is_near = _clearance(table, clearances, x, y) <= radius * radius
        near_steps |= bits_of(is_near & _among(at, steps)) << at - first_step
    return near_steps


@inlined
def _sieve_ships(
    table: Any, clearances: Singles, paths_m: Singles, first: int, from_step: int, to_step: int, marks: Marks
) -> tuple[int, Lanes]:
    """The second sieve, for LANES ships in a stretch of up to LANES steps. It fills their row of `marks`.

    Returns a bit for each ship that has any mark, and which ships were surely inside the farm in the middle of a step.
    """
    west_m, south_m, cells_per_m, _, _, _ = table
    # Places are halved, so that the sum of a step's ends is its middle, and their difference half its move.
    scale, group = cells_per_m / 2, np.uint64(first) // np.uint64(LANES)
    x = multiply_add(load(paths_m, (from_step, X, first)), scale, -west_m * scale)
    y = multiply_add(load(paths_m, (from_step, Y, first)), scale, -south_m * scale)
    marked, least_clearance = 0, filled(0)
    for step_no in range(from_step, to_step):
        next_x = multiply_add(load(paths_m, (step_no + 1, X, first)), scale, -west_m * scale)
        next_y = multiply_add(load(paths_m, (step_no + 1, Y, first)), scale, -south_m * scale)
        clearance, half_x, half_y = _clearance(table, clearances, x + next_x, y + next_y), next_x - x, next_y - y
        near_ships = bits_of(clearance <= multiply_add(half_x, half_x, half_y * half_y))
        marks[group, np.uint64(step_no - from_step)] = near_ships
        x, y, marked, least_clearance = next_x, next_y, marked | near_ships, lesser(clearance, least_clearance)
    return marked, least_clearance < 0


@inlined
def _crossing_share(farm: Any, edges_m: Singles, boxes_m: Singles, paths_m: Singles, step_no: Any, ship: Any) -> Any:
    """The share of this ship's step at which it first crosses the outline, or NEVER."""
    x_m, y_m, after = paths_m[step_no, X, ship], paths_m[step_no, Y, ship], step_no + np.uint64(1)
    next_x_m, next_y_m = paths_m[after, X, ship], paths_m[after, Y, ship]
    move_x_m, move_y_m, first = next_x_m - x_m, next_y_m - y_m, np.float32(NEVER)
    for some in range(farm.first_group, farm.end_group, LANES):
        is_across = load(boxes_m, (X, some)) <= greater(filled(x_m), next_x_m)
        is_across = is_across & (load(boxes_m, (TO_X, some)) >= lesser(filled(x_m), next_x_m))
        is_along = load(boxes_m, (Y, some)) <= greater(filled(y_m), next_y_m)
        is_along = is_along & (load(boxes_m, (TO_Y, some)) >= lesser(filled(y_m), next_y_m))
        groups = bits_of(is_across & is_along & (load(_LANE_NOS, (0,)) < farm.end_group - some))
        while groups:
            group, groups = some + lowest_bit(groups), groups & (groups - 1)
            from_x_m, from_y_m = load(edges_m, (group, X, 0)) - x_m, load(edges_m, (group, Y, 0)) - y_m
            to_x_m, to_y_m = load(edges_m, (group, TO_X, 0)) - x_m, load(edges_m, (group, TO_Y, 0)) - y_m
            first_side = multiply_add(from_y_m, move_x_m, from_x_m * -move_y_m)
            second_side = multiply_add(to_y_m, move_x_m, to_x_m * -move_y_m)
            across_m2, turn_m2 = from_x_m * to_y_m - from_y_m * to_x_m, second_side - first_side
            is_crossed = (first_side * second_side <= 0) & (across_m2 * (across_m2 - turn_m2) <= 0)
            if bits_of(is_crossed):
                # A step along the line of an edge gives NaN, which `lesser` passes over.
                shares = lesser(where(is_crossed, across_m2 / turn_m2, NEVER), filled(NEVER))
                first = min(first, least(shares))
    return first


@step
def enter_farms(
    outlines: Outlines, paths_m: Singles, circles_m: Singles, ships: int, steps: int, steps_per_hour: int,
    exact_from: int, is_inside: Flags, marks: Marks, entered: Ints, entries: Singles,
) -> tuple[int, int]:  # fmt: skip
    """Fill `entered` with the farms that any ship enters, and a row of `entries` for each with the ships' times.

    An entry before the step `exact_from` may get any time that is before that step too, and in the right hour.
    Returns the number of those farms, and the last step in which a ship enters one at an exact time.
    """
    clearances, edges_m, boxes_m, slot, last_step = outlines.clearances, outlines.edges_m, outlines.boxes_m, 0, 0
    for farm in outlines.farms:
        # Read once, since the compiler must assume that any store changes the record.
        table = farm.west_m, farm.south_m, farm.cells_per_m, farm.columns, farm.rows, farm.first_cell
        outside = 0 if is_inside[farm.farm] else ships
        for first in range(0, ships, LANES):
            store(entries, (slot, first), where(_among(first, ships), NEVER if outside else 0.0, _NO_SHIP))
        first_step = 0
        while (first_step < steps) & (outside > 0):
            near_steps = _near_steps(table, clearances, circles_m, first_step, steps)
            while (near_steps != 0) & (outside > 0):
                # The next stretch runs from one near step to another, within an hour.
                skipped = lowest_bit(near_steps)
                from_step = first_step + skipped
                left_in_hour = steps_per_hour - from_step % steps_per_hour
                stretch = near_steps & (1 << min(left_in_hour, LANES)) - 1 << skipped
                to_step, near_steps = first_step + bit_length(stretch), near_steps ^ stretch
                for first_ship in range(0, ships, _WORD_BITS):
                    in_doubt = 0
                    # No branch here waits for a table, so the processor reads many cells at a time.
                    for first in range(first_ship, min(first_ship + _WORD_BITS, ships), LANES):
                        times = load(entries, (slot, first))
                        if bits_of(times == NEVER) == 0:
                            continue
                        marked, was_inside = _sieve_ships(table, clearances, paths_m, first, from_step, to_step, marks)
                        if to_step <= exact_from:
                            has_entered = was_inside & (times == NEVER)
                            times = where(has_entered, to_step - 0.5, times)
                            outside -= bit_count(bits_of(has_entered))
                            store(entries, (slot, first), times)
                        in_doubt |= (marked & bits_of(times == NEVER)) << first - first_ship
                    while in_doubt:
                        ship, in_doubt = np.uint64(first_ship + lowest_bit(in_doubt)), in_doubt & (in_doubt - 1)
                        group, lane = ship // np.uint64(LANES), np.int64(ship) & (LANES - 1)
                        own_steps = bits_of(((load(marks, (group, 0)) & 1 << lane) > 0) & _among(from_step, to_step))
                        while own_steps:
                            step_no, own_steps = from_step + lowest_bit(own_steps), own_steps & (own_steps - 1)
                            share = _crossing_share(farm, edges_m, boxes_m, paths_m, np.uint64(step_no), ship)
                            if share < NEVER:
                                entries[slot, ship] = np.float32(step_no) + share
                                outside, last_step, own_steps = outside - 1, max(last_step, step_no), 0
            first_step += _WORD_BITS
        if outside < ships:
            entered[slot] = farm.farm
            slot += 1
    return slot, last_step
