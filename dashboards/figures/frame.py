"""The piece of the Earth that a map shows."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

_KM_PER_DEG = 111.2
_LEAST_SPAN_KM = 4.0
_TICK_STEPS_MIN = (1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 1200, 3600)


@dataclass(frozen=True)
class Frame:
    """Plain longitude and latitude, true to scale at the middle. `east` passes 180 across the antimeridian."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def of_area(cls, west: float, south: float, east: float, north: float) -> Self:
        return cls(west, south, east if east > west else east + 360, north)

    @classmethod
    def around(cls, shapes: Iterable[bytes | None], margin: float = 0.08, least_km: float = 0) -> Self:
        lon, lat = shapely.get_coordinates(shapely.from_wkb(list(shapes))).T
        lon = (lon - lon[0] + 180) % 360 - 180 + lon[0]
        tight = cls(float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max()))
        spare_km, least_km = margin * max(tight.width_km, tight.height_km), max(least_km, _LEAST_SPAN_KM)
        return tight.grown(max(tight.width_km + 2 * spare_km, least_km), max(tight.height_km + 2 * spare_km, least_km))

    @property
    def km_per_deg_lon(self) -> float:
        return _KM_PER_DEG * max(math.cos(math.radians((self.south + self.north) / 2)), 0.02)

    @property
    def stretch(self) -> float:
        """How much longer a degree of latitude is than one of longitude."""
        return _KM_PER_DEG / self.km_per_deg_lon

    @property
    def width_km(self) -> float:
        return (self.east - self.west) * self.km_per_deg_lon

    @property
    def height_km(self) -> float:
        return (self.north - self.south) * _KM_PER_DEG

    def grown(self, width_km: float, height_km: float) -> Self:
        """About the same middle, to at least this size."""
        more_lon = max(width_km - self.width_km, 0) / 2 / self.km_per_deg_lon
        more_lat = max(height_km - self.height_km, 0) / 2 / _KM_PER_DEG
        return type(self)(self.west - more_lon, self.south - more_lat, self.east + more_lon, self.north + more_lat)

    def unwrapped(self, lon: ArrayLike) -> NDArray[np.float64]:
        middle = (self.west + self.east) / 2
        return (np.asarray(lon, float) - middle + 180) % 360 - 180 + middle

    def shapes(self, wkb: Iterable[bytes | None]) -> NDArray[np.object_]:
        """On this frame's side of the antimeridian."""
        shapes = shapely.from_wkb(np.array(list(wkb), dtype=object))
        if self.west > -170 and self.east < 170:
            return shapes
        moved = shapely.transform(shapes, lambda xy: np.column_stack([self.unwrapped(xy[:, 0]), xy[:, 1]]))
        # Land on the far side of the Earth would be torn in two, and stretched across the map.
        is_torn = (_span_deg(moved) > 180) & (_span_deg(moved) > _span_deg(shapes) + 1)
        return np.where(is_torn, shapes, moved)

    def outline(self, shapes: NDArray[np.object_]) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """Lines and rings as one path with gaps, cut to the surroundings and thinned to what can be seen."""
        wide = self.grown(self.width_km * 1.6, self.height_km * 1.6)
        box = shapely.box(wide.west, wide.south, wide.east, wide.north)
        near = shapes[shapely.intersects(shapely.envelope(shapes), box)]
        thinned = shapely.simplify(near, (self.north - self.south) / 2000, preserve_topology=False)
        cut = shapely.intersection(shapely.make_valid(thinned), box)
        parts = shapely.orient_polygons(shapely.get_parts(shapely.get_parts(cut)))
        paths = np.concatenate([shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]])
        xy, path = shapely.get_coordinates(paths, return_index=True)
        x, y = np.insert(xy, np.flatnonzero(np.diff(path)) + 1, np.nan, axis=0).astype(np.float32).T
        return x, y

    def shows(self, x: NDArray[np.floating], y: NDArray[np.floating]) -> bool:
        """Whether any point, or any step between two points, may lie in view."""
        x, y = np.append(x, x[-1:]), np.append(y, y[-1:])
        across = (np.fmax(x[1:], x[:-1]) >= self.west) & (np.fmin(x[1:], x[:-1]) <= self.east)
        return bool((across & (np.fmax(y[1:], y[:-1]) >= self.south) & (np.fmin(y[1:], y[:-1]) <= self.north)).any())

    def surroundings(self, shapes: NDArray[np.object_], distances_km: Sequence[float]) -> NDArray[np.object_]:
        """The lines at these distances from the shapes."""
        km_per_deg = np.array([self.km_per_deg_lon, _KM_PER_DEG])
        together = shapely.union_all(shapely.make_valid(shapely.transform(shapes, lambda xy: xy * km_per_deg)))
        rings = shapely.boundary(shapely.buffer(together, np.array(distances_km), quad_segs=16))
        return shapely.transform(rings, lambda xy: xy / km_per_deg)

    def scale_km(self) -> float:
        """A round length near a fifth of the width."""
        power = 10.0 ** math.floor(math.log10(self.width_km / 4))
        return max(step * power for step in (1, 2, 5) if step * power <= self.width_km / 4 * 1.001)


def _span_deg(shapes: NDArray[np.object_]) -> NDArray[np.float64]:
    west, _, east, _ = shapely.bounds(shapes).reshape(-1, 4).T
    return east - west


def graticule(low_deg: float, high_deg: float, sides: str, most: int) -> tuple[list[float], list[str]]:
    """Ticks in degrees and minutes. `sides` is "EW" or "NS"."""
    span_min = (high_deg - low_deg) * 60
    step = next((step for step in _TICK_STEPS_MIN if span_min / step <= most), _TICK_STEPS_MIN[-1])
    minutes = range(math.floor((low_deg * 60 - span_min) / step) * step, math.ceil(high_deg * 60 + span_min), step)
    names = []
    for minute in minutes:
        wrapped = (minute + 10_800) % 21_600 - 10_800
        degrees, rest = divmod(abs(wrapped), 60)
        side = "" if abs(wrapped) in (0, 10_800) else sides[wrapped < 0]
        names.append(f"{degrees}°{rest:02d}′{side}" if step < 60 else f"{degrees}°{side}")
    return [minute / 60 for minute in minutes], names
