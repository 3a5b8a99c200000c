"""How long a ship that loses power in a cell takes to drift to the nearest object."""

from typing import Annotated

import numpy as np

from searoom.udfs.contact.arguments import BeaufortScale, Currents, DriftSettings, DriftStreams, Rose, SamsonConstants
from searoom.udfs.contact.weather import rose_weather
from searoom.udfs.decision.factors import systematic_sample
from searoom.udfs.drifting.current import carried_along_m, station_cycles_m_s, tide_step_s
from searoom.udfs.drifting.speed import Hull, SpeedRule, drift_speed_m_s
from searoom.udfs.geo.cells import cell_box
from searoom.udfs.geo.geodesy import bearing_deg
from searoom.udfs.geo.nearest import nearest_place, nearest_station_no
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.units import SECONDS_PER_HOUR

MAX_CELLS = 10_000
MAX_DISTANCE_M = 30_000
HORIZON_H = 24

_CELLS = {
    "cell_id": "bigint",
    "target_no": "integer",
    "distance_m": "double",
    "p05_time_h": "double",
    "p50_time_h": "double",
}
_TIMES_S = HORIZON_H * SECONDS_PER_HOUR * np.linspace(0, 1, 33) ** 2
_DIRECTION_STEP_DEG = 10
_FRONTS = (0.95 + 1e-9, 0.5 + 1e-9)
"""A hair over, or equal weights would leave the choice to their last digits."""
_HULLS = 12
_TIDE_STARTS = 9
_MAX_STATIONS = 4


@table_udf(cells=_CELLS)
def response_times(
    *,
    cells: Annotated[Table, columns("cell_id")],
    objects: Annotated[Table, columns("target_no lon lat")],
    streams: DriftStreams,
    rose: Rose,
    currents: Currents,
    settings: DriftSettings,
    constants: SamsonConstants,
    beaufort_scale: BeaufortScale,
) -> Record:
    """For the cells nearest to the objects: percentiles of the time to drift to the nearest one, given that the
    wind blows towards it. They are over the forces of that wind, the starts of the tide and the study's ships.
    A time past the horizon is NaN. The arguments after `objects` are those of `drift_contacts`.
    """
    if not all(map(len, (cells["cell_id"], objects["target_no"], streams["size_class"], rose["beaufort"]))):
        return {"cells": dict.fromkeys(_CELLS, ())}
    box = cell_box(cells["cell_id"])
    distance_m, nearest = nearest_place(box["lon"], box["lat"], among_lon=objects["lon"], among_lat=objects["lat"])
    kept = np.argsort(distance_m, kind="stable")[: min(MAX_CELLS, int((distance_m <= MAX_DISTANCE_M).sum()))]
    distance_m, nearest = distance_m[kept], nearest[kept]
    lon, lat = objects["lon"][nearest], objects["lat"][nearest]
    to_deg = bearing_deg(box["lon"][kept], box["lat"][kept], lon, lat)
    cases = np.column_stack(
        [_stations(rose, lon, lat), _stations(currents, lon, lat), np.rint(to_deg / _DIRECTION_STEP_DEG)]
    )
    speed_rule = SpeedRule.of(settings, beaufort_scale, constants)
    hulls, times_h = _typical_hulls(streams), np.full((len(kept), 2), np.nan)
    for case in np.unique(cases, axis=0):
        rows, direction_deg = (cases == case).all(axis=1), case[2] * _DIRECTION_STEP_DEG
        winds = _winds_towards(rose, case[0], direction_deg)
        if len(winds["probability"]):
            speeds_m_s = drift_speed_m_s(hulls, rose_weather(winds), speed_rule)
            carried_m = _carried_m(currents, case[1], direction_deg, constants)
            times_h[rows] = _percentile_times_h(distance_m[rows], speeds_m_s, winds["probability"], carried_m)
    found = (cells["cell_id"][kept], objects["target_no"][nearest], distance_m, *times_h.T)
    return {"cells": dict(zip(_CELLS, found, strict=True))}


def _stations(table: Table, lon: Floats, lat: Floats) -> Ints:
    """The nearest station to each place, among the few that are nearest to most places."""
    station_nos, served = np.unique(nearest_station_no(table, lon, lat), return_counts=True)
    busiest = station_nos[np.argsort(-served, kind="stable")[:_MAX_STATIONS]]
    return nearest_station_no(take(table, np.isin(table["station_no"], busiest)), lon, lat)


def _typical_hulls(streams: Table) -> Hull:
    """A few hulls, each of which stands for an equal share of the engine failures."""
    order = np.argsort(np.round(streams["wind_area_m2"] / streams["length_m"] / streams["draught_m"], 5), kind="stable")
    chosen = order[systematic_sample(streams["object_weight"][order], _HULLS)]
    return Hull(*(streams[name][chosen, None] for name in Hull._fields))


def _winds_towards(rose: Table, station_no: int, to_deg: float) -> Table:
    off_deg = np.abs((rose["direction_from_deg"] - to_deg) % 360 - 180)
    rows = (rose["station_no"] == station_no) & (
        off_deg <= np.maximum(rose["sector_width_deg"], _DIRECTION_STEP_DEG) / 2
    )
    return {name: column[rows] for name, column in rose.items()}


def _carried_m(currents: Table, station_no: int, to_deg: float, constants: Record) -> Floats:
    """By start of the tide and time: how far the current has carried a ship along its line."""
    cycles_m_s = station_cycles_m_s(currents, station_no)
    a_few_m_s = cycles_m_s[:: -(-len(cycles_m_s) // _TIDE_STARTS)]
    return carried_along_m(a_few_m_s, tide_step_s(constants), _TIMES_S, np.radians(to_deg))


def _percentile_times_h(distance_m: Floats, speeds_m_s: Floats, probability: Floats, carried_m: Floats) -> Floats:
    """The quickest 5 % have arrived once the 95th percentile of the way made good equals the distance."""
    made_good_m = np.maximum.accumulate(speeds_m_s[:, :, None, None] * _TIMES_S + carried_m, axis=-1)
    weights = np.broadcast_to(probability[:, None], made_good_m.shape[:-1]).ravel()
    fronts_m = np.quantile(
        made_good_m.reshape(len(weights), -1), _FRONTS, axis=0, weights=weights, method="inverted_cdf"
    )
    return np.column_stack(
        [np.interp(distance_m, front, _TIMES_S / SECONDS_PER_HOUR, right=np.nan) for front in fronts_m]
    )
