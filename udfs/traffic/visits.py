"""When ships are inside a farm's outline, or within a distance of it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import shapely

from searoom.udfs.geo.geodesy import wrapped_lon
from searoom.udfs.geo.shapes import plane_of
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.compiled import inlined, kernel
from searoom.udfs.runtime.lists import flat_columns
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.traffic.draughts import VOYAGES, draught_at_points
from searoom.udfs.traffic.segments import segments_of

_SPELLS = {"zone_no": "integer", "mmsi": "varchar", "from_s": "double", "to_s": "double", "draught_m": "double"}
_SEGMENT = ("lon", "lat", "lon_change", "lat_change", "from_s", "to_s", "row")
_BANDS = 128
_LONGEST_EDGE_M = 2000.0
"""So short an edge is straight in degrees too, to within half a metre up to 80° of latitude."""
_NUDGE = 1e-9


class _Zone(NamedTuple):
    """An outline's edges by band of latitude, so that a segment is tried against a few only."""

    middle_lon: float
    half_width_deg: float
    south: float
    band_deg: float
    band_starts: Ints
    edges: Floats
    """From and to, as longitude from the middle and latitude. An edge stands in each band that it touches."""


@arrow_udf(struct_type(_SPELLS) + "[]")
def find_zone_spells(tracks: pa.Array, zones: pa.Array) -> pa.Array:
    """For each list of ships (mmsi, points, draughts), a row for each unbroken stay of a track in one of the zones.

    A zone is all that lies in its `geometry` or within `margin_m` of it, and `zone_no` is its place in the list,
    from 1. The draught is that with which the ship came in.
    """
    lists = []
    for ships, outlines in zip(tracks, zones.to_pylist(), strict=True):
        segments = segments_of(ships.values.field("points"))
        matrix = np.array([segments[name] for name in _SEGMENT], np.float64)
        found = [_spells_in(matrix, _zone(outline["geometry"], outline["margin_m"])) for outline in outlines]
        entry, from_s, to_s = np.concatenate(found).T
        at = entry.astype(np.int64)
        columns = [
            pa.array(np.repeat(np.arange(len(found)) + 1, [len(spells) for spells in found]), pa.int32()),
            ships.values.field("mmsi").take(segments["row"][at]).cast(pa.string()),
            pa.array(from_s),
            pa.array(to_s),
            pa.array(_draughts_m(ships.values, segments)[at], from_pandas=True),
        ]
        lists.append(pa.ListArray.from_arrays([0, len(at)], pa.StructArray.from_arrays(columns, list(_SPELLS))))
    return pa.concat_arrays(lists)


def _draughts_m(ships: pa.StructArray, segments: Table) -> Floats:
    starts, (track, time_s) = flat_columns(ships.field("points"), ("track_no", "time_s"))
    voyages = flat_columns(ships.field("draughts"), list(VOYAGES))
    return draught_at_points(starts, track, time_s, *voyages)[segments["point"]]


@lru_cache(maxsize=256)
def _zone(geometry: bytes, margin_m: float) -> _Zone | None:
    """None for a shape with no inside."""
    shape = shapely.from_wkb(geometry)
    plane = plane_of(shape)
    widened = shapely.buffer(plane.project(shape), margin_m, quad_segs=48)
    if widened.is_empty:
        return None
    rings = shapely.get_rings(shapely.get_parts(plane.unproject(shapely.segmentize(widened, _LONGEST_EDGE_M))))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    corners[:, 0] = wrapped_lon(corners[:, 0] - plane.centre_lon)
    edges = np.hstack([corners[:-1], corners[1:]])[np.diff(ring) == 0]
    south, band_deg = corners[:, 1].min(), np.ptp(corners[:, 1]) / (_BANDS - 0.5)
    low, high = np.sort(np.floor((edges[:, [1, 3]] - south) / band_deg), axis=1).T
    bands = np.arange(_BANDS + 1)
    band, edge = np.nonzero((low <= bands[:, None]) & (bands[:, None] <= high))
    half_width_deg = np.abs(corners[:, 0]).max()
    return _Zone(plane.centre_lon, half_width_deg, south, band_deg, np.searchsorted(band, bands), edges[edge])


def _spells_in(segments: Floats, zone: _Zone | None) -> Floats:
    """A row for each: the segment on which it begins, and its first and last time."""
    if zone is None:
        return np.empty((0, 3))
    spells = np.empty((1024 + segments.shape[1] // 16, 3))
    while (count := _follow(segments, *zone, spells)) < 0:
        spells = np.empty((8 * len(spells), 3))
    return spells[:count]


@inlined
def _next_crossing(edges: Floats, first: int, last: int, start: complex, run: complex, after: float) -> float:
    """The share of a segment at which it next meets one of these edges, or 1."""
    nearest = 1.0
    for edge in range(first, last):
        corner = complex(edges[edge, 0], edges[edge, 1]) - start
        side = complex(edges[edge, 2] - edges[edge, 0], edges[edge, 3] - edges[edge, 1])
        across = (run.conjugate() * side).imag
        share, on_edge = (corner.conjugate() * side).imag / across, (corner.conjugate() * run).imag / across
        if after + _NUDGE < share < nearest and -_NUDGE <= on_edge <= 1 + _NUDGE:
            nearest = share
    return nearest


@inlined
def _is_inside(edges: Floats, first: int, last: int, place: complex) -> bool:
    """Whether an odd number of edges lies due east of a place."""
    is_inside = False
    for edge in range(first, last):
        if (edges[edge, 1] > place.imag) != (edges[edge, 3] > place.imag):
            share = (place.imag - edges[edge, 1]) / (edges[edge, 3] - edges[edge, 1])
            is_inside ^= edges[edge, 0] + share * (edges[edge, 2] - edges[edge, 0]) > place.real
    return is_inside


@kernel
def _follow(
    segments: Floats,
    middle_lon: float,
    half_width_deg: float,
    south: float,
    band_deg: float,
    band_starts: Ints,
    edges: Floats,
    spells: Floats,
) -> int:
    """Write the spells and count them, or give -1 where `spells` has too few rows."""
    count, last_row = 0, -1.0
    for at in range(segments.shape[1]):
        lon = segments[0, at] - middle_lon
        start, run = complex(lon - 360 * np.rint(lon / 360), segments[1, at]), complex(segments[2, at], segments[3, at])
        low = (start.imag + min(run.imag, 0.0) - south) / band_deg
        high = (start.imag + max(run.imag, 0.0) - south) / band_deg
        if high < 0 or low >= _BANDS or abs(start.real) > half_width_deg + abs(run.real):
            continue
        first, last = band_starts[int(max(low, 0.0))], band_starts[int(min(high, _BANDS - 1.0)) + 1]
        from_s, duration_s, row, share = segments[4, at], segments[5, at] - segments[4, at], segments[6, at], 0.0
        while share < 1:
            end = _next_crossing(edges, first, last, start, run, share)
            middle = start + run * (share + end) / 2
            band = int(min(max((middle.imag - south) / band_deg, 0.0), _BANDS - 1.0))
            if _is_inside(edges, band_starts[band], band_starts[band + 1], middle):
                if row != last_row or abs(spells[count - 1, 2] - (from_s + share * duration_s)) > 1e-3:
                    if count == len(spells):
                        return -1
                    spells[count, 0], spells[count, 1] = at, from_s + share * duration_s
                    count, last_row = count + 1, row
                spells[count - 1, 2] = from_s + end * duration_s
            share = end
    return count
