"""How Python hands work to the kernel. A run is a number of ships with one start, hull, forcing and first side."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from searoom.udfs import parallel
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.lanes import LANES, aligned_zeros
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.types import Floats, Record
from searoom.udfs.trajectory.engine.kernel import (
    EVENT_COUNT,
    FOLLOWED_COUNT,
    PROBABILITY,
    REACH_SDS,
    VARIANCE,
    Counts,
    Workspace,
    follow_runs,
)
from searoom.udfs.trajectory.engine.meetings import Targets
from searoom.udfs.trajectory.engine.sweeps import SWEEP_PARTS
from searoom.udfs.trajectory.engine.walk import (
    AXES,
    BLOCK,
    LEFT_EAST,
    LEFT_NORTH,
    NEVER,
    Field,
    Rules,
    Singles,
    normal_pool,
)
from searoom.udfs.units import SECONDS_PER_HOUR

SIDES = np.array([1.0, -1.0])
"""Left and right."""
ANY_FARM = -1
"""Where an Outcome has the chance of entering any of the farms."""
_EVENT = records(run=0, ship=0, target=0, steps=0.0, weight=0.0, x_m=0.0, y_m=0.0).dtype
_SHEAR_SHARE = 0.5
"""Our allowance for how much a field differs across a run's ships, as a share of its typical strength."""

TOGETHER_S, BY_STATION_S, APART_S = 5e-10, 2e-9, 1e-8
"""The rough cost of a step in each of the walks, only to tell a long job from a short one."""
_LONG_JOB_S, _MAX_JOB_S = 15, 48 * SECONDS_PER_HOUR
_PROGRESS_ROUNDS = 10


class Outcome(NamedTuple):
    probability: Floats
    """Of having entered, by group, farm (or ANY_FARM) and hour."""
    variance: Floats
    events: Records
    """run, ship, target, steps, weight (past the barriers), x_m, y_m."""
    followed: int
    """The trajectories of the runs that were not skipped."""
    last_paths_m: Singles
    """By step, axis and ship, for the last block of the last run."""


def make_rules(
    settings: Record, hours: float, *, max_contacts: int = 0, keeps_events: bool = False, follows_all: bool = False
) -> Rules:
    """For a drift of this many hours. `settings` is [trajectory]."""
    step_s = settings["step_s"]
    # A ship that jibes twice within a step ends it as it began.
    jibe_share = -math.expm1(-2 * settings["jibes_per_hour"] * step_s / SECONDS_PER_HOUR) / 2
    return Rules(
        steps=math.ceil(hours * SECONDS_PER_HOUR / step_s - 1e-9),
        steps_per_hour=round(SECONDS_PER_HOUR / step_s),
        spread_m=math.sqrt(2 * settings["diffusivity_m2_s"] * step_s),
        jibe_below=float(ndtri(jibe_share)) if jibe_share else -NEVER,
        max_contacts=max_contacts,
        keeps_events=keeps_events,
        follows_all=follows_all,
        pool=normal_pool(settings["seed"]),
    )


def reach_m(rules: Rules, top_speed_m_s: float) -> float:
    """The distance from its start that no ship exceeds. [m]"""
    mean_m = top_speed_m_s * rules.steps / rules.steps_per_hour * SECONDS_PER_HOUR
    return mean_m + stray_m(rules) + 1000


def stray_m(rules: Rules) -> float:
    """How far the random walk may take a ship."""
    return (REACH_SDS + 1) * rules.spread_m * math.sqrt(rules.steps)


def place(plane: Plane, lon: ArrayLike, lat: ArrayLike) -> Record:
    """Starts in the plane, with the unit vector of true north there."""
    x_m, y_m = plane.to_xy(lon, lat)
    north_rad = plane.north_rad(lon, lat)
    return {"x_m": x_m, "y_m": y_m, "north_x": np.sin(north_rad), "north_y": np.cos(north_rad)}


def make_runs(start: Record, hull: Record, **columns: ArrayLike) -> Records:
    """Runs from a start as `place` gives it and a hull. All of it broadcasts.

    Args:
        key: Keys the random draws.
        count: The number of ships.
        side: One of SIDES.
        weight, group: What the run's share of entries counts for in the Outcome (1), and in which group (0).
        current_row, current_step, leeway_row, leeway_step: Where in the two fields it starts (0).
    """
    whole = dict.fromkeys(("key", "count", "group", "current_row", "current_step", "leeway_row", "leeway_step"), 0)
    fractions = {
        **{name: start[name] for name in ("x_m", "y_m", "north_x", "north_y")},
        **{name: hull[name] for name in ("length_m", "draught_m")},
        "air_draught_m": hull.get("air_draught_m", np.inf),
        "side": columns.pop("side"),
        "stray_m": 0,
        "weight": columns.pop("weight", 1),
    }
    named = whole | columns | {name: np.asarray(value, np.float64) for name, value in fractions.items()}
    return records(**named)


def simulate(runs: Records, rules: Rules, current: Field, leeway: Field, targets: Targets) -> Outcome:
    """Walk the runs' ships through the two fields, on this thread."""
    farms, hours = targets.farm_count, math.ceil(rules.steps / rules.steps_per_hour)
    work = Workspace(
        paths_m=aligned_zeros(rules.steps + 1, AXES, BLOCK),
        centre_m=np.zeros((rules.steps + 1, AXES, 1), np.float32),
        furthest_m2=np.zeros(rules.steps, np.float32),
        circles_m=aligned_zeros(3, math.ceil(rules.steps / LANES) * LANES),
        sweeps_m=np.zeros((rules.steps, SWEEP_PARTS), complex),
        is_inside=np.zeros(farms, bool),
        marks=np.zeros((BLOCK // LANES, LANES), np.int32),
        entered=np.zeros(farms, np.int64),
        entries=aligned_zeros(farms + 1, BLOCK),
        crossings=np.zeros(len(targets.stop_shares)),
        sums=np.zeros((farms + 1, hours, 2)),
    )
    most_events = runs["count"].sum() * (farms + rules.max_contacts + 1) if rules.keeps_events else 0
    counts = Counts(
        shares=np.zeros((runs["group"].max(initial=0) + 1, farms + 1, hours, 2)),
        events=np.empty(most_events, _EVENT),
        totals=np.zeros(2, np.int64),
    )
    runs["stray_m"] = _stray_per_step_m(runs, rules, current, leeway)
    follow_runs(runs, rules, current, leeway, targets, work, counts)
    return Outcome(
        probability=counts.shares[..., PROBABILITY],
        variance=counts.shares[..., VARIANCE],
        events=counts.events[: counts.totals[EVENT_COUNT]].copy(),
        followed=int(counts.totals[FOLLOWED_COUNT]),
        last_paths_m=work.paths_m,
    )


def _stray_per_step_m(runs: Records, rules: Rules, current: Field, leeway: Field) -> Floats | float:
    """How far a ship may leave its run's mean path by jibing, or by meeting other forcing."""
    stray_m: Floats | float = 0.0
    for field in (current, leeway):
        if len(field.stations) > 1:
            stray_m += _SHEAR_SHARE * np.sqrt(2 * np.mean(field.moves_m[..., :LEFT_EAST] ** 2))
    if rules.jibe_below > -NEVER:
        turn_m = 2 * np.hypot(leeway.moves_m[..., LEFT_EAST], leeway.moves_m[..., LEFT_NORTH]).max(axis=1)
        stray_m += turn_m.max() if len(leeway.stations) > 1 else turn_m[runs["leeway_row"]]
    return stray_m


def run_jobs(
    function: Callable[[Any], Any], jobs: Sequence[Any], *, what: str, trajectories: float, steps: int, each_s: float
) -> list[Any]:
    """The results in order. A long job says so first and then how far it is, and an endless one is refused."""
    cost_s = trajectories * steps * each_s
    size = f"{what} has {trajectories:.2g} trajectories of {steps} steps"
    remedy = "Fewer trajectories or a longer step_s under [trajectory] make it quicker."
    if cost_s > _MAX_JOB_S:
        raise ModelInputError(f"{size}, which would take {cost_s / SECONDS_PER_HOUR:,.0f} hours of one core. {remedy}")
    wall_s = cost_s / parallel.core_count()
    if wall_s < _LONG_JOB_S:
        return parallel.map_batches(function, jobs)
    parallel.tell_user(f"{size}, which may take {math.ceil(wall_s / 60)} min. {remedy}")
    results: list[Any] = []
    per_round = max(math.ceil(len(jobs) / _PROGRESS_ROUNDS), parallel.core_count())
    for first in range(0, len(jobs), per_round):
        results += parallel.map_batches(function, jobs[first : first + per_round])
        parallel.tell_user(f"{what}: {len(results) / len(jobs):.0%} done")
    return results
