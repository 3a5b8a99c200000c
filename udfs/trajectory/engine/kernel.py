"""The one compiled loop behind every trajectory: walk a block of ships, see what they meet, and count."""

from typing import Any, NamedTuple

import numpy as np

from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.lanes import LANES, bit_count, bits_of, lesser, load, store
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats, Ints, Vectors
from searoom.udfs.trajectory.engine.entries import Marks, draw_circles, enter_farms, first_step_near
from searoom.udfs.trajectory.engine.grid import Index, cell_of
from searoom.udfs.trajectory.engine.meetings import Targets, past_barriers, strand
from searoom.udfs.trajectory.engine.outlines import Flags, mark_farms_around
from searoom.udfs.trajectory.engine.sweeps import SWEEP_MARGIN_SDS, lay_sweeps, next_object
from searoom.udfs.trajectory.engine.walk import (
    AXES,
    BLOCK,
    MOVE_X,
    MOVE_Y,
    NEVER,
    SIDE,
    Field,
    Rules,
    Singles,
    X,
    Y,
    lay_uniform_path,
    walk_alone,
    walk_apart,
    walk_by_station,
    walk_together,
)

REACH_SDS = 4.0
"""A run is followed only while its mean path is within this many standard deviations of a farm or an object."""

WEIGHT, SQUARE = range(2)
PROBABILITY, VARIANCE = range(2)
EVENT_COUNT, FOLLOWED_COUNT = range(2)


class Workspace(NamedTuple):
    """The kernel's working memory. Afterwards `paths_m` holds the last block."""

    paths_m: Singles
    """By step, axis and ship."""
    centre_m: Singles
    """The same, for the path with no random walk."""
    furthest_m2: Singles
    """By step: the square of how far the block has spread."""
    circles_m: Singles
    """By X, Y or RADIUS, and step: a circle round the block's moves. The steps run on to a multiple of LANES."""
    sweeps_m: Vectors
    """By step and part of a sweep, for the ship in hand."""
    is_inside: Flags
    """By farm: whether the run starts in it."""
    marks: Marks
    """Room for `enter_farms`."""
    entered: Ints
    """The farms that the block has entered. Row n of `entries` belongs to the nth of them."""
    entries: Singles
    """By entered farm and ship: the time of entry, in steps. It has a spare row."""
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
    centre_m, furthest_m2, circles_m = work.centre_m, work.furthest_m2, work.circles_m
    spread_m, pool = rules.spread_m, rules.pool
    is_uniform = len(current.stations) + len(leeway.stations) == 2
    are_together = is_uniform & (rules.jibe_below <= -NEVER)
    is_by_station = (len(leeway.stations) == 1) & (current.stations.shape[1] == 1) & (not rules.keeps_events)
    time: Any
    contact: Any
    one, zero, hours_per_step = np.int64(1), np.int64(0), 1 / rules.steps_per_hour
    for run_no in range(len(runs)):
        run = runs[run_no]
        if (run_no == 0) | (run.x_m != runs[run_no - 1].x_m) | (run.y_m != runs[run_no - 1].y_m):
            mark_farms_around(targets.outlines, run.x_m, run.y_m, work.is_inside)
        centre_m[0, X, 0], centre_m[0, Y, 0], centre_m[0, SIDE, 0] = run.x_m, run.y_m, run.side
        if is_uniform:
            lay_uniform_path(run, rules.steps, current, leeway, centre_m)
        else:
            walk_apart(run, zero, one, rules.steps, 0.0, -NEVER, pool, current, leeway, centre_m, furthest_m2)
        steps = _steps_in_reach(run, rules, targets.near_targets, centre_m, work.is_inside)
        if steps == 0:
            continue
        counts.totals[FOLLOWED_COUNT] += run.count
        for block in range((run.count + BLOCK - 1) // BLOCK):
            ships = min(BLOCK, run.count - block * BLOCK)
            _put_at_start(centre_m, ships, paths_m)
            middle_m = paths_m
            if are_together & (not rules.keeps_events):
                middle_m = centre_m
                walk_together(run.key, block, ships, steps, spread_m, pool, centre_m, paths_m, furthest_m2)
            elif is_by_station:
                middle_m = centre_m
                walk_by_station(run, block, ships, steps, rules, current, leeway, centre_m, paths_m, furthest_m2)
            elif are_together & (run.count == 1):
                walk_alone(run.key, steps, spread_m, pool, centre_m, paths_m, furthest_m2)
            else:
                walk_apart(
                    run, block, ships, steps, spread_m, rules.jibe_below, pool, current, leeway, paths_m, furthest_m2
                )
            draw_circles(middle_m, furthest_m2, steps, circles_m)
            line_step = first_step_near(targets.near_lines, circles_m, steps, 0.0)
            # Until a line may stop a ship, a count needs only the hour of its entry.
            exact_from = 0 if rules.keeps_events else line_step
            farms, last_step = enter_farms(
                targets.outlines, paths_m, circles_m, ships, steps, rules.steps_per_hour, exact_from,
                work.is_inside, work.marks, work.entered, entries,
            )  # fmt: skip
            if (farms == 0) & (not rules.keeps_events):
                continue
            if (line_step > last_step) & (not rules.keeps_events):
                _count_entries(work.entered, entries, farms, ships, rules.steps_per_hour, sums)
                continue
            may_meet_objects = rules.max_contacts > 0
            if may_meet_objects & (not targets.has_long_objects):
                margin_m = run.length_m / 2 + SWEEP_MARGIN_SDS * spread_m
                may_meet_objects = first_step_near(targets.near_objects, circles_m, steps, margin_m) < steps
            for ship in range(ships):
                first, last = NEVER, -1.0
                for slot in range(farms):
                    time = np.float64(entries[slot, ship])
                    first, last = min(first, time), max(last, time if time < NEVER else -1.0)
                contact, target = NEVER, -1
                if may_meet_objects:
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
                    farm = work.entered[slot] if slot < farms else targets.farm_count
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
def _put_at_start(centre_m: Singles, ships: int, paths_m: Singles) -> None:
    for axis in range(AXES):
        for first in range(0, ships, LANES):
            store(paths_m, (0, axis, first), centre_m[0, axis, 0])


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
def _count_entries(entered: Ints, entries: Singles, farms: int, ships: int, steps_per_hour: int, sums: Floats) -> None:
    """Add the entries to `sums`, for a block that meets no line before its last, so that each ship counts as one."""
    for first in range(0, ships, LANES):
        earliest = load(entries, (0, first))
        for slot in range(1, farms):
            earliest = lesser(earliest, load(entries, (slot, first)))
        store(entries, (farms, first), earliest)
    for slot in range(farms + 1):
        farm, before = entered[slot] if slot < farms else len(sums) - 1, 0
        for hour in range(sums.shape[1]):
            end, count = (hour + 1.0) * steps_per_hour if hour < sums.shape[1] - 1 else NEVER, 0
            for first in range(0, ships, LANES):
                count += bit_count(bits_of(load(entries, (slot, first)) < end))
            sums[farm, hour, WEIGHT] += count - before
            sums[farm, hour, SQUARE] += count - before
            before = count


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
