"""Forcing by scenario: steady weather from the nearest station, and the mean tide at the ship's position."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.drifting.current import carried_m
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.geo.nearest import nearest_station, point_tree
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Table, Vectors
from searoom.udfs.trajectory.engine.grid import Grid
from searoom.udfs.trajectory.engine.walk import Field, Rules
from searoom.udfs.trajectory.model import DriftModel
from searoom.udfs.trajectory.surroundings import in_plane
from searoom.udfs.units import SECONDS_PER_HOUR

_NO_GRID = Grid(0.0, 0.0, 1, 1)


def uniform_field(moves_m: Vectors) -> Field:
    """A field that is the same everywhere, from moves by row, step, and left or right.

    Where the two sides are alike, that last axis may have one entry.
    """
    mean_m, half_m = (moves_m[..., 0] + moves_m[..., -1]) / 2, (moves_m[..., 0] - moves_m[..., -1]) / 2
    parts_m = np.stack([mean_m.real, mean_m.imag, half_m.real, half_m.imag], axis=-1)
    return Field(
        np.ascontiguousarray(parts_m, np.float32), _NO_GRID, np.zeros((1, 1), np.int32), np.ones((1, 1), np.float32)
    )


class Stations:
    """The rows of a table that is sorted by station_id. A study's own rose or tide is one station with no position."""

    def __init__(self, table: Table) -> None:
        ids = table["station_id"]
        is_first = np.append(True, ids[1:] != ids[:-1])[: len(ids)]
        self._table, self._bounds = table, np.append(np.flatnonzero(is_first), len(ids))
        self.lon, self.lat = table["lon"][is_first], table["lat"][is_first]

    def __len__(self) -> int:
        return len(self.lon)

    def __getitem__(self, station: int) -> Table:
        return take(self._table, slice(*self._bounds[station : station + 2]))

    def nearest(self, lon: Floats, lat: Floats) -> Ints:
        return nearest_station(lon, lat, station_lon=self.lon, station_lat=self.lat)


class CurrentStarts(NamedTuple):
    """The equally likely ways in which the current may run from the start of a drift."""

    field: Field
    rows: Ints
    is_tidal: bool


class Tides:
    """The current by station, from the table CYCLES."""

    def __init__(self, cycles: Table, model: DriftModel) -> None:
        self.stations = Stations(cycles)
        samson = model.constants("samson_constants")
        self._steps, self._cycle_s = int(samson["tide_steps"]), samson["tide_cycle_h"] * SECONDS_PER_HOUR
        flow_m_s = cycles["u_east_m_s"] + 1j * cycles["v_north_m_s"]
        self._harmonics = np.fft.fft(flow_m_s[cycles["start_no"] == 0].reshape(-1, self._steps)) / self._steps
        self.top_speed_m_s = 1.2 * np.abs(flow_m_s).max(initial=0)

    def regions(self, plane: Plane, starts_m: Vectors, reach_m: float) -> tuple[Grid, Ints]:
        """The nearest station of each cell round the starts."""
        if len(self.stations) < 2:
            return _NO_GRID, np.zeros(1, np.int64)
        grid, stations_m = Grid.over(starts_m, reach_m), in_plane(plane, self.stations.lon, self.stations.lat)
        return grid, point_tree(as_pairs(stations_m)).query(as_pairs(grid.centres_m()))[1]

    def starts(self, station: int, regions: tuple[Grid, Ints], rules: Rules, count: int) -> CurrentStarts:
        """For a drift that starts nearest to this station, at `count` phases from its peak flood."""
        if not len(self.stations):
            return CurrentStarts(uniform_field(np.zeros((1, 1, 1), complex)), np.zeros(1, np.int64), False)
        times_s = np.arange(rules.steps + 1) * SECONDS_PER_HOUR / rules.steps_per_hour
        own = self.stations[station]
        if (is_window := own["start_no"] > 0).any():
            windows = (own["u_east_m_s"] + 1j * own["v_north_m_s"])[is_window].reshape(-1, self._steps)
            moves_m = np.diff(carried_m(windows, self._cycle_s / self._steps, times_s))
            return CurrentStarts(uniform_field(moves_m[..., None]), np.arange(len(windows)), False)

        grid, nearest = regions
        is_used = np.bincount(nearest, minlength=len(self.stations)) > 0
        phases_s = np.arange(count)[:, None] * self._cycle_s / count
        moves_m = np.diff(self._carried_by_tide_m(self._in_step_with(station)[is_used], phases_s + times_s))
        field = uniform_field(moves_m.swapaxes(0, 1).reshape(-1, rules.steps, 1))
        if is_used.sum() > 1:
            stations = (np.cumsum(is_used) - 1).astype(np.int32)[nearest, None]
            field = field._replace(grid=grid, stations=stations, weights=np.ones(stations.shape, np.float32))
        return CurrentStarts(field, np.arange(count) * is_used.sum(), bool(own["is_tidal"][0]))

    def _orders(self) -> NDArray[np.floating]:
        return np.fft.fftfreq(self._steps, 1 / self._steps)

    def _in_step_with(self, station: int) -> Vectors:
        """Each cycle counts from its own peak flood, which for a neighbour may be the ebb. Turn those half round."""
        turned = self._harmonics * (-1.0) ** self._orders()
        likeness = [(cycles @ self._harmonics[station].conj()).real for cycles in (self._harmonics, turned)]
        return np.where((likeness[1] > likeness[0])[:, None], turned, self._harmonics)

    def _carried_by_tide_m(self, harmonics: Vectors, times_s: Floats) -> Vectors:
        """The exact integral of the smooth curve through the cycle's steps, by station and time."""
        rates = 2j * np.pi * self._orders()[1:] / self._cycle_s
        swings = np.tensordot(harmonics[:, 1:] / rates, np.exp(times_s[..., None] * rates), axes=(1, 2))
        return harmonics[:, :1, None] * times_s + swings


def as_pairs(places_m: Vectors) -> Floats:
    return np.column_stack([places_m.real, places_m.imag])
