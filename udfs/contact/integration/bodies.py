"""Objects as convex bodies: a few corners around a centre, and a radius."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from searoom.udfs.geo.footprints import rectangle
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.types import Floats, Table

PIECE_M = 200.0
"""A larger shape is cut into pieces, since a range is measured to the centre of a body."""
_MAX_PIECES_ACROSS = 40
_EAST, _NORTH = range(2)


class Bodies(NamedTuple):
    rows: Records
    """lon, lat, x_m, y_m, north_rad, radius_m, outer_m, first_corner, last_corner, target, keeps_clear."""
    corners_m: Floats
    """East and north of the centre."""


def make_bodies(targets: Table, plane: Plane) -> Bodies:
    """The bodies of those targets that are objects and no spans."""
    centres, corners, owners = [], [], []
    x_m, y_m = plane.to_xy(targets["lon"], targets["lat"])
    heading_rad = np.radians(targets["heading_deg"]) + plane.north_rad(targets["lon"], targets["lat"])
    is_point = np.array([shape is None for shape in targets["geometry"]], bool)
    for target in np.flatnonzero(np.isnan(targets["depth_m"]) & np.isnan(targets["clearance_m"])):
        if is_point[target]:
            outline = np.zeros((1, 2))
            if np.isnan(targets["diameter_m"][target]):
                outline = rectangle(targets["length_m"][target], targets["width_m"][target], heading_rad[target])
            pieces = [(np.array([x_m[target], y_m[target]]), outline)]
        else:
            pieces = _pieces(plane.project(shapely.from_wkb(targets["geometry"][target])))
        centres += [centre for centre, _ in pieces]
        corners += [outline for _, outline in pieces]
        owners += [target] * len(pieces)
    owner, centre = np.array(owners, np.int64), np.reshape(centres, (-1, 2))
    radius_m = np.where(is_point[owner], np.nan_to_num(targets["diameter_m"][owner]) / 2, 0.0)
    corner_starts = np.cumsum([0, *map(len, corners)])
    lon, lat = plane.to_lon_lat(*centre.T)
    rows = records(
        lon=lon,
        lat=lat,
        x_m=centre[:, 0],
        y_m=centre[:, 1],
        north_rad=plane.north_rad(lon, lat),
        radius_m=radius_m,
        outer_m=radius_m + np.array([np.hypot(*outline.T).max() for outline in corners]),
        first_corner=corner_starts[:-1],
        last_corner=corner_starts[1:],
        target=owner,
        keeps_clear=targets["keeps_clear"][owner],
    )
    return Bodies(rows, np.concatenate([np.empty((0, 2)), *corners]))


def _pieces(shape: Any) -> list[tuple[Floats, Floats]]:
    """The centre and the corners of each convex piece."""
    parts = []
    for part in shapely.get_parts(shape):
        west, south, east, north = part.bounds
        side_m = max(PIECE_M, max(east - west, north - south) / _MAX_PIECES_ACROSS)
        if max(east - west, north - south) <= 1.5 * side_m:
            parts.append(part)
            continue
        x_m, y_m = np.meshgrid(np.arange(west - 1, east, side_m), np.arange(south - 1, north, side_m))
        # Only the rim can be met first.
        rim = part.boundary if part.area else part
        cut = shapely.intersection(rim, shapely.box(x_m, y_m, x_m + side_m, y_m + side_m).ravel())
        parts += list(cut[~shapely.is_empty(cut)])
    hulls = shapely.convex_hull(parts)
    hulls = shapely.simplify(hulls, shapely.length(hulls) / 2000)
    centres = shapely.get_coordinates(shapely.centroid(hulls))
    return [(centre, shapely.get_coordinates(hull) - centre) for centre, hull in zip(centres, hulls, strict=True)]


@step
def across_line(body: Any, corners_m: Floats, east: float, north: float) -> tuple[float, float]:
    """Seen along a unit vector: the body's middle, to starboard of its centre, and half its width. [m]"""
    port_m, starboard_m = np.inf, -np.inf
    for corner in range(body.first_corner, body.last_corner):
        across_m = corners_m[corner, _EAST] * north - corners_m[corner, _NORTH] * east
        port_m, starboard_m = min(port_m, across_m), max(starboard_m, across_m)
    return (port_m + starboard_m) / 2, (starboard_m - port_m) / 2 + body.radius_m
