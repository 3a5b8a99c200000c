"""A made-up sea, laid out in metres east and north of a centre."""

from dataclasses import dataclass

import numpy as np
import pyproj
import shapely

_WGS84 = pyproj.Geod(ellps="WGS84")


@dataclass(frozen=True)
class Sea:
    lon: float = 3.75
    lat: float = 52.6
    turn_deg: float = 0.0
    """Everything is turned clockwise by this about the centre."""

    def place(self, east_m, north_m):
        east_m, north_m = np.broadcast_arrays(np.asarray(east_m, float), np.asarray(north_m, float))
        bearing_deg = np.degrees(np.arctan2(east_m, north_m)) + self.turn_deg
        centre = np.full(east_m.shape, self.lon), np.full(east_m.shape, self.lat)
        return _WGS84.fwd(*centre, bearing_deg, np.hypot(east_m, north_m))[:2]

    def at(self, east_m, north_m):
        return dict(zip(("lon", "lat"), map(float, self.place(east_m, north_m)), strict=True))

    def ends(self, start_m, end_m):
        return {
            f"{end}_{axis}": value
            for end, place in (("from", start_m), ("to", end_m))
            for axis, value in self.at(*place).items()
        }

    def wkb(self, shape):
        return shapely.transform(shape, self.place, interleaved=False).wkb
