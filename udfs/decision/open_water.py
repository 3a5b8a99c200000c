"""Where a tug can lie: at sea, and clear of farms, objects and shoals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.nearest import point_tree
from searoom.udfs.runtime.types import Floats

_SIGHTED_OBJECTS = 8
_MARGIN_M = 5000.0
_LEAST_SPACING_M = 500.0


@dataclass(frozen=True)
class Waters:
    """Shapely shapes on one plane."""

    objects_m: Floats
    """The objects' centres, which are known to lie at sea."""
    coast: NDArray[Any]
    obstacles: NDArray[Any]
    clearance_m: float

    def is_open(self, places_m: Floats) -> NDArray[np.bool_]:
        """A coastline is mere lines, so a place is at sea when a near object can be seen from it across none."""
        is_open = np.ones(len(places_m), bool)
        barred = shapely.STRtree(np.concatenate([self.obstacles, self.coast]))
        is_open[barred.query(shapely.points(places_m), "dwithin", distance=max(self.clearance_m, 1e-3))[0]] = False
        nearest = point_tree(self.objects_m).query(
            places_m, [*range(1, min(_SIGHTED_OBJECTS, len(self.objects_m)) + 1)]
        )[1]
        sights = shapely.linestrings(np.stack(np.broadcast_arrays(places_m[:, None], self.objects_m[nearest]), axis=2))
        is_hidden = np.zeros(sights.size, bool)
        is_hidden[shapely.STRtree(sights.ravel()).query(self.coast, "intersects")[1]] = True
        return is_open & ~is_hidden.reshape(sights.shape).all(axis=1)

    def spacing_for(self, count: int) -> float:
        """The spacing, in whole hundreds of metres, at which the grid has about so many places."""
        return max(float(np.round(np.sqrt(self._reach().area / count), -2)), _LEAST_SPACING_M)

    def count_at(self, spacing_m: float) -> float:
        return self._reach().area / spacing_m**2

    def grid_m(self, spacing_m: float) -> Floats:
        """The open places of a square grid."""
        reach = self._reach()
        west, south, east, north = np.ceil(np.array(reach.bounds) / spacing_m)
        places_m = np.stack(np.meshgrid(np.arange(west, east), np.arange(south, north)), -1).reshape(-1, 2) * spacing_m
        places_m = places_m[shapely.contains_xy(reach, *places_m.T)]
        return places_m[self.is_open(places_m)] if len(places_m) else places_m

    def _reach(self) -> Any:
        """A station far outside the objects' hull is further from all of them than one at its edge."""
        return shapely.multipoints(self.objects_m).convex_hull.buffer(_MARGIN_M + self.clearance_m)
