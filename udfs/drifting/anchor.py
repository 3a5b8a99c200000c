"""Whether the anchor stops a drifting ship (MARIN, SAMSON, 6.7), and in how deep water it can."""

import numpy as np
from numpy.typing import ArrayLike

from searoom.udfs.runtime.types import Floats, Record


def anchor_failure(
    *,
    beaufort: ArrayLike,
    size_class: ArrayLike,
    drift_speed_kn: ArrayLike,
    settings: Record,
    beaufort_scale: Record,
    size_classes: Record,
) -> Floats:
    """The chance [-] that anchoring fails where the water is shallow enough for it, by the study's `anchor`:

    beaufort-1, beaufort-2   by the wind's force                          MARIN, SAMSON, Table 6-3
    speed                    1 above the size class's speed, and else 0   Table 6-2
    constant                 `anchor_failure_probability`
    none                     1

    Args:
        beaufort: The wind's force, from 0. [-]
        size_class: The ship's size class, from 1. [-]
        drift_speed_kn: Its speed through the water. [kn]
        settings: `[drift]`.
        beaufort_scale: The seed `beaufort` in order, for anchor_failure_1 and anchor_failure_2. [-]
        size_classes: The seed `size_classes` in order, for max_anchoring_speed_kn. [kn]
    """
    force, size, speed_kn = np.broadcast_arrays(beaufort, size_class, drift_speed_kn)
    match settings["anchor"]:
        case "beaufort-1":
            return np.asarray(beaufort_scale["anchor_failure_1"])[force]
        case "beaufort-2":
            return np.asarray(beaufort_scale["anchor_failure_2"])[force]
        case "speed":
            return (speed_kn > np.asarray(size_classes["max_anchoring_speed_kn"])[size - 1]).astype(np.float64)
        case "constant":
            return np.full(force.shape, settings["anchor_failure_probability"])
        case "none":
            return np.ones(force.shape)
    raise ValueError(f"unknown anchor function {settings['anchor']!r}")


def max_anchoring_depth_m(draught_m: ArrayLike, settings: Record) -> Floats:
    """The deepest water [m] in which a ship can anchor: min(anchor_max_depth_m, anchor_max_depth_draughts · T).

    The anchor fails for certain on a drift that lies wholly in deeper water. SAMSON has no such limit.

    Args:
        draught_m: T. [m]
        settings: `[drift]`. A limit that is None or NaN is not set, and with neither the depth is infinite.
    """
    limit_m, limit_draughts = _depth_limits(settings)
    return np.fmin(np.fmin(limit_m, limit_draughts * np.asarray(draught_m)), np.inf)


def has_depth_limit(settings: Record) -> bool:
    """Whether `[drift]`, or any row of a table of it, limits anchoring to shallow water."""
    return not np.isnan(_depth_limits(settings)).all()


def _depth_limits(settings: Record) -> Floats:
    return np.array([settings["anchor_max_depth_m"], settings["anchor_max_depth_draughts"]], np.float64)
