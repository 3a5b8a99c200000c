"""The draught of each voyage, from the draughts that a ship reports."""

from itertools import pairwise

import numpy as np
import pyarrow as pa

from searoom.udfs.runtime.lists import as_lists, flat_columns
from searoom.udfs.runtime.records import run_starts
from searoom.udfs.runtime.types import Floats, Ints

VOYAGES = {"first_s": "double", "last_s": "double", "draught_m": "double"}
STRAY_WITHIN_S = 3600.0
"""A lone report is a stray if better attested ones contradict it within this time. Our assumption."""
_SHIP_APART_S = 1e10


def voyage_draughts(reports: pa.Array) -> pa.Array:
    """For each list of reports (time_s, draught_m), its runs of one draught in order of time, without strays."""
    starts, columns = flat_columns(reports, ("time_s", "draught_m"))
    voyages = [_voyages(columns[:, first:last]) for first, last in pairwise(starts)]
    return as_lists(np.cumsum([0, *map(len, voyages)]), np.concatenate([np.empty((0, 3)), *voyages]), VOYAGES)


def _voyages(reports: Floats) -> Floats:
    if reports.shape[1] < 2:
        return reports[[0, 0, 1]].T
    # A report that was received twice is still one.
    distinct = np.unique(reports[0] + 1j * reports[1])
    time_s, draught_m = distinct.real, distinct.imag
    counts = np.diff(run_starts(draught_m))
    run_count = np.repeat(counts, counts)
    is_near = np.diff(time_s) <= STRAY_WITHIN_S
    is_contradicted = np.r_[False, is_near & (run_count[:-1] > 1)] | np.r_[is_near & (run_count[1:] > 1), False]
    is_contradicted[1:-1] |= (draught_m[:-2] == draught_m[2:]) & is_near[:-1] & is_near[1:]
    # Between two well attested runs of one draught it is a stray however seldom the ship is heard.
    is_contradicted[1:-1] |= (draught_m[:-2] == draught_m[2:]) & (run_count[:-2] > 1) & (run_count[2:] > 1)
    kept = ~(is_contradicted & (run_count == 1))
    time_s, draught_m = time_s[kept], draught_m[kept]
    bounds = run_starts(draught_m)
    return np.column_stack([time_s[bounds[:-1]], time_s[bounds[1:] - 1], draught_m[bounds[:-1]]])


def draught_at_points(starts: Ints, tracks: Floats, times_s: Floats, voyage_starts: Ints, voyages: Floats) -> Floats:
    """The draught at each point of each ship's tracks, or NaN. [m]

    A draught holds until another is reported. One that is first reported on a new track holds from that track's start.
    """
    ship = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    first_s, last_s, draught_m = np.append(voyages, np.full((3, 1), np.nan), axis=1)
    counts = np.diff(voyage_starts)
    voyage = np.where(counts > 0, voyage_starts[:-1], -1)[ship]

    changing = np.flatnonzero(counts[ship] > 1)
    ship, times_s = ship[changing], times_s[changing]
    keys = np.repeat(np.arange(len(counts)), counts) * _SHIP_APART_S + first_s[:-1]
    latest = np.maximum(np.searchsorted(keys, ship * _SHIP_APART_S + times_s, "right") - 1, voyage_starts[ship])
    following = np.minimum(latest + 1, voyage_starts[ship + 1] - 1)
    bounds = run_starts(ship, tracks[changing])
    track_start_s, track_end_s = (np.repeat(times_s[at], np.diff(bounds)) for at in (bounds[:-1], bounds[1:] - 1))
    is_new_voyage = (last_s[latest] < track_start_s) & (first_s[following] <= track_end_s)
    voyage[changing] = np.where(is_new_voyage, following, latest)
    return draught_m[voyage]
