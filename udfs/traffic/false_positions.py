"""Positions that would make a ship sail miles which it never sailed: coarse, noisy and spoofed ones.

The limits are our assumptions.
"""

import numpy as np

from searoom.udfs.geo.geodesy import east_north_m
from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.types import Floats
from searoom.udfs.traffic.fixes import (
    COARSE,
    DUPLICATE,
    JUMP,
    LAT,
    LON,
    POSITION_NOISE_M,
    SPEED,
    SPOOFED,
    TIME,
    TWIN,
    Tracks,
    apart_m,
)
from searoom.udfs.units import M_S_PER_KN, ROUGH_M_PER_DEG

PRECISE_WITHIN_S = 600.0
STILL_BELOW_KN = 0.5
_GRIDS_DEG = (0.01, 1 / 600, 0.001)
"""Message 27 counts in tenths of a minute (ITU-R M.1371), and providers round to two or three decimals."""
_CELL_REACH_M_PER_DEG = 1.5 * ROUGH_M_PER_DEG

NOISE_WITHIN_M, LEAST_STILL_S, _STILL_M_S = 300.0, 900.0, 0.8 * STILL_BELOW_KN * M_S_PER_KN

SAME_PLACE_M = 500.0
FAST_KN = 25.0
MIN_LAPS, MAX_RADIUS_SPREAD, MIN_CIRCLING_KN = 2.0, 0.15, 2.0


@step
def settle_coarse(fixes: Floats, first: int, last: int, max_gap_s: float, tracks: Tracks) -> None:
    """Mark each coarse fix that has a precise one near in time as a duplicate. The others get a track_of of 0.

    A ship that says that it lies still, and whose rounded position moves by one step of the rounding, stays put.
    """
    near_s, track_of = min(PRECISE_WITHIN_S, max_gap_s / 3), tracks.track_of
    later_s = np.inf
    for fix in range(last - 1, first - 1, -1):
        later_s = later_s if fixes[COARSE, fix] else fixes[TIME, fix]
        track_of[fix - first] = DUPLICATE if fixes[COARSE, fix] and later_s - fixes[TIME, fix] <= near_s else 0
    earlier_s, previous = -np.inf, -1
    for fix in range(first, last):
        if not fixes[COARSE, fix]:
            earlier_s = fixes[TIME, fix]
        elif track_of[fix - first] or fixes[TIME, fix] - earlier_s <= near_s:
            track_of[fix - first] = DUPLICATE
            continue
        other = previous if previous >= 0 else min(fix + 1, last - 1)
        if fixes[SPEED, fix] < STILL_BELOW_KN and fixes[SPEED, other] < STILL_BELOW_KN:
            grid_deg = _grid_deg(fixes[LON, fix], fixes[LAT, fix])
            if grid_deg and apart_m(fixes, other, fix) <= grid_deg * _CELL_REACH_M_PER_DEG:
                fixes[LON, fix], fixes[LAT, fix] = fixes[LON, other], fixes[LAT, other]
        previous = fix


@step
def settle_noise(fixes: Floats, first: int, last: int, tracks: Tracks) -> None:
    """A ship that says that it lies still, and gets nowhere in a quarter of an hour, moves no faster than it says.

    Its position follows the reported one at a stationary ship's speed, so a swing at anchor is kept. A ship whose
    positions have a faster trend is left alone: its speed is missing, or in another unit.
    """
    start = first
    while start < last:
        if not fixes[SPEED, start] < STILL_BELOW_KN or tracks.track_of[start - first] == DUPLICATE:
            start += 1
            continue
        scale = np.cos(np.radians(fixes[LAT, start]))
        end, count, total_m = start + 1, 1, 0j
        total_s, total_s2, total_m_s = 0.0, 0.0, 0j
        while end < last and fixes[SPEED, end] < STILL_BELOW_KN:
            if tracks.track_of[end - first] != DUPLICATE:
                place_m = _offset_m(fixes, start, end, scale)
                if _square(count * place_m - total_m) > (count * NOISE_WITHIN_M) ** 2:
                    break
                count, total_m, since_s = count + 1, total_m + place_m, fixes[TIME, end] - fixes[TIME, start]
                total_s, total_s2, total_m_s = total_s + since_s, total_s2 + since_s**2, total_m_s + since_s * place_m
            end += 1
        # The slope of least squares, without its division.
        has_trend = _square(count * total_m_s - total_s * total_m) > (_STILL_M_S * (count * total_s2 - total_s**2)) ** 2
        is_still, previous = fixes[TIME, end - 1] - fixes[TIME, start] >= LEAST_STILL_S and not has_trend, start
        for fix in range(start + 1, end if is_still else start):
            if tracks.track_of[fix - first] == DUPLICATE:
                continue
            step_m = _offset_m(fixes, previous, fix, scale)
            most_m = _STILL_M_S * (fixes[TIME, fix] - fixes[TIME, previous])
            if _square(step_m) > most_m**2:
                step_deg = step_m * (most_m / np.sqrt(_square(step_m)) / ROUGH_M_PER_DEG)
                fixes[LON, fix] = fixes[LON, previous] + step_deg.real / scale
                fixes[LAT, fix] = fixes[LAT, previous] + step_deg.imag
            previous = fix
        start = end


@inlined
def _offset_m(fixes: Floats, one: int, other: int, scale: float) -> complex:
    """East and north, near enough for a ship that lies still. Across the antimeridian it is vast."""
    return ROUGH_M_PER_DEG * complex((fixes[LON, other] - fixes[LON, one]) * scale, fixes[LAT, other] - fixes[LAT, one])


@inlined
def _square(offset_m: complex) -> float:
    return offset_m.real**2 + offset_m.imag**2


@step
def _grid_deg(lon: float, lat: float) -> float:
    """The coarsest grid on which a position lies, or 0."""
    for grid_deg in _GRIDS_DEG:
        if (
            abs(lon - np.rint(lon / grid_deg) * grid_deg) < 6e-6
            and abs(lat - np.rint(lat / grid_deg) * grid_deg) < 6e-6
        ):
            return grid_deg
    return 0.0


@step
def _beside(first: int, last: int, fix: int, way: int, tracks: Tracks) -> int:
    """The nearest fix before (-1) or after (1) this one whose track still stands, or -1."""
    fix += way
    while first <= fix < last:
        track = tracks.track_of[fix - first]
        if track >= 0 and tracks.verdicts[track] != JUMP and tracks.verdicts[track] != SPOOFED:
            return fix
        fix += way
    return -1


@step
def _is_leap(fixes: Floats, one: int, other: int, max_speed_m_s: float) -> bool:
    if one < 0 or other < 0:
        return False
    return apart_m(fixes, one, other) > max_speed_m_s * (fixes[TIME, other] - fixes[TIME, one]) + POSITION_NOISE_M


@step
def _sailed_m(fixes: Floats, first: int, head: int, tracks: Tracks) -> float:
    at, sailed_m = head - first, 0.0
    while tracks.following[at] >= 0:
        sailed_m += apart_m(fixes, first + at, first + tracks.following[at])
        at = tracks.following[at]
    return sailed_m


@step
def mark_circles(fixes: Floats, first: int, last: int, track_count: int, max_speed_m_s: float, tracks: Tracks) -> None:
    """A track that laps a true circle is spoofed, if the ship leapt to it or from it, or laps it at a racer's speed."""
    for track in range(track_count):
        head, tail = tracks.heads[track], tracks.tails[track]
        if tracks.counts[track] < 4 * MIN_LAPS:
            continue
        is_suspect = (
            fixes[SPEED, head] > FAST_KN
            or _is_leap(fixes, _beside(first, last, head, -1, tracks), head, max_speed_m_s)
            or _is_leap(fixes, tail, _beside(first, last, tail, 1, tracks), max_speed_m_s)
        )
        if is_suspect and _laps_a_circle(fixes, first, track, tracks):
            tracks.verdicts[track] = SPOOFED


@step
def _laps_a_circle(fixes: Floats, first: int, track: int, tracks: Tracks) -> bool:
    head, count = tracks.heads[track], tracks.counts[track]
    centre, last_ray = 0j, 0j
    radius_m = radius_square_m2 = turned_rad = 0.0
    for is_centred in (False, True):
        at = head - first
        while at >= 0:
            east_m, north_m = east_north_m(
                fixes[LON, head], fixes[LAT, head], fixes[LON, first + at], fixes[LAT, first + at]
            )
            if is_centred:
                ray = complex(east_m, north_m) - centre
                turn = ray * last_ray.conjugate()
                turned_rad += np.arctan2(turn.imag, turn.real) if turn else 0.0
                radius_m += abs(ray) / count
                radius_square_m2 += abs(ray) ** 2 / count
                last_ray = ray
            else:
                centre += complex(east_m / count, north_m / count)
            at = tracks.following[at]
    duration_s = fixes[TIME, tracks.tails[track]] - fixes[TIME, head]
    return (
        abs(turned_rad) >= MIN_LAPS * 2 * np.pi
        and radius_square_m2 - radius_m**2 <= (MAX_RADIUS_SPREAD * radius_m) ** 2
        and abs(turned_rad) * radius_m > MIN_CIRCLING_KN * M_S_PER_KN * duration_s
    )


@step
def mark_excursions(
    fixes: Floats, first: int, last: int, track_count: int, max_speed_m_s: float, tracks: Tracks
) -> None:
    """Judge each track that a ship leapt to.

    It is spoofed if the ship was heard nowhere else meanwhile, leapt back, and did nothing there that a second ship on
    a voyage would. Otherwise it is a twin, which counts and is warned of.
    """
    for track in range(track_count):
        head, tail = tracks.heads[track], tracks.tails[track]
        if tracks.verdicts[track] in (JUMP, SPOOFED):
            continue
        before, after = _beside(first, last, head, -1, tracks), _beside(first, last, tail, 1, tracks)
        if not _is_leap(fixes, before, head, max_speed_m_s):
            continue
        tracks.verdicts[track] = TWIN
        if _is_leap(fixes, tail, after, max_speed_m_s) and not _is_leap(fixes, before, after, max_speed_m_s):
            tracks.verdicts[track] = _excursion(fixes, first, track, before, after, tracks)


@step
def _excursion(fixes: Floats, first: int, track: int, before: int, after: int, tracks: Tracks) -> int:
    head, tail = tracks.heads[track], tracks.tails[track]
    left, regained = tracks.track_of[before - first], tracks.track_of[after - first]
    for fix in range(head, tail):
        if tracks.track_of[fix - first] == left or tracks.track_of[fix - first] == regained:
            return TWIN
    duration_s, sailed_m = fixes[TIME, tail] - fixes[TIME, head], _sailed_m(fixes, first, head, tracks)
    elsewhere_s = fixes[TIME, before] - fixes[TIME, tracks.heads[left]]
    elsewhere_s += fixes[TIME, tracks.tails[regained]] - fixes[TIME, after]
    is_no_voyage = (
        apart_m(fixes, head, tail) < max(sailed_m / 2, SAME_PLACE_M)
        or sailed_m > FAST_KN * M_S_PER_KN * duration_s
        or apart_m(fixes, before, after) < SAME_PLACE_M
    )
    return SPOOFED if is_no_voyage and duration_s <= 2 * elsewhere_s else TWIN
