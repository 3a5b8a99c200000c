"""Ships on a link keep their distance from platforms and farms (MARIN, SAMSON, 6.4).

An offset is in metres to starboard of a leg. A gap is a band of offsets that ships keep out of, and a ship whose
offset lies in one sails at the gap's nearer edge.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from searoom.udfs.geo.footprints import footprints
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.types import Floats, Ints, Table

_FAR_M = 1e6
_MARGIN_M = 1e-3
"""Gives a point or a line an area."""


class Obstacles:
    """What ships keep clear of: the convex hull of the objects of each `obstacle_no`, so that a farm is one."""

    def __init__(self, objects: Table, plane: Plane) -> None:
        """`objects` has the columns of `footprints`, and obstacle_no."""
        shapes, obstacle_no = footprints(objects, plane, _MARGIN_M), objects["obstacle_no"]
        hulls = [shapely.geometrycollections(shapes[obstacle_no == one]).convex_hull for one in np.unique(obstacle_no)]
        self.hulls = np.array(hulls, object)

    def gaps_m(
        self, start_m: Floats, end_m: Floats, passing_distance_m: float, among: Ints
    ) -> Iterator[tuple[int, float, float]]:
        """Each obstacle that a leg passes, with the port and the starboard edge of its gap. [m]

        A gap reaches the passing distance beyond either side of an obstacle. Only that part of the obstacle counts
        which lies abeam of the leg, or within the passing distance of its ends.

        Args:
            start_m, end_m: The leg's ends as x and y in the plane. [m]
            passing_distance_m: The least distance from a ship to an obstacle's edge. [m]
            among: The indices of the `hulls` to look at.
        """
        ahead = (end_m - start_m) / np.hypot(*(end_m - start_m))
        starboard = np.array([ahead[1], -ahead[0]])
        ends_m = start_m - passing_distance_m * ahead, end_m + passing_distance_m * ahead
        abeam = shapely.Polygon(
            [ends_m[end] + side * _FAR_M * starboard for end, side in ((0, -1), (1, -1), (1, 1), (0, 1))]
        )
        passed = among[shapely.intersects(abeam, self.hulls[among])]
        for obstacle, part in zip(passed.tolist(), shapely.intersection(self.hulls[passed], abeam), strict=True):
            span_m = (shapely.get_coordinates(part) - start_m) @ starboard
            if len(span_m):
                yield obstacle, float(span_m.min() - passing_distance_m), float(span_m.max() + passing_distance_m)


def offsets_kept_clear_m(offsets_m: Floats, gaps_m: Floats) -> Floats:
    """The offsets [m] at which ships sail, where each one in a gap has moved to the gap's nearer edge."""
    for port_m, starboard_m in gaps_m:
        edge_m = np.where(offsets_m < (port_m + starboard_m) / 2, port_m, starboard_m)
        offsets_m = np.where((port_m < offsets_m) & (offsets_m < starboard_m), edge_m, offsets_m)
    return offsets_m
