"""Whether a place is on land, when the coastline is lines that do not say on which side the sea is."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.types import Floats, Table, Vectors
from searoom.udfs.trajectory.surroundings import Surroundings, in_plane, simple_parts, tiles

_WAY_ROUND_M = 75_000.0
"""A line that ends this near could be sailed round, so it does not part land from sea."""
_WITNESSES = 2
"""How many of the nearest places at sea, of each kind, a place is compared with."""


def require_afloat(what: str, names: Any, places: Table, surroundings: Surroundings, sea: Table) -> None:
    """Raises ModelInputError for the first of the places that is on land."""
    lon, lat = places["lon"], places["lat"]
    for row in np.flatnonzero(is_on_land(lon, lat, surroundings, sea))[:1]:
        raise ModelInputError(
            f"The {what} '{names[row]}' at lon {lon[row]:g}, lat {lat[row]:g} is on land, by the study's coastline "
            "or depths. Move it into the water, and check that longitude and latitude are not swapped."
        )


def is_on_land(lon: Floats, lat: Floats, surroundings: Surroundings, sea: Table) -> NDArray[np.bool_]:
    """Land is in a polygon of the coast or of a dry shoal, or across the coast from all that is known to be at sea.

    Those are the farms and `sea`, a table PLACES_AT_SEA.
    """
    lines, on_land = surroundings.lines, np.zeros(len(lon), bool)
    is_shore = lines["kind"] == "shore"
    dry = np.flatnonzero(is_shore | ((lines["kind"] == "shoal") & (lines["depth_m"] <= 0)))
    if not len(dry):
        return on_land
    parts, shape = simple_parts(shapely.from_wkb(lines["geometry"][dry]))
    is_area = shapely.get_dimensions(parts) == 2
    areas = shapely.STRtree(parts[is_area])
    for turn_deg in (-360, 0, 360):
        on_land[areas.query(shapely.points(lon + turn_deg, lat), predicate="within")[0]] = True

    coasts = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts[~is_area & is_shore[dry][shape]])))
    farms_deg = shapely.get_coordinates(shapely.point_on_surface(surroundings.outlines))
    known = [farms_deg.T, *([sea[axis][sea["kind"] == kind] for axis in ("lon", "lat")] for kind in set(sea["kind"]))]
    for plane, rows in tiles(lon, lat) if len(coasts) else ():
        witnesses_m = [in_plane(plane, *places) for places in known if len(places[0])]
        on_land[rows] |= _is_behind(coasts, plane, in_plane(plane, lon[rows], lat[rows]), witnesses_m)
    return on_land


def _is_behind(coasts: Any, plane: Plane, places_m: Vectors, witnesses_m: Sequence[Vectors]) -> NDArray[np.bool_]:
    """Whether the line to every witness crosses the coast an odd number of times. With none, whether on an island."""
    flat = plane.project(coasts)
    is_island = shapely.is_closed(coasts) & (shapely.get_num_points(coasts) > 3)
    if not witnesses_m:
        islands = [shapely.Polygon(ring) for ring in flat[is_island]]
        found = shapely.STRtree(islands).query(shapely.points(places_m.real, places_m.imag), predicate="within")
        return np.bincount(found[0], minlength=len(places_m)) % 2 == 1

    nearest_m = np.hstack([known[np.argsort(abs(places_m[:, None] - known))[:, :_WITNESSES]] for known in witnesses_m])
    ends_m = np.stack(np.broadcast_arrays(places_m[:, None], nearest_m), axis=-1).reshape(-1, 2)
    sights = shapely.linestrings(ends_m.real, ends_m.imag)
    coast, sight = shapely.STRtree(sights).query(flat, predicate="intersects")
    parts_sea = is_island[coast] | (shapely.distance(sights[sight], shapely.boundary(flat)[coast]) > _WAY_ROUND_M)
    crossings = shapely.get_num_geometries(shapely.intersection(sights[sight], flat[coast])) * parts_sea
    return (np.bincount(sight, crossings, len(sights)) % 2 == 1).reshape(nearest_m.shape).all(axis=1)
