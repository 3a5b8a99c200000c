"""When an emergency tug reaches a place, and which ships it can hold (MARIN, SAMSON, 6.9).

A tug prevents a contact when it can hold the ship, and is at the place of the contact before the ship is.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.geo.geodesy import distance_m
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats, Record
from searoom.udfs.units import METRES_PER_NM


@scalar_udf()
def tug_time_h(run_m: Any, speed_kn: Any, extra_time_h: Any) -> Any:
    """The time [h] from the engine failure until the tug has the ship under control: t = t_extra + d / v.

    MARIN, SAMSON, 6.9. It is plain arithmetic, so that NumPy, SQL and a compiled kernel can all call it.

    Args:
        run_m: d, the straight run from the tug's station. [m]
        speed_kn: v, the tug's speed in this wind. [kn]
        extra_time_h: t_extra, its time to be warned, get under way and make fast. [h]
    """
    return extra_time_h + run_m / METRES_PER_NM / speed_kn


def tug_arrival_h(tugs: Record, lon: ArrayLike, lat: ArrayLike) -> Floats:
    """`tug_time_h` along the geodesic to a place [h]. The tugs' lon, lat, speed_kn and extra_time_h broadcast."""
    return tug_time_h(distance_m(tugs["lon"], tugs["lat"], lon, lat), tugs["speed_kn"], tugs["extra_time_h"])


def can_hold(tugs: Record, *, size_class: ArrayLike, is_off_route: ArrayLike) -> NDArray[np.bool_]:
    """Whether a ship is within a tug's max_size_class, or off the routes its max_size_class_off_route."""
    return np.asarray(size_class) <= np.where(is_off_route, tugs["max_size_class_off_route"], tugs["max_size_class"])


def holding_table(tugs: Record, largest_size_class: int) -> NDArray[np.bool_]:
    """`can_hold` by off-route (0 or 1), size class and tug. The classes count from 1, so 0 repeats the first."""
    size_classes = np.maximum(np.arange(largest_size_class + 1), 1)
    return can_hold(tugs, size_class=size_classes[:, None], is_off_route=np.arange(2)[:, None, None])
