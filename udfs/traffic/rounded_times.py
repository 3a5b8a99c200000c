"""Times that a provider has rounded to several minutes, so that a ship is in several places at once.

The positions of one rounded time are put in their order along the track, and the period is shared among them by
distance. The limits are our assumptions.
"""

import numpy as np

from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.fixes import LAT, LON, POSITION_NOISE_M, TIME
from searoom.udfs.units import ROUGH_M_PER_DEG

LEAST_PERIOD_S = 120
"""Times on whole minutes are within the clock error that the cleaning allows."""
_MOST_DETOUR = 2.0
"""The way through all positions is longer than this many times that through their means if they are of two ships."""
_MOST_UNEVEN = 3.0
"""Of the step from one period's fixes to the next's, in steps within a period."""


def rounding_s(times_s: Floats) -> int:
    """The longest part of an hour of which all times are multiples, or 0 if that is under `LEAST_PERIOD_S`."""
    if not len(times_s) or times_s[-1] % 60 or np.any(times_s % 60):
        return 0
    period_s = int(np.gcd.reduce(times_s.astype(np.int64), initial=3600))
    return period_s if period_s >= LEAST_PERIOD_S else 0


def spread_rounded_times(fixes: Floats) -> None:
    """Give one ship's fixes, which are in the order of their times, a time each if those are rounded. In place."""
    if not (period_s := rounding_s(fixes[TIME])):
        return
    stamps_s, firsts, group, counts = np.unique(fixes[TIME], return_index=True, return_inverse=True, return_counts=True)
    east_deg = (fixes[LON] - fixes[LON, 0] + 180) % 360 - 180
    places_m = ROUGH_M_PER_DEG * (east_deg * np.cos(np.radians(np.median(fixes[LAT]))) + 1j * fixes[LAT])
    means_m = np.add.reduceat(places_m, firsts) / counts
    from_mean_m = places_m - means_m[group]
    spread_count = np.sum(np.maximum.reduceat(np.abs(from_mean_m), firsts) > POSITION_NOISE_M)
    # A feed of one position in each period may have a stray second one.
    if spread_count < max(2, np.sum(np.abs(np.diff(means_m)) > POSITION_NOISE_M) / 4):
        return
    is_next = np.diff(stamps_s) == period_s
    onward_m = np.where(is_next, np.diff(means_m), 0)
    courses_m = np.r_[0, onward_m] + np.r_[onward_m, 0]
    order = np.lexsort(((from_mean_m * courses_m[group].conj()).real, group))
    steps_m = np.abs(np.diff(places_m[order]))
    for run in np.split(np.arange(len(stamps_s)), np.flatnonzero(~is_next) + 1):
        first, end = firsts[run[0]], firsts[run[-1]] + counts[run[-1]]
        own_m = steps_m[first : end - 1]
        way_m = np.abs(onward_m[run[:-1]]).sum()
        if len(run) < 2 or np.maximum(own_m - POSITION_NOISE_M, 0).sum() > _MOST_DETOUR * way_m:
            continue
        fixes[:, first:end] = fixes[:, order[first:end]]
        if _are_bunched(own_m, counts[run]):
            fixes[LON : LAT + 1, first:end] = fixes[
                LON : LAT + 1, np.repeat(firsts[run] + counts[run] // 2, counts[run])
            ]
        else:
            fixes[TIME, first:end] += period_s * _shares(np.r_[0, np.cumsum(own_m)], counts[run])


def _are_bunched(steps_m: Floats, counts: Ints) -> bool:
    """Whether each period's fixes are one report in effect, as where two providers each give a mean.

    To spread those would leave a silence in each period, which looks like an outage. They become duplicates instead.
    """
    is_between = np.zeros(len(steps_m), bool)
    is_between[np.cumsum(counts)[:-1] - 1] = True
    is_within = ~is_between & (steps_m > 0)
    is_beside = is_between & (np.r_[is_within[1:], False] | np.r_[False, is_within[:-1]])
    return bool(is_beside.any() and steps_m[is_beside].mean() > _MOST_UNEVEN * steps_m[is_within].mean())


def _shares(sailed_m: Floats, counts: Ints) -> Floats:
    """How far through its period each fix lies. A period ends half way between its last fix and the next."""
    firsts = np.cumsum(counts)[:-1]
    edges_m = (sailed_m[firsts - 1] + sailed_m[firsts]) / 2
    lengths_m = np.diff(np.r_[0, edges_m, sailed_m[-1]])
    # The first and the last period are seldom heard whole, so the speed is that of the period beside them.
    lengths_m[0], lengths_m[-1] = lengths_m[:2].max(), lengths_m[-2:].max()
    starts_m = np.r_[edges_m[0] - lengths_m[0], edges_m]
    shares = (sailed_m - np.repeat(starts_m, counts)) / np.repeat(np.maximum(lengths_m, 1), counts)
    return np.clip(shares, 0, 0.9999)
