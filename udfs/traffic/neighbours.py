"""The ships that are near each other in a slot of the clock.

A run is the part of a segment in one slot, and a sighting the runs of one track in one slot. The boxes round the
sightings are sorted along strips of sea, and each is tried only against those beside it. So the work grows with the
ships that are near each other, and not with all pairs.
"""

import math
from typing import NamedTuple

import numpy as np

from searoom.udfs.geo.geodesy import earth_centred_point_m
from searoom.udfs.runtime.compiled import kernel
from searoom.udfs.runtime.types import Floats, Ints, Table

SLOT_S = 300.0
RUN_FROM, RUN_TO, RUN_STEP, PLACE, VELOCITY = 0, 1, 2, 3, 6
"""The columns of a run. Its step is its segment's duration. The last two are vectors, of three columns each."""


class Sightings(NamedTuple):
    runs: Floats
    starts: Ints
    """The first run of each, and the end of the last."""
    ships: Ints
    slots: Ints
    boxes_m: Floats
    """The lowest and the highest corner."""


def sightings_under_way(segments: Table, at: Ints, from_s: float, to_s: float, least_m_s: float) -> Sightings:
    """Of these segments, which stand in the order of their tracks, between these times."""
    times_s = segments["from_s"], segments["to_s"]
    lines_deg = segments["lon"], segments["lat"], segments["lon_change"], segments["lat_change"]
    room = int((np.minimum(times_s[1][at] - times_s[0][at], to_s - from_s) / SLOT_S).sum()) + 2 * len(at) + 1
    runs, boxes_m = np.empty((room, VELOCITY + 3)), np.empty((room, 6))
    starts, ships, slots = np.empty((3, room), np.int64)
    limits = float(from_s), float(to_s), float(least_m_s)
    count = _cut_at_slots(*times_s, *lines_deg, segments["ship"], at, *limits, runs, starts, ships, slots, boxes_m)
    return Sightings(runs[: starts[count]], starts[: count + 1], ships[:count], slots[:count], boxes_m[:count])


def near_pairs(sightings: Sightings, distance_m: float) -> Ints:
    """Each pair of sightings in one slot whose boxes are within the distance, once."""
    count, low_m = len(sightings.ships), sightings.boxes_m[:, :3]
    if not count:
        return np.empty((0, 2), np.int64)
    reach_m = sightings.boxes_m[:, 3:] - low_m + distance_m
    # To leave out the third axis only shortens distances, so no pair is lost.
    _, across, along = np.argsort([np.ptp(low_m[:, axis]) for axis in range(3)])
    strip = np.floor((low_m[:, across] - low_m[:, across].min()) / (reach_m[:, across].max() + 1))
    along_m = low_m[:, along] - low_m[:, along].min()
    strip_m = along_m.max() + reach_m[:, along].max() + 2
    # All strips of all slots are laid end to end. A sighting is also a guest in the strip beside its own.
    keys_m = ((sightings.slots - sightings.slots.min()) * (strip.max() + 2) + strip) * strip_m + along_m
    keys_m = np.concatenate([keys_m, keys_m + strip_m])
    order = np.argsort(keys_m)
    is_guest, which = np.divmod(order, count)
    laid = keys_m[order], reach_m[:, along][which] + 1, is_guest, which, sightings.boxes_m[which], float(distance_m)
    pairs = np.empty((8 * count, 2), np.int64)
    if (pair_count := _sweep(*laid, pairs)) > len(pairs):
        _sweep(*laid, pairs := np.empty((pair_count, 2), np.int64))
    return pairs[:pair_count]


@kernel
def _cut_at_slots(
    begins_s: Floats,
    ends_s: Floats,
    lon: Floats,
    lat: Floats,
    lon_change: Floats,
    lat_change: Floats,
    ship_of: Ints,
    chosen: Ints,
    from_s: float,
    to_s: float,
    least_m_s: float,
    runs: Floats,
    starts: Ints,
    ships: Ints,
    slots: Ints,
    boxes_m: Floats,
) -> int:
    """Write the runs under way and their sightings, and count the sightings."""
    run, last, end_m, end_s, end_lon, end_lat = 0, -1, (0.0, 0.0, 0.0), np.nan, np.nan, np.nan
    for one in range(len(chosen)):
        at = chosen[one]
        step_s, start_s, finish_s = ends_s[at] - begins_s[at], max(begins_s[at], from_s), min(ends_s[at], to_s)
        while start_s < finish_s:
            slot, share = math.floor(start_s / SLOT_S), (start_s - begins_s[at]) / step_s
            start_m, start_lon, start_lat = end_m, lon[at] + lon_change[at] * share, lat[at] + lat_change[at] * share
            if start_lon != end_lon or start_lat != end_lat:
                start_m = earth_centred_point_m(start_lon, start_lat)
            end_s = min(finish_s, (slot + 1) * SLOT_S)
            share = (end_s - begins_s[at]) / step_s
            end_lon, end_lat = lon[at] + lon_change[at] * share, lat[at] + lat_change[at] * share
            end_m, square_m2_s2 = earth_centred_point_m(end_lon, end_lat), 0.0
            runs[run, RUN_FROM], runs[run, RUN_TO], runs[run, RUN_STEP] = start_s, end_s, step_s
            for axis in range(3):
                velocity_m_s = (end_m[axis] - start_m[axis]) / (end_s - start_s)
                runs[run, PLACE + axis], runs[run, VELOCITY + axis] = start_m[axis], velocity_m_s
                square_m2_s2 += velocity_m_s * velocity_m_s
            if square_m2_s2 >= least_m_s * least_m_s:
                if last < 0 or ships[last] != ship_of[at] or slots[last] != slot or start_s < runs[run - 1, RUN_TO]:
                    last += 1
                    starts[last], ships[last], slots[last] = run, ship_of[at], slot
                    for axis in range(3):
                        boxes_m[last, axis], boxes_m[last, 3 + axis] = np.inf, -np.inf
                for axis in range(3):
                    boxes_m[last, axis] = min(boxes_m[last, axis], min(start_m[axis], end_m[axis]))
                    boxes_m[last, 3 + axis] = max(boxes_m[last, 3 + axis], max(start_m[axis], end_m[axis]))
                run += 1
            start_s = end_s
    starts[last + 1] = run
    return last + 1


@kernel
def _sweep(
    keys_m: Floats, reach_m: Floats, is_guest: Ints, which: Ints, boxes_m: Floats, within_m: float, pairs: Ints
) -> int:
    """Count the pairs, and write those that there is room for. Two guests have met in their own strip."""
    count, room = 0, len(pairs)
    for one in range(len(keys_m)):
        other, end_m = one + 1, keys_m[one] + reach_m[one]
        while other < len(keys_m) and keys_m[other] <= end_m:
            gap_m2 = 0.0
            for axis in range(3):
                low_m = max(boxes_m[one, axis], boxes_m[other, axis])
                gap_m = max(low_m - min(boxes_m[one, 3 + axis], boxes_m[other, 3 + axis]), 0.0)
                gap_m2 += gap_m * gap_m
            # Written in any case, since a branch that cannot be foreseen costs more.
            if count < room:
                pairs[count, 0], pairs[count, 1] = which[one], which[other]
            count += (gap_m2 <= within_m * within_m) & (is_guest[one] + is_guest[other] < 2)
            other += 1
    return count
