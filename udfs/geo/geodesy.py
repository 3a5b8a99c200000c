"""True distances and bearings on WGS84, and a conformal plane for local geometry."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyproj
import shapely
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.compiled import cached_on_disk
from searoom.udfs.runtime.types import Floats, Table

_WGS84 = pyproj.Geod(ellps="WGS84")
_AXIS_M, _ECCENTRICITY_SQUARED = _WGS84.a, _WGS84.es


def _floats(*values: ArrayLike) -> Any:
    return [np.array(value, np.float64) for value in np.broadcast_arrays(*values)]


def wrapped_lon(lon: ArrayLike, near_lon: ArrayLike = 0.0) -> Floats:
    """The same meridian, within 180° of `near_lon`. One that is so already keeps every digit. [°]

    Of a difference of two longitudes, it gives the short way round.
    """
    return np.asarray(np.subtract(lon, 360 * np.rint(np.subtract(lon, near_lon) / 360)), np.float64)


@scalar_udf()
def distance_m(from_lon: ArrayLike, from_lat: ArrayLike, to_lon: ArrayLike, to_lat: ArrayLike) -> Floats:
    """Length of the geodesic. [m]"""
    return np.asarray(_WGS84.inv(*_floats(from_lon, from_lat, to_lon, to_lat))[2])


@scalar_udf()
def bearing_deg(from_lon: ArrayLike, from_lat: ArrayLike, to_lon: ArrayLike, to_lat: ArrayLike) -> Floats:
    """Course on which the geodesic sets out, from true north. [°]"""
    return np.asarray(_WGS84.inv(*_floats(from_lon, from_lat, to_lon, to_lat))[0]) % 360


@scalar_udf({"lon": "double", "lat": "double", "course_deg": "double"})
def sail(lon: ArrayLike, lat: ArrayLike, course_deg: ArrayLike, length_m: ArrayLike) -> Table:
    """Where a geodesic ends, and its course there."""
    end_lon, end_lat, back_deg = _WGS84.fwd(*_floats(lon, lat, course_deg, length_m))
    return {
        "lon": np.asarray(end_lon),
        "lat": np.asarray(end_lat),
        "course_deg": (np.asarray(back_deg) + 180) % 360,
    }


@cached_on_disk
def east_north_m(from_lon: float, from_lat: float, to_lon: float, to_lat: float) -> tuple[float, float]:
    """A step of up to some tens of kilometres, from the radii of curvature at its middle. [m]"""
    cos_lat = np.cos(np.radians((from_lat + to_lat) / 2))
    w_squared = 1 - _ECCENTRICITY_SQUARED * (1 - cos_lat**2)  # W² = 1 - e² sin² φ
    prime_vertical_m = _AXIS_M / np.sqrt(w_squared)
    turned_deg = to_lon - from_lon + 180
    turned_deg -= 360 * np.floor(turned_deg / 360)  # Several times quicker than %.
    east_rad, north_rad = np.radians(turned_deg - 180), np.radians(to_lat - from_lat)
    return east_rad * prime_vertical_m * cos_lat, north_rad * prime_vertical_m * (1 - _ECCENTRICITY_SQUARED) / w_squared


def earth_centred_m(lon: ArrayLike, lat: ArrayLike) -> Floats:
    """Positions on the ellipsoid as x, y and z from its centre, along the last axis. [m]"""
    lon_rad, lat_rad = np.radians(lon), np.radians(lat)
    prime_vertical_m = _AXIS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(lat_rad) ** 2)
    from_axis_m = prime_vertical_m * np.cos(lat_rad)
    up_m = prime_vertical_m * (1 - _ECCENTRICITY_SQUARED) * np.sin(lat_rad)
    return np.stack([from_axis_m * np.cos(lon_rad), from_axis_m * np.sin(lon_rad), up_m], axis=-1)


@cached_on_disk
def earth_centred_point_m(lon: float, lat: float) -> tuple[float, float, float]:
    """`earth_centred_m` for one position, in a kernel. [m]"""
    lon_rad, sin_lat = np.radians(lon), np.sin(np.radians(lat))
    prime_vertical_m = _AXIS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * sin_lat * sin_lat)
    from_axis_m = prime_vertical_m * np.cos(np.radians(lat))
    up_m = prime_vertical_m * (1 - _ECCENTRICITY_SQUARED) * sin_lat
    return from_axis_m * np.cos(lon_rad), from_axis_m * np.sin(lon_rad), up_m


def lon_lat_of(places_m: Floats) -> tuple[Floats, Floats]:
    """The inverse of `earth_centred_m`, for places near the surface."""
    x_m, y_m, z_m = places_m.T
    lat_rad = np.arctan2(z_m, (1 - _ECCENTRICITY_SQUARED) * np.hypot(x_m, y_m))
    return np.degrees(np.arctan2(y_m, x_m)), np.degrees(lat_rad)


@dataclass(frozen=True)
class Plane:
    """A stereographic plane in metres, x east and y north at its centre.

    It keeps angles, and stretches lengths by 0.02 % at 200 km from the centre and 0.6 % at 1,000 km.
    """

    centre_lon: float
    centre_lat: float

    @classmethod
    def around(cls, lon: ArrayLike, lat: ArrayLike) -> "Plane":
        """The plane centred on these positions, also across the antimeridian."""
        mean_turn = np.mean(np.exp(1j * np.radians(np.asarray(lon, np.float64))))
        return cls(float(np.degrees(np.angle(mean_turn))), float(np.mean(np.asarray(lat, np.float64))))

    @cached_property
    def _projection(self) -> pyproj.Proj:
        return pyproj.Proj(proj="stere", lon_0=self.centre_lon, lat_0=self.centre_lat, ellps="WGS84")

    def to_xy(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
        x_m, y_m = self._projection(*_floats(lon, lat))
        return np.asarray(x_m), np.asarray(y_m)

    def to_lon_lat(self, x_m: ArrayLike, y_m: ArrayLike) -> tuple[Floats, Floats]:
        east_m, north_m = _floats(x_m, y_m)
        lon, lat = self._projection(east_m, north_m, inverse=True)
        return np.asarray(lon), np.asarray(lat)

    def north_rad(self, lon: ArrayLike, lat: ArrayLike) -> Floats:
        """Direction of true north, clockwise from the y axis. Add it to a true bearing. [rad]"""
        x_m, y_m = self.to_xy(lon, lat)
        north_x_m, north_y_m = self.to_xy(lon, np.asarray(lat, np.float64) + 1e-4)
        return np.arctan2(north_x_m - x_m, north_y_m - y_m)

    def project(self, shapes: Any) -> NDArray[np.object_]:
        """Shapely shapes in degrees, as shapes in this plane."""
        return shapely.transform(shapes, self.to_xy, interleaved=False)

    def unproject(self, shapes: Any) -> NDArray[np.object_]:
        return shapely.transform(shapes, self.to_lon_lat, interleaved=False)
