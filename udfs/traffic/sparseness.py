"""How far a ship may have been from the straight line between two positions that lie far apart."""

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.bends import SPARSE_M, SPARSE_S, TIME, TRACK

NOT_SPARSE = -1.0


def hidden_bows(starts: Ints, points: Floats, places_m: Floats, is_added: NDArray[np.bool_]) -> Floats:
    """For the segment that starts at each point, the mean distance from it to the ship's way, or NOT_SPARSE. [m]

    c θ / 12, the mean height of a flat arc over its chord c, where θ is the mean of the track's turns at the chord's
    two ends. The turn at an added point is explained by the links, and counts as none.
    """
    is_segment = np.append(np.diff(points[TRACK]) == 0, False)
    is_segment[starts[1:] - 1] = False
    bows_m = np.full(len(is_segment), NOT_SPARSE)
    at = np.flatnonzero(is_segment[:-1] & (np.diff(points[TIME]) > SPARSE_S))
    at = at[np.linalg.norm(places_m[at + 1] - places_m[at], axis=1) > SPARSE_M]

    def turn_rad(point: Ints) -> Floats:
        before_m = places_m[point] - places_m[point - 1]
        after_m = places_m[np.minimum(point + 1, len(places_m) - 1)] - places_m[point]
        angle_rad = np.arctan2(np.linalg.norm(np.cross(before_m, after_m), axis=1), (before_m * after_m).sum(axis=1))
        return np.where(is_segment[point - 1] & is_segment[point] & ~is_added[point], angle_rad, 0)

    bows_m[at] = np.linalg.norm(places_m[at + 1] - places_m[at], axis=1) * (turn_rad(at) + turn_rad(at + 1)) / 24
    return bows_m
