"""Ships on a link keep their distance from platforms and farms (MARIN, SAMSON, 6.4).

An offset is in metres to starboard of a leg. A gap is a band of offsets that ships keep out of, and a ship whose
offset lies in one sails the whole leg at the gap's nearer edge.
"""

from typing import Annotated

import numpy as np
import shapely

from searoom.udfs.geo.footprints import FOOTPRINT_COLUMNS, footprints
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Record, Table

_FAR_M = 1e6
_MARGIN_M = 1e-3
"""Gives a point or a line an area."""


class Obstacles:
    """What ships keep clear of: the convex hull of the objects of each `obstacle_no`, so that a farm is one."""

    def __init__(self, objects: Table, plane: Plane) -> None:
        """`objects` has the columns of `footprints`, obstacle_no, and keeps_clear for those that count."""
        counts = objects["keeps_clear"].astype(bool)
        shapes = footprints({name: objects[name][counts] for name in FOOTPRINT_COLUMNS}, plane, _MARGIN_M)
        obstacle_no = objects["obstacle_no"][counts]
        hulls = [shapely.geometrycollections(shapes[obstacle_no == one]).convex_hull for one in np.unique(obstacle_no)]
        self._tree = shapely.STRtree(hulls)

    def gaps_m(self, start_m: Floats, end_m: Floats, passing_distance_m: float) -> Floats:
        """A leg's gaps from port to starboard, each as its port and its starboard edge. [m]

        A gap reaches the passing distance beyond either side of an obstacle. Only that part of the obstacle counts
        which lies abeam of the leg, or within the passing distance of its ends. Gaps that overlap are one.

        Args:
            start_m, end_m: The leg's ends as x and y in the plane. [m]
            passing_distance_m: The least distance from a ship to an obstacle's edge. Zero opens no gap. [m]
        """
        if passing_distance_m == 0:
            return np.empty((0, 2))
        ahead = (end_m - start_m) / np.hypot(*(end_m - start_m))
        starboard = np.array([ahead[1], -ahead[0]])
        ends_m = start_m - passing_distance_m * ahead, end_m + passing_distance_m * ahead
        abeam = shapely.Polygon(
            [ends_m[end] + side * _FAR_M * starboard for end, side in ((0, -1), (1, -1), (1, 1), (0, 1))]
        )
        near = self._tree.geometries[self._tree.query(abeam, predicate="intersects")]
        spans_m = [(shapely.get_coordinates(part) - start_m) @ starboard for part in shapely.intersection(near, abeam)]
        return _merged([(span.min() - passing_distance_m, span.max() + passing_distance_m) for span in spans_m])


@table_udf(gaps={"leg_no": "integer", "port_m": "double", "starboard_m": "double"})
def passing_gaps(
    *,
    legs: Annotated[Table, columns("leg_no from_lon from_lat to_lon to_lat")],
    objects: Annotated[
        Table, columns("obstacle_no keeps_clear:flag lon lat diameter_m length_m width_m heading_deg geometry:shape")
    ],
    passing_distance_m: float,
) -> Record:
    """The gaps of each leg, as `Obstacles.gaps_m` finds them."""
    plane = Plane.around(legs["from_lon"], legs["from_lat"])
    obstacles = Obstacles(objects, plane)
    starts_m, ends_m = (np.column_stack(plane.to_xy(legs[f"{end}_lon"], legs[f"{end}_lat"])) for end in ("from", "to"))
    gaps_m = [obstacles.gaps_m(*ends, passing_distance_m) for ends in zip(starts_m, ends_m, strict=True)]
    port_m, starboard_m = np.concatenate(gaps_m).T.copy()
    leg_no = np.repeat(legs["leg_no"], list(map(len, gaps_m)))
    return {"gaps": {"leg_no": leg_no, "port_m": port_m, "starboard_m": starboard_m}}


def offsets_kept_clear_m(offsets_m: Floats, gaps_m: Floats) -> Floats:
    """The offsets [m] at which ships sail, where each one in a gap has moved to the gap's nearer edge."""
    for port_m, starboard_m in gaps_m:
        edge_m = np.where(offsets_m < (port_m + starboard_m) / 2, port_m, starboard_m)
        offsets_m = np.where((port_m < offsets_m) & (offsets_m < starboard_m), edge_m, offsets_m)
    return offsets_m


def _merged(gaps_m: list[tuple[float, float]]) -> Floats:
    merged: list[tuple[float, float]] = []
    for port_m, starboard_m in sorted(gaps_m):
        if merged and port_m <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], starboard_m))
        else:
            merged.append((port_m, starboard_m))
    return np.array(merged, np.float64).reshape(-1, 2)
