"""Square grids in a planned farm's outline: its turbines where it has none yet, and the cells of its siting map."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.geo.shapes import Blobs, plane_of
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats

_OTHER_KINDS = re.compile(r"platform|station|mast|buoy|\boss\b|\bosp\b", re.IGNORECASE)
_STRAIGHT_SHARE = 0.005
"""A side is straight where it strays from its chord by less than this share of the outline's size."""
_SIDE_STEP_DEG = 0.02
_LEAST_CELL_M, _SLIVER_SHARE = 100.0, 0.02


@scalar_udf("boolean")
def is_turbine(kind: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether a farm's object of this kind is a turbine. Any is that is not called a platform or the like."""
    return np.array([not (isinstance(one, str) and _OTHER_KINDS.search(one)) for one in kind], bool)


@scalar_udf("struct(row_no integer, place_no integer, lon double, lat double)[]")
def turbine_grid(geometry: Blobs, spacing_m: Floats, rows_deg: Floats) -> list[list[dict[str, float]]]:
    """The turbines of each outline, numbered by row and by place in the row. See `square_grid`."""
    layouts = []
    for outline, spacing, rows in zip(shapely.from_wkb(geometry), spacing_m, rows_deg, strict=True):
        grid = square_grid(outline, spacing, rows)
        layouts.append([dict(zip(grid, turbine, strict=True)) for turbine in zip(*grid.values(), strict=True)])
    return layouts


def square_grid(outline: Any, spacing_m: float, rows_deg: float = np.nan) -> dict[str, NDArray[Any]]:
    """The points of a square grid that lie in an outline, as row_no, place_no, lon and lat. Our own rule.

    The grid is centred on the outline, and has as many rows and places as make each turbine's share of a rectangle
    nearest to `spacing_m` squared. An outline that is shorter than the spacing in both directions gets no turbine.

    Args:
        outline: A shapely polygon or multipolygon. [° WGS84]
        spacing_m: Between neighbours, along and across the rows. [m]
        rows_deg: The bearing of the rows, or NaN for that of the outline's longest side. [° true]
    """
    site = _TurnedSite.of(outline, rows_deg)
    low_m, high_m = shapely.bounds(site.shape).reshape(2, 2)
    # The hundredth keeps a side of exactly so many and a half spacings from going either way.
    counts = np.maximum(np.floor((high_m - low_m) / spacing_m + 0.51), 1).astype(int)
    if np.all(high_m - low_m < spacing_m):
        counts[:] = 0
    first_m = (low_m + high_m - (counts - 1) * spacing_m) / 2
    places_m, rows_m = (first + spacing_m * np.arange(count) for first, count in zip(first_m, counts, strict=True))
    kept = [np.flatnonzero(shapely.intersects_xy(site.shape, places_m, row_m)) for row_m in rows_m]
    row_no = np.repeat(np.arange(counts[1]), [len(places) for places in kept])
    place_no = np.concatenate([np.zeros(0, int), *kept])
    lon, lat = site.to_lon_lat(np.column_stack([places_m[place_no], rows_m[row_no]])).T
    return {"row_no": row_no + 1, "place_no": place_no + 1, "lon": wrapped_lon(lon), "lat": lat}


@scalar_udf("struct(lon double, lat double, geometry blob)[]")
def siting_cells(
    geometry: Blobs, lon: Floats, lat: Floats, spacing_m: Floats, rows_deg: Floats, count: Floats
) -> list[list[dict[str, Any]]]:
    """About `count` square cells that cover each outline, each with the point that stands for it.

    One cell is centred on the turbine at `lon` and `lat`. With a `spacing_m`, the cells keep step with its grid.
    """
    sites = zip(shapely.from_wkb(geometry), lon, lat, spacing_m, rows_deg, count, strict=True)
    return [
        _cells(_TurnedSite.of(outline, rows), east, north, spacing, many)
        for outline, east, north, spacing, rows, many in sites
    ]


@scalar_udf()
def mean_width_m(geometry: Blobs) -> Floats:
    """A shape's width, averaged over all directions: the perimeter of its convex hull over π (Cauchy). [m]"""
    shapes = shapely.from_wkb(geometry)
    return np.array([np.nan if one is None else _hull_perimeter_m(one) / np.pi for one in shapes])


def _hull_perimeter_m(shape: Any) -> float:
    return float(shapely.length(shapely.buffer(shapely.convex_hull(plane_of(shape).project(shape)), 1e-3)))


@dataclass(frozen=True)
class _TurnedSite:
    """An outline in metres along and across its rows."""

    plane: Plane
    axes: Floats
    shape: Any

    @classmethod
    def of(cls, outline: Any, rows_deg: float) -> "_TurnedSite":
        plane, flat = flat_outline(outline)
        angle_rad = longest_side_rad(flat) if np.isnan(rows_deg) else np.radians(rows_deg % 180)
        # A reflection, and so its own inverse.
        axes = np.array([[np.sin(angle_rad), np.cos(angle_rad)], [np.cos(angle_rad), -np.sin(angle_rad)]])
        shape = shapely.make_valid(shapely.transform(flat, lambda xy: xy @ axes))
        shapely.prepare(shape)
        return cls(plane, axes, shape)

    def to_lon_lat(self, places_m: Floats) -> Floats:
        """Longitudes run on across the antimeridian."""
        lon, lat = self.plane.to_lon_lat(*(places_m @ self.axes).T)
        return np.column_stack([wrapped_lon(lon, self.plane.centre_lon), lat])


def _cells(site: _TurnedSite, lon: float, lat: float, spacing_m: float, count: float) -> list[dict[str, Any]]:
    side_m = max(np.sqrt(shapely.area(site.shape) / count), _LEAST_CELL_M)
    if not np.isnan(spacing_m):
        side_m = spacing_m / round(spacing_m / side_m) if spacing_m > side_m else spacing_m * round(side_m / spacing_m)
    origin_m = np.array(site.plane.to_xy(lon, lat)) @ site.axes
    ranges = np.round((shapely.bounds(shapely.get_parts(site.shape)).reshape(-1, 2, 2) - origin_m) / side_m).astype(int)
    steps = [np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T for low, high in ranges]
    centres_m = origin_m + side_m * np.unique(np.concatenate(steps), axis=0)
    cells = shapely.intersection(shapely.box(*(centres_m - side_m / 2).T, *(centres_m + side_m / 2).T), site.shape)
    is_inside, areas_m2 = shapely.intersects_xy(site.shape, *centres_m.T), shapely.area(cells)
    is_kept = areas_m2 > np.where(is_inside, 0, _SLIVER_SHARE * areas_m2.max())
    cells, centres_m, is_inside = cells[is_kept], centres_m[is_kept], is_inside[is_kept]
    centres_m[~is_inside] = shapely.get_coordinates(shapely.point_on_surface(cells[~is_inside]))
    return [
        {"lon": float(wrapped_lon(east)), "lat": north, "geometry": cell.wkb}
        for (east, north), cell in zip(
            site.to_lon_lat(centres_m), shapely.transform(cells, site.to_lon_lat), strict=True
        )
    ]


def flat_outline(outline: Any) -> tuple[Plane, Any]:
    """The plane round an outline's centroid, which no added vertex moves, and the outline in it."""
    fine = shapely.segmentize(outline, _SIDE_STEP_DEG)
    rough = plane_of(fine)
    plane = Plane(*shapely.get_coordinates(rough.unproject(shapely.centroid(rough.project(fine))))[0])
    return plane, plane.project(fine)


def longest_side_rad(site: Any) -> float:
    """The bearing of the longest straight side, however many vertices it has, from 0 to π. [rad]

    Of sides that are equally long to within a hundredth, it is the one with the least bearing.
    """
    tolerance_m = _STRAIGHT_SHARE * np.sqrt(shapely.area(site))
    rings = shapely.get_exterior_ring(shapely.get_parts(shapely.simplify(shapely.normalize(site), tolerance_m)))
    east_m, north_m = np.concatenate([np.diff(shapely.get_coordinates(ring), axis=0) for ring in rings]).T
    length_m = np.hypot(east_m, north_m)
    return float(np.min(np.arctan2(east_m, north_m)[length_m >= 0.99 * length_m.max()] % np.pi))
