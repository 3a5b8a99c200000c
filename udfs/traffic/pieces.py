"""Tracks cut into pieces, each in one cell, on one side of the area's edge, and on one leg or none."""

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.cells import EQUATOR_CELLS, IDS_PER_ROW, ROW_HEIGHT_DEG
from searoom.udfs.geo.geodesy import earth_centred_m, east_north_m
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.lists import as_lists, flat_columns, struct_columns
from searoom.udfs.runtime.types import Floats, Ints

COURSE_SECTORS = 12

# Successive pieces that agree in the first seven are one.
_PIECES = {
    "cell_id": "bigint",
    "leg_no": "integer",
    "is_forward": "boolean",
    "is_under_way": "boolean",
    "is_in_area": "boolean",
    "course_sector": "integer",
    "passage_no": "integer",
    "start_s": "double",
    "duration_s": "double",
    "sailed_m": "float",
    "east_m": "float",
    "north_m": "float",
    "along_m": "float",
    "offset_m": "float",
    "offset_variance_m2": "float",
}
_CELL, _LEG, _FORWARD, _UNDER_WAY, _IN_AREA, _SECTOR, _PASSAGE = range(7)
_START, _DURATION, _SAILED, _EAST, _NORTH, _ALONG, _OFFSET, _VARIANCE = range(7, 15)
_KEY_COUNT, _FIELD_COUNT = _START, len(_PIECES)
_TRACK, _TIME, _LON, _LAT = range(4)
_NUDGE = 1e-9
_NO_LEG = -1.0


@arrow_udf(struct_type(_PIECES) + "[]")
def cut_tracks(points: pa.Array, legs: pa.Array, rules: pa.Array, area: pa.Array) -> pa.Array:
    """For each list of points, its pieces. Offsets are to starboard of the ship's own way along the leg.

    A piece under way is on the nearest leg whose corridor holds it and whose direction is near its own.
    """
    starts, columns = flat_columns(points, ("track_no", "time_s", "lon", "lat"))
    leg_starts, leg_columns = flat_columns(legs, ("leg_no", "from_lon", "from_lat", "to_lon", "to_lat", "width_m"))
    limits = struct_columns(rules, ("stationary_below_m_s", "max_course_difference_deg"))
    box = struct_columns(area.slice(0, 1), ("west", "south", "span_deg", "north"))[:, 0].copy()
    places_m, frames = earth_centred_m(columns[_LON], columns[_LAT]), _leg_frames(leg_columns)
    ends = np.zeros(len(starts), np.int64)
    pieces = np.empty((columns.shape[1] + 1000, _FIELD_COUNT))
    scratch = np.empty((len(frames), 6)), np.zeros(_FIELD_COUNT)
    while not _cut_all(starts, columns, places_m, leg_starts, frames, limits, box, pieces, ends, *scratch):
        pieces = np.empty((4 * len(pieces), _FIELD_COUNT))
    pieces = pieces[: ends[-1]]
    on_leg = pieces[:, _LEG] != _NO_LEG
    pieces[np.ix_(~on_leg, [_LEG, _FORWARD, _PASSAGE, _ALONG])] = np.nan
    pieces[:, _OFFSET] /= pieces[:, _ALONG]
    pieces[:, _VARIANCE] = np.abs(pieces[:, _VARIANCE] / pieces[:, _ALONG] - pieces[:, _OFFSET] ** 2)
    return as_lists(ends, pieces, _PIECES)


def _leg_frames(legs: Floats) -> Floats:
    """For each leg: its start (3), unit vectors along it (3) and to starboard (3), length, half width and number."""
    leg_no, from_lon, from_lat, to_lon, to_lat, width_m = legs
    start_m, end_m = earth_centred_m(from_lon, from_lat), earth_centred_m(to_lon, to_lat)
    length_m = np.linalg.norm(end_m - start_m, axis=1)
    along = (end_m - start_m) / length_m[:, None]
    lon_rad, lat_rad = np.radians([from_lon, to_lon]), np.radians([from_lat, to_lat])
    up = np.stack([np.cos(lat_rad) * np.cos(lon_rad), np.cos(lat_rad) * np.sin(lon_rad), np.sin(lat_rad)], -1).sum(0)
    starboard = np.cross(along, up)
    starboard /= np.linalg.norm(starboard, axis=1, keepdims=True)
    return np.column_stack([start_m, along, starboard, length_m, width_m / 2, leg_no])


@step
def _within(start: float, change: float, low: float, high: float) -> tuple[float, float]:
    """The part of a segment, as shares of it, over which a linear quantity lies between two bounds."""
    if change == 0:
        return (0.0, 1.0) if low <= start <= high else (1.0, 0.0)
    one, other = (low - start) / change, (high - start) / change
    return max(min(one, other), 0.0), min(max(one, other), 1.0)


@step
def _corridors(
    places_m: Floats, at: int, frames: Floats, first: int, last: int, max_slope: float, found: Floats
) -> int:
    """Write, for each leg that the segment sails: from and to (shares), offset, its change, advance, leg number."""
    count = 0
    for leg in range(first, last):
        along_m = offset_m = advance_m = sidestep_m = 0.0
        for axis in range(3):
            from_start_m, step_m = (
                places_m[at, axis] - frames[leg, axis],
                places_m[at + 1, axis] - places_m[at, axis],
            )
            along_m += from_start_m * frames[leg, 3 + axis]
            offset_m += from_start_m * frames[leg, 6 + axis]
            advance_m += step_m * frames[leg, 3 + axis]
            sidestep_m += step_m * frames[leg, 6 + axis]
        # The last test keeps out the same line on the far side of the globe.
        if (
            abs(sidestep_m) > max_slope * abs(advance_m)
            or abs(places_m[at, 0] - frames[leg, 0])
            + abs(places_m[at, 1] - frames[leg, 1])
            + abs(places_m[at, 2] - frames[leg, 2])
            > 2 * frames[leg, 9] + 1e6
        ):
            continue
        enter, leave = _within(along_m, advance_m, 0.0, frames[leg, 9])
        enter_side, leave_side = _within(offset_m, sidestep_m, -frames[leg, 10], frames[leg, 10])
        if max(enter, enter_side) < min(leave, leave_side):
            found[count, 0], found[count, 1] = max(enter, enter_side), min(leave, leave_side)
            found[count, 2], found[count, 3] = offset_m, sidestep_m
            found[count, 4], found[count, 5] = advance_m, frames[leg, 11]
            count += 1
    return count


@step
def _cell_ahead(lon: float, lat: float, lon_change: float, lat_change: float, share: float) -> tuple[float, float]:
    """The cell that a segment is in just after `share`, and the share at which it leaves it."""
    row = (lat + lat_change * (share + _NUDGE) + 90) // ROW_HEIGHT_DEG
    south = row * ROW_HEIGHT_DEG - 90
    width_deg = 360 / max(np.rint(EQUATOR_CELLS * np.cos(np.radians(south + ROW_HEIGHT_DEG / 2))), 1.0)
    here = lon + lon_change * (share + _NUDGE)
    column, from_west = divmod((here + 180) % 360, width_deg)
    west = here - from_west
    leave = min(
        _within(lat, lat_change, south, south + ROW_HEIGHT_DEG)[1],
        _within(lon, lon_change, west, west + width_deg)[1],
    )
    return row * IDS_PER_ROW + column, leave if leave > share else min(share + 1e3 * _NUDGE, 1.0)


@kernel
def _cut_all(
    starts: Ints,
    points: Floats,
    places_m: Floats,
    leg_starts: Ints,
    frames: Floats,
    limits: Floats,
    box: Floats,
    pieces: Floats,
    ends: Ints,
    corridors: Floats,
    piece: Floats,
) -> bool:
    """False where `pieces` has too few rows. Offsets leave as sums weighted by the distance along the leg."""
    count = 0
    for ship in range(len(starts) - 1):
        max_slope = np.tan(np.radians(limits[1, ship]))
        passage, last_lane, last_end_s = 0, 0.0, np.nan
        for at in range(starts[ship], starts[ship + 1] - 1):
            if points[_TRACK, at] != points[_TRACK, at + 1]:
                last_lane, last_end_s = 0.0, np.nan
                continue
            lon, lat, duration_s = (
                points[_LON, at],
                points[_LAT, at],
                points[_TIME, at + 1] - points[_TIME, at],
            )
            lon_change, lat_change = (
                (points[_LON, at + 1] - lon + 180) % 360 - 180,
                points[_LAT, at + 1] - lat,
            )
            east_m, north_m = east_north_m(lon, lat, lon + lon_change, lat + lat_change)
            sailed_m = np.sqrt(east_m**2 + north_m**2)
            is_under_way = sailed_m >= limits[0, ship] * duration_s
            corridor_count = 0
            if is_under_way:
                corridor_count = _corridors(
                    places_m, at, frames, leg_starts[ship], leg_starts[ship + 1], max_slope, corridors
                )
            enter_area, leave_area = 0.0, 1.0
            if not np.isnan(box[0]):
                from_middle = (lon - box[0] - box[2] / 2 + 180) % 360 - 180
                enter_x, leave_x = _within(from_middle, lon_change, -box[2] / 2, box[2] / 2)
                enter_y, leave_y = _within(lat, lat_change, box[1], box[3])
                enter_area, leave_area = max(enter_x, enter_y), min(leave_x, leave_y)

            share = 0.0
            while share < 1:
                piece[_CELL], end = _cell_ahead(lon, lat, lon_change, lat_change, share)
                for cut in (enter_area, leave_area):
                    end = cut if share < cut < end else end
                for corridor in range(corridor_count):
                    for cut in (corridors[corridor, 0], corridors[corridor, 1]):
                        end = cut if share < cut < end else end
                middle, part = (share + end) / 2, end - share
                piece[_LEG], piece[_FORWARD], piece[_ALONG], nearest_m = _NO_LEG, 0.0, 0.0, np.inf
                for corridor in range(corridor_count):
                    offset_m = corridors[corridor, 2] + corridors[corridor, 3] * middle
                    if corridors[corridor, 0] <= middle <= corridors[corridor, 1] and abs(offset_m) < nearest_m:
                        nearest_m, advance_m = abs(offset_m), corridors[corridor, 4] * part
                        piece[_LEG], piece[_FORWARD], piece[_ALONG] = (
                            corridors[corridor, 5],
                            advance_m > 0,
                            abs(advance_m),
                        )
                        piece[_OFFSET] = offset_m * advance_m
                        piece[_VARIANCE] = (offset_m**2 + (corridors[corridor, 3] * part) ** 2 / 12) * abs(advance_m)
                piece[_UNDER_WAY], piece[_IN_AREA] = is_under_way, enter_area <= middle <= leave_area
                piece[_SECTOR] = 0.0
                if piece[_LEG] != _NO_LEG:
                    lane = piece[_LEG] if piece[_FORWARD] else -piece[_LEG]
                    passage, last_lane = passage + (lane != last_lane), lane
                elif is_under_way:
                    piece[_SECTOR] = (
                        np.rint(np.arctan2(east_m, north_m) / (2 * np.pi) * COURSE_SECTORS) % COURSE_SECTORS
                    )
                piece[_PASSAGE], piece[_START], piece[_DURATION] = (
                    passage,
                    points[_TIME, at] + share * duration_s,
                    part * duration_s,
                )
                piece[_SAILED], piece[_EAST], piece[_NORTH] = sailed_m * part, east_m * part, north_m * part
                share = end
                if not piece[_IN_AREA] and piece[_LEG] == _NO_LEG:
                    continue
                if count == len(pieces):
                    return False
                count = _append(pieces, count, piece, abs(piece[_START] - last_end_s) < 1e-3)
                last_end_s = piece[_START] + piece[_DURATION]
        ends[ship + 1] = count
    return True


@step
def _append(pieces: Floats, count: int, piece: Floats, follows_last: bool) -> int:
    for key in range(_KEY_COUNT):
        follows_last = follows_last and pieces[count - 1, key] == piece[key]
    if follows_last:
        for field in range(_DURATION, _FIELD_COUNT):
            pieces[count - 1, field] += piece[field]
        return count
    for field in range(_FIELD_COUNT):
        pieces[count, field] = piece[field]
    return count + 1
