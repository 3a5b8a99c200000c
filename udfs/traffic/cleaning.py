"""One ship's positions of one day, as tracks: without duplicates and jumps, and apart where two ships share an id."""

from typing import Any

import numpy as np
import pyarrow as pa

from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.lists import as_lists
from searoom.udfs.runtime.room import room
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.false_positions import mark_circles, mark_excursions, settle_coarse, settle_noise
from searoom.udfs.traffic.fixes import (
    DUPLICATE,
    FILE,
    HEADING,
    JUMP,
    LAT,
    LINE,
    LON,
    POSITION_NOISE_M,
    SECONDS_PER_DAY,
    SPEED,
    SPOOFED,
    STATUS,
    TIME,
    TWIN,
    Tracks,
    apart_m,
    is_in_box,
)
from searoom.udfs.traffic.reception import HOURS, RUNS, note_hours, note_runs
from searoom.udfs.traffic.spells import GLIMPSES, POINT_FIELDS, SPELLS, find_spells, note_glimpse
from searoom.udfs.traffic.spikes import drop_spikes
from searoom.udfs.traffic.time_order import sort_by_time
from searoom.udfs.units import M_S_PER_KN

_POINTS = {"track_no": "integer", "time_s": "double", "lon": "double", "lat": "double"}
_JUMPS = {"file_no": "integer", "line": "bigint"}
_TALLIES = {
    "file_no": "integer",
    "kept_count": "bigint",
    "duplicate_count": "bigint",
    "jump_count": "bigint",
    "reported_m": "double",
    "sailed_m": "double",
    "spoofed_count": "bigint",
    "twin_count": "bigint",
}
_RESULTS = {"points": _POINTS, "jumps": _JUMPS, "tallies": _TALLIES, "hours": HOURS, "runs": RUNS, "glimpses": GLIMPSES}
CLEANED = _RESULTS | SPELLS
RULES = ("max_gap_s", "max_speed_m_s", "thin_s", "day_start_s")

CLOCK_ERROR_S = 120.0
"""Times may be rounded to the minute, or come from a provider whose clock is late. A position that this would
explain is no second ship: it is a duplicate, or in the outer two thirds of that reach a jump."""
MAX_JUMP_RUN = 4
"""So few positions beside a track more than twice as long are jumps, and more are a second ship."""
MAX_OPEN_TRACKS = 16
MIN_COMPARED_M_S = 1.0


def clean_tracks(starts: Ints, fixes: Floats, rules: Floats, box: Floats) -> pa.StructArray:
    """For each ship, the lists of CLEANED: the points of its day's segments, its jumps, tallies by file, when it was
    heard, and its spells (see spells.py).

    `fixes` has a row for each of FIX_FIELDS, and is changed. A ship's lie between two `starts`, in any order, and
    include the hours around the day. Those hours are counted on their own day. `rules` has a row for each of RULES and
    a column for each ship, and `box` is the area's west, south, span and north.
    """
    sort_by_time(starts, fixes)
    # Only the spells need a point's heading and status, so those are not stored.
    widths = map(len, {**_RESULTS, "points": POINT_FIELDS}.values())
    outputs = tuple(room(np.float64, fixes.shape[1], width) for width in widths)
    ends = np.zeros((len(outputs), len(starts)), np.int64)
    scratch = Tracks(*np.empty((len(Tracks._fields), np.diff(starts).max(initial=MAX_OPEN_TRACKS)), np.int64))
    _clean_all(starts, fixes, rules, box, outputs, ends, scratch)
    lists = [as_lists(*parts) for parts in zip(ends, outputs, _RESULTS.values(), strict=True)]
    lists += find_spells(ends[0], outputs[0], rules[3], box)
    return pa.StructArray.from_arrays(lists, list(CLEANED))


@step
def _join_tracks(fixes: Floats, first: int, last: int, max_gap_s: float, max_speed_m_s: float, scratch: Tracks) -> int:
    """Give each fix its track, and count the tracks. A fix is compared with the last one of each open track."""
    track_of, following, _, heads, tails, counts, verdicts, open_tracks = scratch
    track_count: Any = np.int64(0)
    for fix in range(first, last):
        best, best_rank, nearest_m, stalest, following[fix - first] = -1, np.inf, np.inf, 0, -1
        if track_of[fix - first] == DUPLICATE:
            continue
        for slot in range(min(track_count, MAX_OPEN_TRACKS)):
            track = open_tracks[slot]
            tail = tails[track]
            if tail < tails[open_tracks[stalest]]:
                stalest = slot
            step_s = fixes[TIME, fix] - fixes[TIME, tail]
            if step_s > max_gap_s:
                continue
            step_m = apart_m(fixes, tail, fix)
            # A lone position may be a jump, so a track that has proved itself has the first claim.
            rank = step_m if counts[track] == 1 else step_m / 10
            if step_m <= max_speed_m_s * step_s + POSITION_NOISE_M and rank < best_rank:
                best, best_rank = track, rank
            nearest_m = min(nearest_m, step_m - max_speed_m_s * step_s)
        if best >= 0 and fixes[TIME, fix] == fixes[TIME, tails[best]]:
            track_of[fix - first] = DUPLICATE
            continue
        if best < 0 and nearest_m <= max_speed_m_s * CLOCK_ERROR_S:
            track_of[fix - first] = DUPLICATE if nearest_m <= max_speed_m_s * CLOCK_ERROR_S / 3 else JUMP
            continue
        if best < 0:
            best = track_count
            open_tracks[track_count if track_count < MAX_OPEN_TRACKS else stalest] = best
            heads[best], counts[best], verdicts[best] = fix, 0, 0
            track_count += 1
        else:
            following[tails[best] - first] = fix - first
        track_of[fix - first], tails[best] = best, fix
        counts[best] += 1
    return track_count


@step
def _judge_tracks(
    fixes: Floats, first: int, last: int, track_count: int, max_gap_s: float, max_speed_m_s: float, scratch: Tracks
) -> None:
    """Take their track from the fixes of jumps and of spoofed tracks, and mark the tracks of a second ship."""
    track_of, _, _, heads, tails, counts, verdicts, _ = scratch
    mark_circles(fixes, first, last, track_count, max_speed_m_s, scratch)
    for track in range(track_count):
        for other in range(track_count):
            if verdicts[track] == SPOOFED or verdicts[other] == SPOOFED:
                continue
            apart_s = max(
                fixes[TIME, heads[other]] - fixes[TIME, tails[track]],
                fixes[TIME, heads[track]] - fixes[TIME, tails[other]],
            )
            if counts[track] <= MAX_JUMP_RUN and counts[other] >= 2 * counts[track] and apart_s <= max_gap_s:
                verdicts[track] = JUMP
                break
            if other < track and counts[other] > MAX_JUMP_RUN and apart_s < 0:
                verdicts[track] = TWIN
    mark_excursions(fixes, first, last, track_count, max_speed_m_s, scratch)
    for at in range(last - first):
        if track_of[at] >= 0 and verdicts[track_of[at]] in (JUMP, SPOOFED):
            track_of[at] = verdicts[track_of[at]]


@step
def _tally(
    fixes: Floats, fix: int, status: int, following: int, verdicts: Ints, box: Floats, tallies: Floats, row: int
) -> None:
    if status < 0:
        tallies[row, 2 if status == DUPLICATE else 3] += 1
        tallies[row, 6] += status == SPOOFED
        return
    if is_in_box(fixes[LON, fix], fixes[LAT, fix], box):
        tallies[row, 1] += 1
        tallies[row, 7] += verdicts[status] == TWIN
    if following >= 0:
        step_s = fixes[TIME, following] - fixes[TIME, fix]
        sailed_m = apart_m(fixes, fix, following)
        reported_m = (fixes[SPEED, fix] + fixes[SPEED, following]) / 2 * M_S_PER_KN * step_s
        if reported_m > 0 and sailed_m > MIN_COMPARED_M_S * step_s:
            tallies[row, 4] += reported_m
            tallies[row, 5] += sailed_m


@step
def _thin(
    fixes: Floats,
    first: int,
    head: int,
    following: Ints,
    thin_s: float,
    day_s: float,
    points: Floats,
    count: int,
) -> int:
    """Write a track's first fix of each period of the clock and its last, from the day's start to just past its end."""
    at, last_period, first_count = head, np.nan, count
    while at >= 0:
        time_s = fixes[TIME, first + at]
        period = np.floor(time_s / thin_s)
        if time_s >= day_s and (period != last_period or following[at] < 0):
            points[count, 0], points[count, 1] = head, time_s
            points[count, 2], points[count, 3] = fixes[LON, first + at], fixes[LAT, first + at]
            points[count, 4], points[count, 5] = fixes[HEADING, first + at], fixes[STATUS, first + at]
            count += 1
            if time_s >= day_s + SECONDS_PER_DAY:
                break
        at, last_period = following[at], period
    return count if count - first_count > 1 else first_count


@kernel
def _clean_all(
    starts: Ints,
    fixes: Floats,
    rules: Floats,
    box: Floats,
    outputs: tuple[Floats, ...],
    ends: Ints,
    scratch: Tracks,
) -> None:
    points, jumps, tallies, hours, runs, glimpses = outputs
    track_of, following = scratch.track_of, scratch.following
    # Not a plain 0, for which numba would compile each step a second time.
    point_count: Any = np.int64(0)
    jump_count = tally_count = hour_count = run_count = glimpse_count = point_count
    for ship in range(len(starts) - 1):
        first, last, day_s = starts[ship], starts[ship + 1], rules[3, ship]
        max_gap_s, max_speed_m_s = rules[0, ship], rules[1, ship]
        settle_coarse(fixes, first, last, max_gap_s, scratch)
        settle_noise(fixes, first, last, scratch)
        track_count = _join_tracks(fixes, first, last, max_gap_s, max_speed_m_s, scratch)
        _judge_tracks(fixes, first, last, track_count, max_gap_s, max_speed_m_s, scratch)
        drop_spikes(fixes, first, last, track_of, following, scratch.heads, JUMP)
        hour_count = note_hours(fixes, first, last, day_s, scratch, hours, hour_count)
        first_tally, newest_track = tally_count, -1
        for at in range(last - first):
            fix, status = first + at, track_of[at]
            if status > newest_track:
                newest_track = status
                point_count = _thin(fixes, first, at, following, rules[2, ship], day_s, points, point_count)
                run_count = note_runs(fixes, first, at, day_s, scratch, runs, run_count)
                glimpse_count = note_glimpse(fixes, first, at, following, day_s, glimpses, glimpse_count)
            if not day_s <= fixes[TIME, fix] < day_s + SECONDS_PER_DAY:
                continue
            if status in (JUMP, SPOOFED):
                jumps[jump_count, 0], jumps[jump_count, 1] = fixes[FILE, fix], fixes[LINE, fix]
                jump_count += 1
            row = tally_count - 1
            while row >= first_tally and tallies[row, 0] != fixes[FILE, fix]:
                row -= 1
            if row < first_tally:
                row, tally_count = tally_count, tally_count + 1
                for column in range(tallies.shape[1]):
                    tallies[row, column] = 0
                tallies[row, 0] = fixes[FILE, fix]
            _tally(
                fixes,
                fix,
                status,
                first + following[at] if following[at] >= 0 else -1,
                scratch.verdicts,
                box,
                tallies,
                row,
            )
        ends[0, ship + 1], ends[1, ship + 1], ends[2, ship + 1] = point_count, jump_count, tally_count
        ends[3, ship + 1], ends[4, ship + 1], ends[5, ship + 1] = hour_count, run_count, glimpse_count
