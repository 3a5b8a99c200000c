"""Ships as rectangles that sail blindly through a junction, and networks drawn in metres."""

from typing import NamedTuple

import numpy as np
import pyproj

_YEAR_S = 365.25 * 86400
_WGS84 = pyproj.Geod(ellps="WGS84")


class Stream(NamedTuple):
    course_deg: float
    ships_per_year: float
    speed_kn: float
    length_m: float
    beam_m: float


def simulated_candidates_per_year(one, other, pair_count=3000):
    """Steps pairs of ships through the junction, the second a little earlier or later, and counts those that touch."""
    window_s = 160.0
    delays_s = (np.arange(pair_count)[:, None] + 0.5) / pair_count * window_s - window_s / 2
    times_s = np.arange(-60, 60, 0.25)
    ahead, other_ahead = (np.exp(1j * np.radians(stream.course_deg)) for stream in (one, other))
    apart_m = (one.speed_kn * ahead * times_s - other.speed_kn * other_ahead * (times_s - delays_s)) * 1852 / 3600
    touch = np.ones(apart_m.shape, bool)
    # Two rectangles overlap unless the direction of one of their sides separates them.
    for axis in (ahead, 1j * ahead, other_ahead, 1j * other_ahead):
        reach_m = sum(
            abs((way / axis).real) * stream.length_m / 2 + abs((way / axis).imag) * stream.beam_m / 2
            for way, stream in ((ahead, one), (other_ahead, other))
        )
        touch &= np.abs((apart_m / axis).real) < reach_m
    assert not touch[[0, -1]].any(), "the window of delays is too short"
    return one.ships_per_year * other.ships_per_year * touch.any(axis=1).mean() * window_s / _YEAR_S


def placed(origin, east_m, north_m, turn_deg=0):
    """The longitude and latitude of a point of a drawing whose centre lies at `origin`."""
    return _WGS84.fwd(*origin, np.degrees(np.arctan2(east_m, north_m)) + turn_deg, np.hypot(east_m, north_m))[:2]
