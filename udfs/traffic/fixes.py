"""What the steps that clean one ship's positions share."""

from typing import NamedTuple

import numpy as np

from searoom.udfs.geo.geodesy import east_north_m
from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.types import Floats, Ints

FIX_FIELDS = ("time_s", "lon", "lat", "speed_kn", "file_no", "line", "is_coarse", "heading_deg", "status_no")
TIME, LON, LAT, SPEED, FILE, LINE, COARSE, HEADING, STATUS = range(len(FIX_FIELDS))
DUPLICATE, JUMP, TWIN, SPOOFED = -1, -2, -3, -4
SECONDS_PER_DAY = 86_400.0

POSITION_NOISE_M = 60.0
"""Receivers' clocks differ by a second or two, which over a short step would pass for a great speed."""


class Tracks(NamedTuple):
    """Working space for one ship. Places in `track_of`, `following` and `spare` count from its first fix."""

    track_of: Ints
    """By fix: its track, or why it has none."""
    following: Ints
    """By fix: the place of the next on its track, or -1."""
    spare: Ints
    heads: Ints
    """By track, as are the rest: its first fix."""
    tails: Ints
    counts: Ints
    verdicts: Ints
    open_tracks: Ints


@step
def apart_m(fixes: Floats, one: int, other: int) -> float:
    east_m, north_m = east_north_m(fixes[LON, one], fixes[LAT, one], fixes[LON, other], fixes[LAT, other])
    return float(np.sqrt(east_m**2 + north_m**2))


@inlined
def is_in_box(lon: float, lat: float, box: Floats) -> bool:
    """`box` has west, south, span and north, which are NaN where a study has no area."""
    east_deg = lon - box[0]
    return np.isnan(box[0]) or (box[1] <= lat <= box[3] and east_deg - 360 * np.floor(east_deg / 360) <= box[2])
