"""Pairs of ships under way that come within a distance of each other, on tracks that are interpolated linearly.

Time is cut into slots of the clock, and only the ships that are near each other in a slot are followed through it.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.lists import as_lists, flat_columns
from searoom.udfs.runtime.tables import joined
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.neighbours import SLOT_S, near_pairs, sightings_under_way
from searoom.udfs.traffic.passings import EQUALLY_NEAR_M, MEASURES, described, follow_pairs
from searoom.udfs.traffic.segments import segments_of

_LEGS = {"leg_no": "integer", "is_forward": "boolean", "other_leg_no": "integer", "other_is_forward": "boolean"}
_SPELLS = {
    **dict.fromkeys(("from_s", "to_s", "close_s", "time_s", "distance_m", "lon", "lat"), "double"),
    **dict.fromkeys((*MEASURES, "steady_s"), "float"),
    **_LEGS,
}
_NAMES = {"mmsi": "varchar", "other_mmsi": "varchar"}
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
        spells = {**spells, **_legs_sailed(spells, ships.values.field("pieces"), ship_of_row)}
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
    spells = follow_pairs(sightings, pairs, rules["distance_m"], rules["company_m_s"])
    return described(_bridged(spells, rules["apart_s"]), sightings.runs)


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
    # One whole number sorts several times as fast as two keys. Even a million ships leave ticks of 20 ms in a day.
    since_s, tick_count = spells["from_s"] - spells["from_s"].min(), 2**62 // (pair.max() + 1)
    order = np.argsort(pair * tick_count + (since_s / (since_s.max() + 1) * tick_count).astype(np.int64))
    pair, from_s, to_s, distance_m = pair[order], *(spells[name][order] for name in ("from_s", "to_s", "distance_m"))
    is_new_pair = np.diff(pair, prepend=-1) != 0
    # Each pair gets a later stretch of the clock, so that one running maximum serves all. Twins' spells may overlap.
    later_s = np.cumsum(is_new_pair) * math.ceil(to_s.max() - from_s.min() + 1) - math.floor(from_s.min())
    is_new = is_new_pair | (from_s + later_s - np.roll(np.maximum.accumulate(to_s + later_s), 1) >= apart_s)
    starts, spell = np.flatnonzero(is_new), np.cumsum(is_new) - 1

    def first_with(values: Floats, most: np.ufunc, within: float = 0.0) -> Ints:
        at = np.flatnonzero(np.abs(values - most.reduceat(values, starts)[spell]) <= within)
        return order[at[np.diff(spell[at], prepend=-1) > 0]]

    first, last = order[starts], first_with(to_s, np.maximum)
    nearest = first_with(distance_m, np.minimum, EQUALLY_NEAR_M)
    rows = {"from": first, "first": first, "to": last, "last": last}
    bridged = {name: column[rows.get(name.partition("_")[0], nearest)] for name, column in spells.items()}
    return bridged | {name: np.add.reduceat(spells[name][order], starts) for name in ("close_s", "steady_s")}
