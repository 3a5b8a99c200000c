"""Turns a section's choices of gaps into few strips, since each strip costs the engines time.

Two sets of gaps differ by the share of the lane that they put in different places. That is a rough measure of the
relative error in drift contact. Near an obstacle that is not yet astern, the ships in its gap count for more, since
they make most of its ramming.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from searoom.udfs.drifting.passing_distance import offsets_kept_clear_m
from searoom.udfs.runtime.types import Floats, Table
from searoom.udfs.traffic.lateral import share_to_port_of
from searoom.udfs.traffic.network.passing import Gap, Passing

TOLERANCE = 0.01
_BANDS = 256
_LEAST_STRETCH_M = 500.0
_ELSEWHERE_M = 250.0
"""A ship that is moved by less counts in proportion."""
_RAM_RANGE_M = 2500.0
"""Ramming falls by a factor e over this distance, for a ship of 250 m."""
_RAMMING_FROM_OUTSIDE = 0.003
"""What the rest of a lane adds to an obstacle's ramming, as a share of the lane in its gap."""


class Strip(NamedTuple):
    from_share: float
    """Of the section's length."""
    to_share: float
    share: float
    """Of its ships."""
    gaps_m: list[float]


def strips_of(passing: Passing, section: int, lanes: Table, hulls: np.ndarray, tolerance: float) -> list[Strip]:
    """Strips that cover the section once. `lanes` has the lateral distributions of its flows."""
    choices, not_astern = passing.choices(section)
    zones = {gap.obstacle: passing.zones[section][gap.obstacle] for gaps in choices for gap in gaps}
    if not zones:
        return [Strip(0, 1, 1, [])]
    start_m, run_m = passing.starts_m[section], passing.ends_m[section] - passing.starts_m[section]
    cuts_m = _cuts_m(sorted(end_m for zone in zones.values() for end_m in zone), abs(run_m))
    nearby = [{one for one, zone in zones.items() if zone[0] <= sum(ends) / 2 <= zone[1]} for ends in pairwise(cuts_m)]
    edges_m = [
        [_edges_m(passing.in_lane(section, (gap for gap in gaps if gap.obstacle in near))) for near in nearby]
        for gaps in choices
    ]

    bands_m = np.linspace(passing.lanes_m[section, 0], passing.lanes_m[section, 1], _BANDS + 1)
    offsets_m = (bands_m[1:] + bands_m[:-1]) / 2
    # Flows count alike, so that a rare class with a wide lane is not overlooked.
    spread = {"mean_m": lanes["offset_mean_m"], "sd_m": lanes["offset_sd_m"], "is_uniform": lanes["is_uniform"]}
    in_band = np.diff(share_to_port_of(bands_m[:, None], **spread).mean(axis=1))
    points_m = start_m + run_m * cuts_m / abs(run_m)
    stretches = shapely.linestrings(np.column_stack([points_m[:-1], points_m[1:]])[..., None].view(np.float64))
    weights = in_band * (0.5 + _ramming(not_astern, stretches, hulls, offsets_m, in_band))
    places_m = np.array([[offsets_kept_clear_m(offsets_m, np.reshape(one, (-1, 2))) for one in row] for row in edges_m])

    strips = []
    for choice, share in _leading_choices(np.array(list(choices.values())), places_m, weights, tolerance).items():
        for first, last, kept in _runs(places_m[choice], share * weights, tolerance / 2):
            strips.append(Strip(cuts_m[first] / cuts_m[-1], cuts_m[last] / cuts_m[-1], share, edges_m[choice][kept]))
    return strips


def _cuts_m(wanted_m: list[float], length_m: float) -> Floats:
    cuts_m = [0.0]
    for cut_m in wanted_m:
        if cuts_m[-1] + _LEAST_STRETCH_M <= cut_m <= length_m - _LEAST_STRETCH_M:
            cuts_m.append(cut_m)
    return np.array([*cuts_m, length_m])


def _edges_m(groups: list[list[Gap]]) -> list[float]:
    return [edge_m for group in groups for edge_m in (group[0].port_m, max(gap.starboard_m for gap in group))]


def _ramming(gaps: set[Gap], stretches: np.ndarray, hulls: np.ndarray, offsets_m: Floats, in_band: Floats) -> Floats:
    """By stretch and band, the most that a unit share of the lane there adds to any obstacle's ramming, relatively."""
    weights = np.zeros((len(stretches), len(offsets_m)))
    for gap in (gap for gap in gaps if gap.port_m < offsets_m[-1] and gap.starboard_m > offsets_m[0]):
        is_in = (gap.port_m < offsets_m) & (offsets_m < gap.starboard_m)
        nearness = np.exp(-shapely.distance(stretches, hulls[gap.obstacle]) / _RAM_RANGE_M)
        weights = np.maximum(weights, np.outer(nearness, is_in) / (in_band[is_in].sum() + _RAMMING_FROM_OUTSIDE))
    return weights


def _errors(places_m: Floats, other_places_m: Floats, weights: Floats) -> Floats:
    return np.sum(weights * np.minimum(np.abs(places_m - other_places_m) / _ELSEWHERE_M, 1), axis=-1)


def _leading_choices(shares: Floats, places_m: Floats, weights: Floats, tolerance: float) -> dict[int, float]:
    """The choices that stand for all within the tolerance, each with the share of those that are most like it."""
    leaders, errors = [int(shares.argmax())], []
    while True:
        errors.append(shares * _errors(places_m, places_m[leaders[-1]], weights).max(axis=1))
        least = np.min(errors, axis=0)
        if least.sum() <= tolerance:
            return dict(zip(leaders, np.bincount(np.argmin(errors, axis=0), shares) / shares.sum(), strict=True))
        leaders.append(int(least.argmax()))


def _runs(places_m: Floats, weights: Floats, tolerance: float) -> list[tuple[int, int, int]]:
    """Runs of stretches: the first, the one after the last, and the one whose gaps serve for them all."""
    errors = np.array([_errors(kept_m, places_m, weights) for kept_m in places_m])
    runs, first = [], 0
    while first < len(places_m):
        worst = np.maximum.accumulate(errors[first:, first:], axis=1)
        count = int(np.flatnonzero((worst <= tolerance).any(axis=0))[-1]) + 1
        runs.append((first, first + count, first + int(worst[:, count - 1].argmin())))
        first += count
    return runs
