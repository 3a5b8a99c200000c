"""What one ship did on one day besides sailing: where it lay still, and when it moved as a ship adrift does.

Spells end with the day's points. SQL joins them across midnight, and judges how long they were.
"""

from typing import Any

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.geodesy import east_north_m
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.lists import as_lists
from searoom.udfs.runtime.room import room
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.fixes import (
    LAT,
    LON,
    POSITION_NOISE_M,
    SECONDS_PER_DAY,
    SPEED,
    STATUS,
    TIME,
    apart_m,
    is_in_box,
)
from searoom.udfs.units import M_S_PER_KN

POINT_FIELDS = ("track_no", "time_s", "lon", "lat", "heading_deg", "status_no")
_TRACK, _TIME, _LON, _LAT, _HEADING, _STATUS = range(len(POINT_FIELDS))
OTHER, AT_ANCHOR, MOORED, AGROUND, FISHING = range(5)
STATUSES = ("at_anchor", "moored", "aground", "fishing")
"""The values of status_no, and the lake's words for those after the first, as in the macro `statuses`."""

_STAY = {
    **dict.fromkeys(("from_s", "to_s", "lon", "lat"), "double"),
    "radius_m": "float",
    "spread_m": "float",
    "status_no": "integer",
    "starts_track": "boolean",
    "ends_track": "boolean",
    "stretch_m2": "float",
    "covariance_m2": "float",
}
GLIMPSES = _STAY
_ADRIFT = {
    **dict.fromkeys(("from_s", "to_s", "from_lon", "from_lat", "to_lon", "to_lat"), "double"),
    "heading_deg": "float",
    "drifted_m": "float",
    "track_left_s": "float",
    "is_in_area": "boolean",
}
SPELLS = {"stops": _STAY, "stays": _STAY, "adrift": _ADRIFT, "watches": {"watched_s": "double", "watched_m": "double"}}

# Our assumptions. A stop is narrow enough to tell one turbine from the next, and a stay holds a swinging ship.
STOP_RADIUS_M, STAY_RADIUS_M = 75.0, 500.0
SHORTEST_STAY_S = 300.0
FASTEST_STAY_M_S = 2 * M_S_PER_KN

# After the Australian Maritime Safety Authority's "risky" and the Danish Maritime Authority's "AisAbnormal".
SLOWEST_DRIFT_M_S, FASTEST_DRIFT_M_S = 0.25 * M_S_PER_KN, 5 * M_S_PER_KN
LEAST_LEEWAY_DEG = 45.0
BASELINE_M, BASELINE_S = 100.0, 600.0
"""A slow ship's course and speed are taken over this much of its track, or noise would pass for them."""
UNDER_POWER_M_S, FAULTY_S, FAULTY_SHARE = 8 * M_S_PER_KN, 600.0, 0.2
"""No ship goes this fast sideways. A heading that says so for this long, and for this share of the time at such
speeds, is stuck or reversed. Our assumptions."""


def find_spells(starts: Ints, points: Floats, day_s: Floats, box: Floats) -> list[pa.Array]:
    """The lists of SPELLS for each ship. `points` has a row of POINT_FIELDS for each point of its tracks."""
    outputs = tuple(room(np.float64, starts[-1], len(fields)) for fields in SPELLS.values())
    ends = np.zeros((len(outputs), len(starts)), np.int64)
    _find_all(starts, points, day_s, box, outputs, ends, np.empty(starts[-1], complex), np.empty((2, 4)))
    return [as_lists(*parts) for parts in zip(ends, outputs, SPELLS.values(), strict=True)]


@step
def note_glimpse(fixes: Floats, first: int, at: int, following: Ints, day_s: float, rows: Floats, count: int) -> int:
    """Write the track that starts at a place as a stay, if it is slow and its part of the day is too short for one.

    A ship at anchor reports every three minutes, so a distant receiver may hear no more of it than single positions.
    """
    while at >= 0 and fixes[TIME, first + at] < day_s:
        at = following[at]
    if at < 0 or fixes[TIME, first + at] >= day_s + SECONDS_PER_DAY:
        return count
    head = tail = first + at
    while following[tail - first] >= 0 and fixes[TIME, tail] < day_s + SECONDS_PER_DAY:
        tail = first + following[tail - first]
        if fixes[TIME, tail] - fixes[TIME, head] >= SHORTEST_STAY_S:
            return count
    most_m = max(FASTEST_STAY_M_S * (fixes[TIME, tail] - fixes[TIME, head]), POSITION_NOISE_M)
    if fixes[SPEED, head] * M_S_PER_KN > FASTEST_STAY_M_S or apart_m(fixes, head, tail) > most_m:
        return count
    for column in range(rows.shape[1]):
        rows[count, column] = 0
    rows[count, 0], rows[count, 1] = fixes[TIME, head], fixes[TIME, tail]
    rows[count, 2], rows[count, 3] = fixes[LON, head], fixes[LAT, head]
    rows[count, 6] = OTHER if np.isnan(fixes[STATUS, head]) else fixes[STATUS, head]
    rows[count, 7], rows[count, 8] = True, fixes[TIME, tail] < day_s + SECONDS_PER_DAY
    return count + 1


@step
def _widest_m(place_m: complex, bounds_m: Floats) -> float:
    """Take a place into the bounds along four directions, and give their widest span."""
    widest_m, slant = 0.0, np.sqrt(0.5)
    east_m, north_m = place_m.real, place_m.imag
    for way, along_m in enumerate((east_m, north_m, (east_m + north_m) * slant, (east_m - north_m) * slant)):
        bounds_m[0, way], bounds_m[1, way] = min(bounds_m[0, way], along_m), max(bounds_m[1, way], along_m)
        widest_m = max(widest_m, bounds_m[1, way] - bounds_m[0, way])
    return widest_m


@step
def _square(place_m: complex) -> float:
    return place_m.real**2 + place_m.imag**2


@step
def _is_slow(points: Floats, places_m: Any, at: int) -> bool:
    most_m = max(FASTEST_STAY_M_S * (points[at + 1, _TIME] - points[at, _TIME]), POSITION_NOISE_M)
    return _square(places_m[at + 1] - places_m[at]) <= most_m**2


@step
def _note_stays(
    points: Floats,
    places_m: Any,
    head: int,
    tail: int,
    day_s: float,
    radius_m: float,
    bounds_m: Floats,
    rows: Floats,
    count: int,
) -> int:
    """Write the spells of one track in which the ship was slow, kept its status and stayed within the radius."""
    first = head
    while first < tail:
        if not _is_slow(points, places_m, first):
            first += 1
            continue
        for way in range(4):
            bounds_m[0, way] = bounds_m[1, way] = 0.0
        last, span_m, of_lon, of_lat, of_place, of_square, of_axis = first, 0.0, 0.0, 0.0, 0j, 0.0, 0j
        while last < tail and points[last, _STATUS] == points[first, _STATUS] and _is_slow(points, places_m, last):
            here_m, next_m = places_m[last] - places_m[first], places_m[last + 1] - places_m[first]
            wider_m = _widest_m(next_m, bounds_m)
            if wider_m > 2 * radius_m:
                break
            half_s = (points[last + 1, _TIME] - points[last, _TIME]) / 2
            for at in range(last, last + 2):
                east_deg = points[at, _LON] - points[first, _LON]
                of_lon += half_s * (east_deg - 360 * np.rint(east_deg / 360))
                of_lat += half_s * points[at, _LAT]
            of_place += half_s * (here_m + next_m)
            of_square += half_s * (_square(here_m) + _square(next_m))
            of_axis += half_s * (here_m * here_m + next_m * next_m)
            last, span_m = last + 1, wider_m
        duration_s = points[last, _TIME] - points[first, _TIME]
        if duration_s >= SHORTEST_STAY_S:
            rows[count, 0], rows[count, 1] = points[first, _TIME], points[last, _TIME]
            rows[count, 2] = (points[first, _LON] + of_lon / duration_s + 180) % 360 - 180
            rows[count, 3], rows[count, 4] = of_lat / duration_s, span_m / 2
            rows[count, 5] = np.sqrt(abs(of_square / duration_s - _square(of_place) / duration_s**2))
            rows[count, 6], rows[count, 7] = points[first, _STATUS], first == head
            rows[count, 8] = last == tail and points[tail, _TIME] < day_s + SECONDS_PER_DAY
            # The mean of (x + iy)² is xx - yy + 2i xy.
            axis_m2 = (of_axis - of_place * of_place * (1 / duration_s)) * (1 / duration_s)
            rows[count, 9], rows[count, 10] = axis_m2.real, axis_m2.imag / 2
            count += 1
        first = max(last, first + 1)
    return count


@step
def _velocity_m_s(points: Floats, places_m: Any, at: int, head: int, tail: int) -> complex:
    """Of the segment from a point, as east + i north. A long step beside it is a ship under way, and is left out."""
    first, last, least_m2 = at, at + 1, BASELINE_M**2
    is_enough = _square(places_m[last] - places_m[first]) >= least_m2
    while not is_enough and points[last, _TIME] - points[first, _TIME] < BASELINE_S:
        # Judged before it widens once more, or it would stop just where noise has lengthened it.
        count, is_enough = last - first, _square(places_m[last] - places_m[first]) >= least_m2
        if first > head and _square(places_m[first] - places_m[first - 1]) < least_m2:
            first -= 1
        if last < tail and _square(places_m[last + 1] - places_m[last]) < least_m2:
            last += 1
        if last - first == count:
            break
    return (places_m[last] - places_m[first]) * (1 / (points[last, _TIME] - points[first, _TIME]))


@step
def _note_adrift(
    points: Floats,
    places_m: Any,
    head: int,
    tail: int,
    day_s: float,
    box: Floats,
    watches: Floats,
    watch: int,
    rows: Floats,
    count: int,
) -> int:
    """Write one track's segments that look adrift, and add to `watches` all those in the area that could have.

    A track with a faulty heading gives neither.
    """
    first_count, watched_s, watched_m, fast_s, sideways_s = count, 0.0, 0.0, 0.0, 0.0
    for at in range(head, tail):
        heading_deg, next_deg = points[at, _HEADING], points[at + 1, _HEADING]
        if points[at, _STATUS] != OTHER or (np.isnan(heading_deg) and np.isnan(next_deg)):
            continue
        velocity = _velocity_m_s(points, places_m, at, head, tail)
        speed_m_s, duration_s = np.sqrt(_square(velocity)), points[at + 1, _TIME] - points[at, _TIME]
        if speed_m_s < SLOWEST_DRIFT_M_S:
            continue
        lon, lat = points[at, _LON], points[at, _LAT]
        is_in_area = is_in_box(lon, lat, box)
        watched_s += duration_s * is_in_area
        watched_m += duration_s * is_in_area * speed_m_s
        if np.isnan(heading_deg):
            heading_deg = next_deg
        elif not np.isnan(next_deg):
            heading_deg += ((next_deg - heading_deg + 180) % 360 - 180) / 2
        ahead_m_s = velocity.real * np.sin(np.radians(heading_deg)) + velocity.imag * np.cos(np.radians(heading_deg))
        is_sideways = ahead_m_s <= speed_m_s * np.cos(np.radians(LEAST_LEEWAY_DEG))
        if speed_m_s >= UNDER_POWER_M_S:
            fast_s, sideways_s = fast_s + duration_s, sideways_s + duration_s * is_sideways
        if is_sideways and speed_m_s <= FASTEST_DRIFT_M_S:
            rows[count, 0], rows[count, 1] = points[at, _TIME], points[at + 1, _TIME]
            rows[count, 2], rows[count, 3] = lon, lat
            rows[count, 4], rows[count, 5] = points[at + 1, _LON], points[at + 1, _LAT]
            rows[count, 6], rows[count, 7] = heading_deg % 360, speed_m_s * duration_s
            has_ended = points[tail, _TIME] < day_s + SECONDS_PER_DAY
            rows[count, 8] = points[tail, _TIME] - points[at + 1, _TIME] if has_ended else np.nan
            rows[count, 9] = is_in_area
            count += 1
    if sideways_s >= max(FAULTY_S, FAULTY_SHARE * fast_s):
        return first_count
    watches[watch, 0] += watched_s
    watches[watch, 1] += watched_m
    return count


@kernel
def _find_all(
    starts: Ints,
    points: Floats,
    days_s: Floats,
    box: Floats,
    outputs: tuple[Floats, ...],
    ends: Ints,
    places_m: Any,
    bounds_m: Floats,
) -> None:
    """`places_m` gets each point's place from its track's first. A point with no status gets the one before."""
    stops, stays, adrift, watches = outputs
    # Not a plain 0, for which numba would compile each step a second time.
    stop_count: Any = np.int64(0)
    stay_count = adrift_count = watch = stop_count
    for ship in range(len(starts) - 1):
        head, day_s = starts[ship], days_s[ship]
        if head < starts[ship + 1]:
            watches[watch, 0] = watches[watch, 1] = 0.0
        while head < starts[ship + 1]:
            tail, places_m[head] = head, 0j
            if np.isnan(points[head, _STATUS]):
                points[head, _STATUS] = OTHER
            while tail + 1 < starts[ship + 1] and points[tail + 1, _TRACK] == points[head, _TRACK]:
                east_m, north_m = east_north_m(
                    points[tail, _LON], points[tail, _LAT], points[tail + 1, _LON], points[tail + 1, _LAT]
                )
                places_m[tail + 1] = places_m[tail] + complex(east_m, north_m)
                if np.isnan(points[tail + 1, _STATUS]):
                    points[tail + 1, _STATUS] = points[tail, _STATUS]
                tail += 1
            stop_count = _note_stays(points, places_m, head, tail, day_s, STOP_RADIUS_M, bounds_m, stops, stop_count)
            stay_count = _note_stays(points, places_m, head, tail, day_s, STAY_RADIUS_M, bounds_m, stays, stay_count)
            adrift_count = _note_adrift(points, places_m, head, tail, day_s, box, watches, watch, adrift, adrift_count)
            head = tail + 1
        watch += starts[ship] < starts[ship + 1]
        ends[0, ship + 1], ends[1, ship + 1] = stop_count, stay_count
        ends[2, ship + 1], ends[3, ship + 1] = adrift_count, watch
