"""Straight lines on the globe, each with its own axes: along it, and to starboard of it."""

import numpy as np

from searoom.udfs.geo.geodesy import earth_centred_m
from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.types import Floats

START, ALONG, STARBOARD, LENGTH, HALF_WIDTH = 0, 3, 6, 9, 10
"""The columns of a frame. The first three are earth-centred vectors, of three columns each."""


def line_frames(from_lon: Floats, from_lat: Floats, to_lon: Floats, to_lat: Floats, width_m: Floats) -> Floats:
    start_m, end_m = earth_centred_m(from_lon, from_lat), earth_centred_m(to_lon, to_lat)
    length_m = np.linalg.norm(end_m - start_m, axis=1)
    along = (end_m - start_m) / length_m[:, None]
    lon_rad, lat_rad = np.radians([from_lon, to_lon]), np.radians([from_lat, to_lat])
    up = np.stack([np.cos(lat_rad) * np.cos(lon_rad), np.cos(lat_rad) * np.sin(lon_rad), np.sin(lat_rad)], -1).sum(0)
    starboard = np.cross(along, up)
    starboard /= np.linalg.norm(starboard, axis=1, keepdims=True)
    return np.column_stack([start_m, along, starboard, length_m, width_m / 2])


@step
def place_in(frames: Floats, line: int, places_m: Floats, at: int) -> complex:
    """A place as distance along the line + i × offset to starboard. NaN on the far side of the globe. [m]"""
    along_m = offset_m = apart_m = 0.0
    for axis in range(3):
        from_start_m = places_m[at, axis] - frames[line, START + axis]
        along_m += from_start_m * frames[line, ALONG + axis]
        offset_m += from_start_m * frames[line, STARBOARD + axis]
        apart_m += abs(from_start_m)
    return complex(along_m, offset_m) if apart_m < 2 * frames[line, LENGTH] + 1e6 else complex(np.nan, np.nan)


@step
def heading_in(frames: Floats, line: int, others: Floats, other: int) -> complex:
    """The unit vector along another line, on the axes of this one."""
    along = across = 0.0
    for axis in range(3):
        along += others[other, ALONG + axis] * frames[line, ALONG + axis]
        across += others[other, ALONG + axis] * frames[line, STARBOARD + axis]
    return complex(along, across)


@step
def within(start: float, change: float, low: float, high: float) -> tuple[float, float]:
    """The part of a segment, as shares of it, over which a linear quantity lies between two bounds."""
    if change == 0:
        return (0.0, 1.0) if low <= start <= high else (1.0, 0.0)
    one, other = (low - start) / change, (high - start) / change
    return max(min(one, other), 0.0), min(max(one, other), 1.0)
