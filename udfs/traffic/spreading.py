"""Where the ships of a flow are, for flows that come without tracks."""

from typing import Annotated

import numpy as np
from scipy.sparse import coo_array

from searoom.udfs.geo.cells import cell_at
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Ints, Record, Table
from searoom.udfs.traffic.lateral import share_to_port_of

Lanes = Annotated[Table, columns("lane_no from_lon from_lat to_lon to_lat offset_mean_m offset_sd_m is_uniform:flag")]

_STEP_M = 125.0
_MAX_STRIPS = 400
_REACH_SDS = 3.5
"""The ships further out are counted in the outermost strips."""
_LEAST_SHARE = 1e-3
"""A cell with less than this of the share of the lane's busiest cell gives its ships to the others."""


@table_udf(cells={"lane_no": "bigint", "cell_id": "bigint", "share": "double"})
def spread_over_cells(*, lanes: Lanes) -> Record:
    """Each lane's time by cell. Offsets are to starboard of the way from `from` to `to`."""
    ends = np.column_stack([lanes[name] for name in ("from_lon", "from_lat", "to_lon", "to_lat")])
    legs, leg_of_lane = np.unique(ends, axis=0, return_inverse=True)
    parts = [_spread_leg(leg, lanes, np.flatnonzero(leg_of_lane == number)) for number, leg in enumerate(legs)]
    names = ("lane_no", "cell_id", "share")
    return {"cells": {name: np.concatenate([part[name] for part in parts]) if parts else [] for name in names}}


def _spread_leg(ends: np.ndarray, lanes: Table, rows: Ints) -> Table:
    mean_m, sd_m = lanes["offset_mean_m"][rows, None], lanes["offset_sd_m"][rows, None]
    port_m, starboard_m = np.min(mean_m - _REACH_SDS * sd_m) - 1, np.max(mean_m + _REACH_SDS * sd_m) + 1
    edges_m = np.linspace(port_m, starboard_m, np.clip(int((starboard_m - port_m) / _STEP_M) + 2, 24, _MAX_STRIPS))
    below = share_to_port_of(edges_m[1:-1], mean_m=mean_m, sd_m=sd_m, is_uniform=lanes["is_uniform"][rows, None])
    strip_shares = np.diff(below, prepend=0, append=1)

    plane = Plane.around(ends[0::2], ends[1::2])
    x_m, y_m = plane.to_xy(ends[0::2], ends[1::2])
    start, run = complex(x_m[0], y_m[0]), complex(x_m[1] - x_m[0], y_m[1] - y_m[0])
    step_count = int(abs(run) / _STEP_M) + 1
    # Staggered by the golden ratio, or the steps would beat against the cells and stripe the lane.
    along = (np.arange(step_count) + (np.arange(1, len(edges_m)) * (5**0.5 - 1) / 2 % 1)[:, None]) / step_count
    places = start + run * along - 1j * run / abs(run) * ((edges_m[:-1] + edges_m[1:]) / 2)[:, None]
    cell_ids, cell_of_place = np.unique(cell_at(*plane.to_lon_lat(places.real, places.imag)), return_inverse=True)
    strip_of_place = np.repeat(np.arange(len(places)), step_count)
    shares = strip_shares @ coo_array((np.ones(places.size), (strip_of_place, cell_of_place.ravel()))).tocsr()

    shares[shares < _LEAST_SHARE * shares.max(axis=1, keepdims=True)] = 0
    shares /= shares.sum(axis=1, keepdims=True)
    lane, cell = np.nonzero(shares)
    return {"lane_no": lanes["lane_no"][rows[lane]], "cell_id": cell_ids[cell], "share": shares[lane, cell]}
