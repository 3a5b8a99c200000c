"""The one compiled loop behind every trajectory: walk a block of ships, see what they meet, and count."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats, Ints, Vectors
from searoom.udfs.trajectory.engine.grid import Index, cell_of
from searoom.udfs.trajectory.engine.meetings import (
    NEVER,
    Targets,
    cross_outline,
    extent_m,
    mark_farms_around,
    past_barriers,
    strand,
)
from searoom.udfs.trajectory.engine.sweeps import lay_sweeps, next_object
from searoom.udfs.trajectory.engine.walk import (
    BLOCK,
    LANES,
    MOVE_X,
    MOVE_Y,
    SIDE,
    Field,
    Rules,
    Singles,
    X,
    Y,
    walk_apart,
    walk_together,
)

REACH_SDS = 4.0
"""A run is followed only while its mean path is within this many standard deviations of a farm or an object."""

WEIGHT, SQUARE = range(2)
PROBABILITY, VARIANCE = range(2)
EVENT_COUNT, FOLLOWED_COUNT = range(2)

Flags = NDArray[np.bool_]


class Workspace(NamedTuple):
    """The kernel's working memory. Afterwards `paths_m` holds the last block."""

    paths_m: Singles
    """By step, axis and ship."""
    centre_m: Singles
    """The same, for the path with no random walk."""
    sweeps_m: Vectors
    """By step and part of a sweep, for the ship in hand."""
    is_inside: Flags
    """By farm: whether the run starts in it."""
    touched: Ints
    """The farms that the block may have entered. Row n of `entries` belongs to the nth of them."""
    entries: Singles
    """By touched farm and ship: the time of entry, in steps."""
    crossings: Floats
    """By barrier: when the ship in hand first crosses it, in steps."""
    sums: Floats
    """By farm and hour of entry: the sum of each ship's WEIGHT, and of its SQUARE. The last farm stands for any."""


class Counts(NamedTuple):
    shares: Floats
    """By a run's group, farm and hour: the PROBABILITY of having entered, and its VARIANCE."""
    events: Records
    totals: Ints
    """EVENT_COUNT, the events written, and FOLLOWED_COUNT, the trajectories that were not skipped."""


@kernel
def follow_runs(
    runs: Records, rules: Rules, current: Field, leeway: Field, targets: Targets, work: Workspace, counts: Counts
) -> None:
    """Simulate the runs, and add what their ships meet to `counts`.

    It is one long function, as numba compiles a part again for each level of calls above it.
    """
    paths_m, sweeps_m, entries, sums, crossings = work.paths_m, work.sweeps_m, work.entries, work.sums, work.crossings
    are_apart = rules.keeps_events | (rules.jibe_below > -NEVER) | (len(current.stations) + len(leeway.stations) > 2)
    time: Any
    contact: Any
    one, zero, hours_per_step = np.int64(1), np.int64(0), 1 / rules.steps_per_hour
    for run_no in range(len(runs)):
        run = runs[run_no]
        if (run_no == 0) | (run.x_m != runs[run_no - 1].x_m) | (run.y_m != runs[run_no - 1].y_m):
            mark_farms_around(targets.outlines, run.x_m, run.y_m, work.is_inside)
        _put_at_start(run, one, work.centre_m)
        walk_apart(run, zero, one, rules.steps, 0.0, -NEVER, rules.pool, current, leeway, work.centre_m)
        steps = _steps_in_reach(run, rules, targets.near_targets, work.centre_m, work.is_inside)
        if steps == 0:
            continue
        counts.totals[FOLLOWED_COUNT] += run.count
        for block in range((run.count + BLOCK - 1) // BLOCK):
            ships = min(BLOCK, run.count - block * BLOCK)
            lanes = ships if are_apart else (ships + LANES - 1) // LANES * LANES
            _put_at_start(run, lanes, paths_m)
            if are_apart:
                walk_apart(
                    run, block, ships, steps, rules.spread_m, rules.jibe_below, rules.pool, current, leeway, paths_m
                )
            else:
                walk_together(run.key, block, lanes, steps, rules, work.centre_m, paths_m)
            farms, line_step = _enter_farms(
                targets.outlines, targets.near_lines, paths_m, lanes, steps, work.is_inside, work.touched, entries
            )
            for ship in range(ships if farms or rules.keeps_events else 0):
                first, last = NEVER, -1.0
                for slot in range(farms):
                    time = np.float64(entries[slot, ship])
                    first, last = min(first, time), max(last, time if time < NEVER else -1.0)
                contact, target = NEVER, -1
                if rules.max_contacts:
                    lay_sweeps(run.key, block, ship, steps, rules, paths_m, sweeps_m)
                    contact, target = next_object(targets.objects, targets.near_objects, run, sweeps_m, steps, 0.0)
                    last = max(last, contact if contact < NEVER else -1.0)
                if (last < 0) & (not rules.follows_all):
                    continue
                # Stranding is looked for only in the steps where it could change a count.
                until = steps if rules.follows_all | (rules.max_contacts > 1) else min(int(last) + 1, steps)
                stranded, shore, barriers = NEVER, -1, 0
                if line_step < until:
                    barriers = len(crossings)
                    stranded, shore = strand(
                        targets.lines, targets.near_lines, paths_m, ship, line_step, until, run.draught_m, crossings
                    )
                first_event = counts.totals[EVENT_COUNT]
                for slot in range(farms + 1):
                    farm = work.touched[slot] if slot < farms else targets.farm_count
                    time = np.float64(entries[slot, ship]) if slot < farms else first
                    if time < stranded:
                        weight = past_barriers(targets.stop_shares, crossings, time) if barriers else 1.0
                        hour = min(int(time * hours_per_step), sums.shape[1] - 1)
                        sums[farm, hour, WEIGHT] += weight
                        sums[farm, hour, SQUARE] += weight * weight
                        if rules.keeps_events & (slot < farms):
                            _add_event(counts.events, counts.totals, first_event, farm, time)
                if not rules.keeps_events:
                    continue
                most_events = counts.totals[EVENT_COUNT] + rules.max_contacts
                while contact < stranded:
                    _add_event(counts.events, counts.totals, first_event, target, contact)
                    if counts.totals[EVENT_COUNT] == most_events:
                        break
                    contact, target = next_object(targets.objects, targets.near_objects, run, sweeps_m, steps, contact)
                if shore >= 0:
                    _add_event(counts.events, counts.totals, first_event, shore, stranded)
                for event_no in range(first_event, counts.totals[EVENT_COUNT]):
                    event = counts.events[event_no]
                    event.run, event.ship = run_no, block * BLOCK + ship
                    event.weight = past_barriers(targets.stop_shares, crossings, event.steps) if barriers else 1.0
                    _locate(event, paths_m, ship)
        _close_run(run, sums, counts.shares)


@step
def _put_at_start(run: Any, ships: Any, paths_m: Singles) -> None:
    for ship in range(ships):
        paths_m[0, X, ship], paths_m[0, Y, ship], paths_m[0, SIDE, ship] = run.x_m, run.y_m, run.side


@step
def _steps_in_reach(run: Any, rules: Rules, near: Index, centre_m: Singles, is_inside: Flags) -> int:
    """How many steps to simulate: up to the last at which the mean path is near a farm or an object."""
    if rules.follows_all:
        return rules.steps
    for step_no in range(rules.steps - 1, -1, -1):
        half_x_m, half_y_m = centre_m[step_no, MOVE_X, 0] / 2, centre_m[step_no, MOVE_Y, 0] / 2
        stray_m = run.stray_m * (step_no + 1) + REACH_SDS * rules.spread_m * np.sqrt(step_no + 1.0)
        cell = cell_of(near.grid, centre_m[step_no, X, 0] + half_x_m, centre_m[step_no, Y, 0] + half_y_m)
        if near.clearance_m[cell] <= stray_m + abs(half_x_m) + abs(half_y_m) + run.length_m / 2:
            return step_no + 1
    for is_in in is_inside:
        if is_in:
            return 1
    return 0


@step
def _enter_farms(
    outlines: Records, near_lines: Index, paths_m: Singles, lanes: int, steps: int,
    is_inside: Flags, touched: Ints, entries: Singles,
) -> tuple[int, int]:  # fmt: skip
    """Find each ship's times of entry. Returns the number of farms touched, and the first step near a line."""
    farms: Any
    farms, line_step, x_axis, y_axis = np.int64(0), steps, np.int64(X), np.int64(Y)
    for farm in range(len(is_inside)):
        if is_inside[farm]:
            farms = _open_farm(touched, entries, farms, farm, lanes, 0.0)
    to_x = (np.int32(paths_m[0, X, 0]), np.int32(paths_m[0, X, 0]))
    to_y = (np.int32(paths_m[0, Y, 0]), np.int32(paths_m[0, Y, 0]))
    for step_no in range(steps):
        from_x, from_y = to_x, to_y
        to_x, to_y = extent_m(paths_m, step_no + 1, x_axis, lanes), extent_m(paths_m, step_no + 1, y_axis, lanes)
        west_m, east_m = min(from_x[0], to_x[0]) - 1, max(from_x[1], to_x[1]) + 1
        south_m, north_m = min(from_y[0], to_y[0]) - 1, max(from_y[1], to_y[1]) + 1
        x_m, wide_m = (west_m + east_m) / 2, (east_m - west_m) / 2
        y_m, tall_m = (south_m + north_m) / 2, (north_m - south_m) / 2
        if near_lines.clearance_m[cell_of(near_lines.grid, x_m, y_m)] <= np.sqrt(wide_m * wide_m + tall_m * tall_m):
            line_step = min(line_step, step_no)
        edge_no = 0
        while edge_no < len(outlines):
            edge = outlines[edge_no]
            if (edge.west_m > east_m) | (edge.east_m < west_m) | (edge.south_m > north_m) | (edge.north_m < south_m):
                edge_no = edge.next_group
                continue
            edge_no += 1
            half_x_m, half_y_m = (edge.to_x_m - edge.x_m) / 2, (edge.to_y_m - edge.y_m) / 2
            off_x_m, off_y_m = edge.x_m + half_x_m - x_m, edge.y_m + half_y_m - y_m
            if (abs(off_x_m) > wide_m + abs(half_x_m)) | (abs(off_y_m) > tall_m + abs(half_y_m)):
                continue
            if abs(half_x_m * off_y_m - half_y_m * off_x_m) > abs(half_x_m) * tall_m + abs(half_y_m) * wide_m:
                continue
            slot = 0
            while slot < farms and touched[slot] != edge.farm:
                slot += 1
            if slot == farms:
                farms = _open_farm(touched, entries, farms, edge.farm, lanes, NEVER)
            cross_outline(edge, paths_m, step_no, lanes, entries[slot])
    return farms, line_step


@step
def _open_farm(touched: Ints, entries: Singles, slot: int, farm: int, lanes: int, time: float) -> int:
    touched[slot] = farm
    for ship in range(lanes):
        entries[slot, ship] = time
    return slot + 1


@step
def _add_event(events: Records, totals: Ints, first_event: int, target: int, time: float) -> None:
    """Add an event, unless this ship, whose events start at `first_event`, has reached the target before."""
    for event_no in range(first_event, totals[EVENT_COUNT]):
        if events[event_no].target == target:
            return
    events[totals[EVENT_COUNT]].target, events[totals[EVENT_COUNT]].steps = target, time
    totals[EVENT_COUNT] += 1


@step
def _locate(event: Any, paths_m: Singles, ship: int) -> None:
    step_no = max(int(np.ceil(event.steps)) - 1, 0)
    share = event.steps - step_no
    event.x_m = (1 - share) * paths_m[step_no, X, ship] + share * paths_m[step_no + 1, X, ship]
    event.y_m = (1 - share) * paths_m[step_no, Y, ship] + share * paths_m[step_no + 1, Y, ship]


@step
def _close_run(run: Any, sums: Floats, shares: Floats) -> None:
    """Add the run's share that has entered by each hour to its group's, and clear the sums."""
    each, variance_weight = 1 / run.count, run.weight * run.weight / max(run.count - 1, 1)
    for farm in range(sums.shape[0]):
        mean, square = 0.0, 0.0
        for hour in range(sums.shape[1]):
            mean, square = mean + sums[farm, hour, WEIGHT] * each, square + sums[farm, hour, SQUARE] * each
            sums[farm, hour, WEIGHT] = sums[farm, hour, SQUARE] = 0.0
            shares[run.group, farm, hour, PROBABILITY] += run.weight * mean
            shares[run.group, farm, hour, VARIANCE] += variance_weight * max(square - mean * mean, 0.0)
