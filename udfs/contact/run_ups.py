"""How far a strip's ships have come in a straight line.

The geometric model counts passages, so what stops a ship anywhere on a straight run shields all that lies behind it.
That must hold wherever the run is cut into strips.
"""

import numpy as np

from searoom.udfs.contact.sources import Sources
from searoom.udfs.geo.nearest import point_tree
from searoom.udfs.runtime.types import Floats, Ints

_JOINT_M = 5.0
"""Ends this near are one point, and lanes this alike are one lane."""
_STRAIGHT_RAD = 0.01
_SAME_SHARE = 0.05
"""Two strips carry the same ships if their numbers and their lanes differ by no more than this."""


def with_run_ups(sources: Sources) -> Sources:
    """The strips must run the way that their ships do."""
    strips = sources.strips.copy()
    start, ahead = strips["x_m"] + 1j * strips["y_m"], strips["east"] + 1j * strips["north"]
    feeders = _feeders(sources, start, ahead)
    own = np.flatnonzero(feeders >= 0)
    earlier = feeders[own]
    while len(own):
        behind = (start[own] - start[earlier]) / ahead[own]
        is_in_line = (behind.real > strips["run_up_m"][own]) & (
            abs(behind.imag) < _STRAIGHT_RAD * behind.real + _JOINT_M
        )
        strips["run_up_m"][own[is_in_line]] = behind.real[is_in_line]
        goes_on = is_in_line & (feeders[earlier] >= 0)
        own, earlier = own[goes_on], feeders[earlier[goes_on]]
    return sources._replace(strips=strips)


def _feeders(sources: Sources, start: np.ndarray, ahead: np.ndarray) -> Ints:
    """For each strip, the one from which all its ships sail straight on, or -1."""
    strips, streams = sources.strips, sources.streams
    weight = streams["object_weight"] + streams["shoal_weight"]

    def total(values: Floats | float) -> Floats:
        return np.add.reduceat(weight * values, strips["first_stream"])

    ships, straight_on = np.maximum(total(1.0), np.finfo(float).tiny), total(1 - streams["turn_share"])
    mean_m, sd_m = total(streams["mean_m"]) / ships, total(streams["sd_m"]) / ships
    ends, starts = (
        point_tree(np.column_stack([at.real, at.imag])) for at in (start + ahead * strips["length_m"], start)
    )
    pairs = ends.sparse_distance_matrix(starts, _JOINT_M, output_type="ndarray")
    before, after = pairs["i"], pairs["j"]
    slack_m = _JOINT_M + _SAME_SHARE * sd_m[after]
    feeds = (
        (before != after)
        & (abs(ahead[before] - ahead[after]) < 2 * _STRAIGHT_RAD)
        & (straight_on[before] >= (1 - _SAME_SHARE) * ships[after])
        & (abs(mean_m[before] - mean_m[after]) < slack_m)
        & (abs(sd_m[before] - sd_m[after]) < slack_m)
    )
    feeders = np.full(len(strips), -1)
    np.maximum.at(feeders, after[feeds], before[feeds])
    return feeders
