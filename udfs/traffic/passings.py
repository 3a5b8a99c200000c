"""How two ships pass each other within one slot of the clock, from their runs."""

import math

import numpy as np

from searoom.udfs.geo.geodesy import lon_lat_of
from searoom.udfs.runtime.compiled import inlined, kernel
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.traffic.neighbours import PLACE, RUN_FROM, RUN_STEP, RUN_TO, VELOCITY, Sightings

Vector = tuple[float, float, float]
MEASURES = ("angle_deg", "relative_m_s", "step_s", "first_ahead_m", "first_abeam_m", "last_ahead_m", "last_abeam_m")
EQUALLY_NEAR_M = 1e-4
"""Ships are often nearest as one turns. The courses before the turn then count, and rounding does not choose."""
_FOUND = ("from_s", "to_s", "close_s", "steady_s", "time_s", "distance_m")
_FROM, _TO, _CLOSE, _STEADY, _TIME, _DISTANCE = range(len(_FOUND))
_WHICH = ("ship", "other_ship", "run", "other_run", "first_run", "first_other_run", "last_run", "last_other_run")
_SHIP, _NEAREST, _FIRST, _LAST = range(0, len(_WHICH), 2)


def follow_pairs(sightings: Sightings, pairs: Ints, distance_m: float, company_m_s: float) -> Table:
    """A spell for each pair that comes within the distance, with the runs on which it is nearest, begins and ends."""
    found, which = np.empty((len(pairs), len(_FOUND))), np.empty((len(pairs), len(_WHICH)), np.int64)
    limits = np.array([distance_m, company_m_s], np.float64)
    count = _follow(sightings.runs, sightings.starts, sightings.ships, pairs, limits, found, which)
    return dict(zip((*_FOUND, *_WHICH), (*found[:count].T, *which[:count].T), strict=True))


def described(spells: Table, runs: Floats) -> Table:
    """Those spells with their places and MEASURES in the place of their runs."""
    moments_s = np.array([spells[name] for name in ("time_s", "from_s", "to_s")])
    measures = np.empty((len(MEASURES) + 3, moments_s.shape[1]))
    _measure(runs, np.array([spells[name] for name in _WHICH[_NEAREST:]]), moments_s, measures)
    lon, lat = lon_lat_of(measures[len(MEASURES) :].T)
    found = {name: spells[name] for name in ("ship", "other_ship", *_FOUND)}
    return found | dict(zip(MEASURES, measures, strict=False)) | {"lon": lon, "lat": lat}


@inlined
def _state(runs: Floats, run: int, time_s: float) -> tuple[Vector, Vector]:
    """A ship's place at that time, and its velocity."""
    u, v, w = runs[run, VELOCITY], runs[run, VELOCITY + 1], runs[run, VELOCITY + 2]
    x_m, y_m, z_m, since_s = runs[run, PLACE], runs[run, PLACE + 1], runs[run, PLACE + 2], time_s - runs[run, RUN_FROM]
    return (x_m + u * since_s, y_m + v * since_s, z_m + w * since_s), (u, v, w)


@inlined
def _less(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inlined
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def _measure(runs: Floats, which: Ints, moments_s: Floats, measures: Floats) -> None:
    """Write the rows of MEASURES and the middle between the ships, from their runs when nearest, first and last."""
    for spell in range(moments_s.shape[1]):
        for moment in range(3):
            one, other = which[2 * moment, spell], which[2 * moment + 1, spell]
            here_m, ahead = _state(runs, one, moments_s[moment, spell])
            there_m, velocity = _state(runs, other, moments_s[moment, spell])
            if moment == 0:
                turn, closing = _cross(ahead, velocity), _less(velocity, ahead)
                measures[0, spell] = math.degrees(math.atan2(math.sqrt(_dot(turn, turn)), _dot(ahead, velocity)))
                measures[1, spell] = math.sqrt(_dot(closing, closing))
                measures[2, spell] = max(runs[one, RUN_STEP], runs[other, RUN_STEP])
                for axis in range(3):
                    measures[7 + axis, spell] = (here_m[axis] + there_m[axis]) / 2
            else:
                apart_m, abeam = _less(there_m, here_m), _cross(ahead, here_m)
                measures[1 + 2 * moment, spell] = _dot(apart_m, ahead) / math.sqrt(_dot(ahead, ahead))
                measures[2 + 2 * moment, spell] = _dot(apart_m, abeam) / math.sqrt(_dot(abeam, abeam))


@kernel
def _follow(runs: Floats, starts: Ints, ships: Ints, pairs: Ints, limits: Floats, found: Floats, which: Ints) -> int:
    """Write a row for each pair of sightings that comes within the distance, and count them."""
    count, within_m, company_m_s = 0, limits[0], limits[1]
    for pair in range(len(pairs)):
        mine, theirs = pairs[pair, 0], pairs[pair, 1]
        if ships[mine] == ships[theirs]:
            continue
        if ships[mine] > ships[theirs]:
            mine, theirs = theirs, mine
        one, other, least_m = starts[mine], starts[theirs], np.inf
        while one < starts[mine + 1] and other < starts[theirs + 1]:
            from_s = max(runs[one, RUN_FROM], runs[other, RUN_FROM])
            span_s = min(runs[one, RUN_TO], runs[other, RUN_TO]) - from_s
            here_m, velocity = _state(runs, one, from_s)
            there_m, other_velocity = _state(runs, other, from_s)
            p, w = _less(there_m, here_m), _less(other_velocity, velocity)
            pp, pw, ww = _dot(p, p), _dot(p, w), max(_dot(w, w), 1e-18)
            nearest_s = min(max(-pw / ww, 0.0), span_s)
            apart_m2 = max(pp + nearest_s * (2 * pw + nearest_s * ww), 0.0)
            if span_s > 0 and apart_m2 < within_m**2:
                root = math.sqrt(max(pw**2 - ww * (pp - within_m**2), 0.0))
                enter_s, leave_s = max((-pw - root) / ww, 0.0), min((-pw + root) / ww, span_s)
                if least_m == np.inf:
                    found[count, _FROM], found[count, _CLOSE], found[count, _STEADY] = from_s + enter_s, 0.0, 0.0
                    which[count, _SHIP], which[count, _SHIP + 1] = ships[mine], ships[theirs]
                    which[count, _FIRST], which[count, _FIRST + 1] = one, other
                if math.sqrt(apart_m2) < least_m - EQUALLY_NEAR_M:
                    least_m = math.sqrt(apart_m2)
                    found[count, _TIME], found[count, _DISTANCE] = from_s + nearest_s, least_m
                    which[count, _NEAREST], which[count, _NEAREST + 1] = one, other
                found[count, _TO] = from_s + leave_s
                found[count, _CLOSE] += leave_s - enter_s
                found[count, _STEADY] += (leave_s - enter_s) * (ww < company_m_s**2)
                which[count, _LAST], which[count, _LAST + 1] = one, other
            if runs[one, RUN_TO] < runs[other, RUN_TO]:
                one += 1
            else:
                other += 1
        count += least_m < np.inf
    return count
