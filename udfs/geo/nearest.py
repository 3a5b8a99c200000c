"""Which of some places is nearest, and which places lie together."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from searoom.udfs.geo.geodesy import earth_centred_m
from searoom.udfs.runtime.types import Floats, Ints, Table

NO_STATION = -1


def point_tree(points_m: Floats) -> Any:
    """SciPy's KDTree of points, whose last axis is x, y and perhaps z."""
    # The import is slow, and many studies never need it.
    from scipy.spatial import KDTree

    return KDTree(points_m)


def nearest_place(lon: ArrayLike, lat: ArrayLike, *, among_lon: Floats, among_lat: Floats) -> tuple[Floats, Ints]:
    """For each position, the distance [m] to the nearest of the others, and that one's index.

    The distance is the chord through the ellipsoid, which at 100 km is a metre shorter than the geodesic.
    """
    return point_tree(earth_centred_m(among_lon, among_lat)).query(earth_centred_m(lon, lat))


def nearest_station(lon: ArrayLike, lat: ArrayLike, *, station_lon: Floats, station_lat: Floats) -> Ints:
    """For each position, the index of its nearest station. A lone station holds everywhere, even with no position."""
    if len(station_lon) < 2:
        return np.zeros(np.shape(lon), np.int64)
    return nearest_place(lon, lat, among_lon=station_lon, among_lat=station_lat)[1]


def nearest_station_no(table: Table, lon: Floats, lat: Floats) -> Ints:
    """The same for a table with station_no, lon and lat in each row. An empty one gives NO_STATION."""
    station_nos, first = np.unique(table["station_no"], return_index=True)
    if not len(station_nos):
        return np.full(len(lon), NO_STATION)
    return station_nos[nearest_station(lon, lat, station_lon=table["lon"][first], station_lat=table["lat"][first])]


def group_round_leaders(points_m: Floats, radius_m: float, order: Ints | None = None) -> Ints:
    """For each point, the index of its group's leader.

    Each point in turn, unless it has a leader already, leads all those within the radius that have none. Unlike
    linkage, this lets no chain of near points collapse into one group.

    Args:
        points_m: The points, whose last axis is x, y and perhaps z. [m]
        radius_m: The furthest that a point may lie from its leader. [m]
        order: The points' indices in the order in which they may lead. By default, as they are given.
    """
    tree, leaders = point_tree(points_m), np.full(len(points_m), -1)
    for point in range(len(points_m)) if order is None else order:
        if leaders[point] < 0:
            near = np.array(tree.query_ball_point(points_m[point], radius_m))
            leaders[near[leaders[near] < 0]] = point
    return leaders
