"""How and where a ship sailed on one day, as evidence of its size. The limits are our assumptions."""

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.cells import cell_at
from searoom.udfs.geo.geodesy import earth_centred_m, wrapped_lon
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.lists import flat_columns
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.units import M_S_PER_KN

STEP_S = 600
"""Tracks are taken in steps this long, so that the rate of the reports tells nothing."""
_UNDER_WAY_M_S = 0.5 * M_S_PER_KN
_POWERED_M_S = 3 * M_S_PER_KN
"""A slower ship may be adrift, which says nothing of its size."""
_PLACES_PER_STEP = 3
_CELL_BITS = 32
_SUMS = ("heard_s", "under_way_s", "powered_m", "speed_m2_s", "turned_deg")


@arrow_udf(struct_type({**dict.fromkeys(_SUMS, "bigint"), "cell_ids": "integer[]"}))
def measure_habits(points: pa.Array) -> pa.Array:
    """For each list of points: its sums, and the cells in which it was under way.

    `speed_m2_s` is the sum of speed times distance under power, and `turned_deg` that of the changes of course. All are
    whole numbers, whose sum over the days is the same in any order.
    """
    starts, (track_no, time_s, lon, lat) = flat_columns(points, ("track_no", "time_s", "lon", "lat"))
    ship = np.repeat(np.arange(len(points)), np.diff(starts))
    is_kept = np.ones(len(ship), bool)
    goes_on = (np.diff(ship) == 0) & (np.diff(track_no) == 0)
    is_kept[1:-1] = ~(goes_on[:-1] & goes_on[1:]) | (np.diff(time_s // STEP_S)[:-1] != 0)
    ship, track_no, time_s, lon, lat = ship[is_kept], track_no[is_kept], time_s[is_kept], lon[is_kept], lat[is_kept]

    steps = np.flatnonzero((np.diff(ship) == 0) & (np.diff(track_no) == 0) & (np.diff(time_s) > 0))
    owner, duration_s, run_m = ship[steps], np.diff(time_s)[steps], np.diff(earth_centred_m(lon, lat), axis=0)[steps]
    sailed_m = np.linalg.norm(run_m, axis=1)
    is_under_way = sailed_m >= _UNDER_WAY_M_S * duration_s
    powered_m = sailed_m * (sailed_m >= _POWERED_M_S * duration_s)
    turned_deg = _turns_deg(steps, run_m) * is_under_way
    amounts = (duration_s, duration_s * is_under_way, powered_m, powered_m**2 / duration_s, turned_deg)
    sums = [np.bincount(owner, amount, len(points)) for amount in amounts]
    cell_ids = _cells(steps[is_under_way], ship, lon, lat, len(points))
    return pa.StructArray.from_arrays([*np.rint(sums).astype(np.int64), cell_ids], [*_SUMS, "cell_ids"])


def _turns_deg(steps: Ints, run_m: Floats) -> Floats:
    """The change of course at the start of each step that follows another."""
    across, along = np.linalg.norm(np.cross(run_m[:-1], run_m[1:]), axis=1), np.sum(run_m[:-1] * run_m[1:], axis=1)
    turns_deg = np.zeros(len(steps))
    turns_deg[1:] = np.degrees(np.arctan2(across, along)) * (np.diff(steps) == 1)
    return turns_deg


def _cells(steps: Ints, ship: Ints, lon: Floats, lat: Floats, ship_count: int) -> pa.Array:
    shares = (np.arange(_PLACES_PER_STEP)[:, None] + 0.5) / _PLACES_PER_STEP
    east_deg, north_deg = wrapped_lon(lon[steps + 1] - lon[steps]), lat[steps + 1] - lat[steps]
    cell_ids = cell_at(lon[steps] + shares * east_deg, lat[steps] + shares * north_deg)
    owner, cell_ids = np.divmod(np.unique((ship[steps] << _CELL_BITS) + cell_ids), 1 << _CELL_BITS)
    starts = np.searchsorted(owner, np.arange(ship_count + 1))
    return pa.ListArray.from_arrays(pa.array(starts, pa.int32()), pa.array(cell_ids, pa.int32()))
