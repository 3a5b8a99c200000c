"""Pairs of ships under way that come within a distance of each other, on tracks that are interpolated linearly.

Time is cut into slots of the clock, and only the ships that are near each other in a slot are followed through it.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.geodesy import lon_lat_of
from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.compiled import inlined, kernel
from searoom.udfs.runtime.lists import as_lists, flat_columns
from searoom.udfs.runtime.tables import joined
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.neighbours import (
    PLACE,
    RUN_FROM,
    RUN_STEP,
    RUN_TO,
    SLOT_S,
    VELOCITY,
    near_pairs,
    sightings_under_way,
)
from searoom.udfs.traffic.segments import segments_of

_LEGS = {"leg_no": "integer", "is_forward": "boolean", "other_leg_no": "integer", "other_is_forward": "boolean"}
_SPELLS = {
    **dict.fromkeys(("from_s", "to_s", "close_s", "time_s", "distance_m", "lon", "lat"), "double"),
    **dict.fromkeys(("angle_deg", "relative_m_s", "step_s", "steady_s"), "float"),
    **dict.fromkeys(("first_ahead_m", "first_abeam_m", "last_ahead_m", "last_abeam_m"), "float"),
    **_LEGS,
}
_NAMES = {"mmsi": "varchar", "other_mmsi": "varchar"}
_FOUND = ("from_s", "to_s", "close_s", "steady_s", "time_s", "distance_m")
_FROM, _TO, _CLOSE, _STEADY, _TIME, _DISTANCE = range(len(_FOUND))
_WHICH = ("ship", "other_ship", "run", "other_run", "first_run", "first_other_run", "last_run", "last_other_run")
_SHIP, _NEAREST, _FIRST, _LAST = range(0, len(_WHICH), 2)
_SEGMENTS_AT_ONCE, _MOST_JOBS = 20_000, 1000


class _Job(NamedTuple):
    at: Ints
    """The segments that touch its time, in their own order."""
    from_s: float
    to_s: float


@arrow_udf(struct_type(_NAMES | _SPELLS) + "[]")
def find_close_spells(tracks: pa.Array, rules: pa.Array) -> pa.Array:
    """For each list of ships (mmsi, points, pieces), the rows of `close_spells`, with both ships' names and legs."""
    lists = []
    for ships, rule in zip(tracks, rules.to_pylist(), strict=True):
        names, ship_of_row = np.unique(ships.values.field("mmsi").to_numpy(zero_copy_only=False), return_inverse=True)
        segments = segments_of(ships.values.field("points"))
        spells = close_spells({**segments, "ship": ship_of_row[segments["row"]]}, rule)
        spells |= _legs_sailed(spells, ships.values.field("pieces"), ship_of_row)
        ends = np.array([0, len(spells["ship"])])
        numbers = as_lists(ends, np.array([spells[name] for name in _SPELLS]).T, _SPELLS).values.flatten()
        pair = [pa.array(names, pa.string()).take(spells[ship]) for ship in ("ship", "other_ship")]
        lists.append(pa.ListArray.from_arrays(ends, pa.StructArray.from_arrays(pair + numbers, [*_NAMES, *_SPELLS])))
    return pa.concat_arrays(lists)


def close_spells(segments: Table, rules: Record) -> Table:
    """The spells in which two ships are close, each with the moment of their least distance.

    While both hold their velocities, the other lies at p + w t from the ship with the lower number. That is least at
    t = −p·w / |w|², or at the nearer end of the time. `close_s` leaves out the lapses that a spell bridges. `step_s` is
    the longer time between either ship's positions at that moment. The `first_` and `last_` columns say where the other
    lay at the spell's ends, on the ship's own axes. `steady_s` is the part of `close_s` with |w| under company_m_s.

    Args:
        segments: As `segments_of` gives them, with a number for each `ship`.
        rules: distance_m, within which ships are close [m], apart_s, the lapse that ends a spell [s],
            stationary_below_m_s and company_m_s [m/s], and from_s and to_s, the time to look at [s].
    """
    found = map_on_cores(partial(_spells_between, segments, rules), _jobs(segments, rules["from_s"], rules["to_s"]))
    return _bridged(joined(found), rules["apart_s"])


def _jobs(segments: Table, from_s: float, to_s: float) -> list[_Job]:
    """Whole slots at a time, so few that the work stays in the processor's cache. There is at least one job."""
    start_s = from_s // SLOT_S * SLOT_S
    wanted_count = min(len(segments["ship"]) // _SEGMENTS_AT_ONCE + 1, _MOST_JOBS)
    job_s = max(math.ceil((to_s - start_s) / SLOT_S / wanted_count), 1) * SLOT_S
    at = np.flatnonzero((segments["to_s"] > from_s) & (segments["from_s"] < to_s) & (from_s < to_s))
    first = np.floor((np.maximum(segments["from_s"][at], from_s) - start_s) / job_s).astype(np.int64)
    counts = np.ceil((np.minimum(segments["to_s"][at], to_s) - start_s) / job_s).astype(np.int64) - first
    at, job = np.repeat(at, counts), np.repeat(first - (counts.cumsum() - counts), counts) + np.arange(counts.sum())
    # A stable sort of such small integers takes linear time.
    parts = np.split(at[np.argsort(job.astype(np.int16), kind="stable")], np.bincount(job).cumsum()[:-1])
    return [
        _Job(part, max(start_s + number * job_s, from_s), min(start_s + (number + 1) * job_s, to_s))
        for number, part in enumerate(parts)
    ]


def _spells_between(segments: Table, rules: Record, job: _Job) -> Table:
    sightings = sightings_under_way(segments, *job, rules["stationary_below_m_s"])
    pairs = near_pairs(sightings, rules["distance_m"])
    found, which = np.empty((len(pairs), len(_FOUND))), np.empty((len(pairs), len(_WHICH)), np.int64)
    limits = np.array([rules["distance_m"], rules["company_m_s"]], np.float64)
    count = _follow(sightings.runs, sightings.starts, sightings.ships, pairs, limits, found, which)
    columns = dict(zip((*_FOUND, *_WHICH), (*found[:count].T, *which[:count].T), strict=True))
    return _described(_bridged(columns, rules["apart_s"]), sightings.runs)


def _legs_sailed(spells: Table, pieces: pa.Array, ship_of_row: Ints) -> Table:
    """The leg that each ship was on at the least distance, and its way along it. NaN off the routes."""
    starts, (start_s, end_s, *leg) = flat_columns(pieces, ("start_s", "end_s", "leg_no", "is_forward"))
    legs = dict.fromkeys(_LEGS, np.full(len(spells["ship"]), np.nan))
    if not len(start_s):
        return legs
    # Each ship gets a later stretch of the clock, so that one search serves all.
    first_s, stretch_s = math.floor(start_s.min()), math.ceil(end_s.max() - start_s.min()) + 2
    later_s = np.repeat(ship_of_row, np.diff(starts)) * float(stretch_s)
    order = np.argsort(from_s := start_s - first_s + later_s)
    from_s, to_s = from_s[order], (end_s - first_s + later_s)[order]
    # The pieces of twins overlap, so the last to have started may be over while an earlier one goes on.
    longest = np.maximum.accumulate(np.where(to_s == np.maximum.accumulate(to_s), np.arange(len(order)), 0))
    for prefix in ("", "other_"):
        time_s = np.clip(spells["time_s"] - first_s, -0.5, stretch_s - 0.5) + spells[f"{prefix}ship"] * float(stretch_s)
        at = np.maximum(np.searchsorted(from_s, time_s, side="right") - 1, 0)
        at = np.where(time_s <= to_s[at], at, longest[at])
        is_on_leg = (from_s[at] <= time_s) & (time_s <= to_s[at])
        for name, column in zip(("leg_no", "is_forward"), leg, strict=True):
            legs[prefix + name] = np.where(is_on_leg, column[order[at]], np.nan)
    return legs


def _bridged(spells: Table, apart_s: float) -> Table:
    """A pair's spells as one, until it has been apart for `apart_s`."""
    if not len(spells["ship"]):
        return spells
    pair = spells["ship"] * (spells["other_ship"].max() + 1) + spells["other_ship"]
    order = np.lexsort((spells["from_s"], pair))
    pair, from_s, to_s, distance_m = pair[order], *(spells[name][order] for name in ("from_s", "to_s", "distance_m"))
    is_new_pair = np.diff(pair, prepend=-1) != 0
    # Each pair gets a later stretch of the clock, so that one running maximum serves all. Twins' spells may overlap.
    later_s = np.cumsum(is_new_pair) * math.ceil(to_s.max() - from_s.min() + 1) - math.floor(from_s.min())
    is_new = is_new_pair | (from_s + later_s - np.roll(np.maximum.accumulate(to_s + later_s), 1) >= apart_s)
    starts, spell = np.flatnonzero(is_new), np.cumsum(is_new) - 1

    def first_with(values: Floats, most: np.ufunc) -> Ints:
        at = np.flatnonzero(values == most.reduceat(values, starts)[spell])
        return order[at[np.diff(spell[at], prepend=-1) > 0]]

    first, nearest, last = order[starts], first_with(distance_m, np.minimum), first_with(to_s, np.maximum)
    rows = {"from": first, "first": first, "to": last, "last": last}
    bridged = {name: column[rows.get(name.partition("_")[0], nearest)] for name, column in spells.items()}
    return bridged | {name: np.add.reduceat(spells[name][order], starts) for name in ("close_s", "steady_s")}


def _described(spells: Table, runs: Floats) -> Table:
    one, other = runs[spells["run"]], runs[spells["other_run"]]
    lon, lat = lon_lat_of((_places_m(one, spells["time_s"]) + _places_m(other, spells["time_s"])) / 2)
    velocity, other_velocity = one[:, VELOCITY:], other[:, VELOCITY:]
    sine = np.linalg.norm(np.cross(velocity, other_velocity), axis=1)
    described = {name: spells[name] for name in ("ship", "other_ship", *_FOUND)} | {
        "lon": lon,
        "lat": lat,
        "angle_deg": np.degrees(np.arctan2(sine, _dot(velocity, other_velocity))),
        "relative_m_s": np.linalg.norm(other_velocity - velocity, axis=1),
        "step_s": np.maximum(one[:, RUN_STEP], other[:, RUN_STEP]),
    }
    for end, time_s in (("first", spells["from_s"]), ("last", spells["to_s"])):
        one, other = runs[spells[f"{end}_run"]], runs[spells[f"{end}_other_run"]]
        here_m, ahead = _places_m(one, time_s), one[:, VELOCITY:]
        apart_m = _places_m(other, time_s) - here_m
        for name, axis in (("ahead", ahead), ("abeam", np.cross(ahead, here_m))):
            described[f"{end}_{name}_m"] = _dot(apart_m, axis) / np.linalg.norm(axis, axis=1)
    return described


def _places_m(runs: Floats, time_s: Floats) -> Floats:
    return runs[:, PLACE:VELOCITY] + runs[:, VELOCITY:] * (time_s - runs[:, RUN_FROM])[:, None]


def _dot(one: Floats, other: Floats) -> Floats:
    return np.einsum("ij,ij->i", one, other)


@inlined
def _products(runs: Floats, one: int, other: int, time_s: float) -> tuple[float, float, float]:
    """p·p, p·w and w·w at that time."""
    pp = pw = ww = 0.0
    for axis in range(3):
        velocity, other_velocity = runs[one, VELOCITY + axis], runs[other, VELOCITY + axis]
        p = runs[other, PLACE + axis] - runs[one, PLACE + axis]
        p += other_velocity * (time_s - runs[other, RUN_FROM]) - velocity * (time_s - runs[one, RUN_FROM])
        w = other_velocity - velocity
        pp, pw, ww = pp + p * p, pw + p * w, ww + w * w
    return pp, pw, max(ww, 1e-18)


@kernel
def _follow(runs: Floats, starts: Ints, ships: Ints, pairs: Ints, limits: Floats, found: Floats, which: Ints) -> int:
    """Write a row for each pair of sightings that comes within the distance, and count them."""
    count, within_m, company_m_s = 0, limits[0], limits[1]
    for pair in range(len(pairs)):
        mine, theirs = pairs[pair, 0], pairs[pair, 1]
        if ships[mine] == ships[theirs]:
            continue
        if ships[mine] > ships[theirs]:
            mine, theirs = theirs, mine
        one, other, least_m2 = starts[mine], starts[theirs], np.inf
        while one < starts[mine + 1] and other < starts[theirs + 1]:
            from_s = max(runs[one, RUN_FROM], runs[other, RUN_FROM])
            span_s = min(runs[one, RUN_TO], runs[other, RUN_TO]) - from_s
            pp, pw, ww = _products(runs, one, other, from_s)
            nearest_s = min(max(-pw / ww, 0.0), span_s)
            apart_m2 = max(pp + nearest_s * (2 * pw + nearest_s * ww), 0.0)
            if span_s > 0 and apart_m2 < within_m**2:
                root = math.sqrt(max(pw**2 - ww * (pp - within_m**2), 0.0))
                enter_s, leave_s = max((-pw - root) / ww, 0.0), min((-pw + root) / ww, span_s)
                if least_m2 == np.inf:
                    found[count, _FROM], found[count, _CLOSE], found[count, _STEADY] = from_s + enter_s, 0.0, 0.0
                    which[count, _SHIP], which[count, _SHIP + 1] = ships[mine], ships[theirs]
                    which[count, _FIRST], which[count, _FIRST + 1] = one, other
                if apart_m2 < least_m2:
                    least_m2 = apart_m2
                    found[count, _TIME], found[count, _DISTANCE] = from_s + nearest_s, math.sqrt(apart_m2)
                    which[count, _NEAREST], which[count, _NEAREST + 1] = one, other
                found[count, _TO] = from_s + leave_s
                found[count, _CLOSE] += leave_s - enter_s
                found[count, _STEADY] += (leave_s - enter_s) * (ww < company_m_s**2)
                which[count, _LAST], which[count, _LAST + 1] = one, other
            if runs[one, RUN_TO] < runs[other, RUN_TO]:
                one += 1
            else:
                other += 1
        count += least_m2 < np.inf
    return count
