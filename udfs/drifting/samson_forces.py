"""How fast a disabled ship drifts, and whether it is repaired in time (MARIN, SAMSON, chapter 6).

`constants` is the seed `samson_constants` by name, and `settings` is the study's `[drift]`.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from searoom.udfs.runtime.types import Floats, Record


def wave_drift_coefficient(*, draught_m: ArrayLike, tp_s: ArrayLike, constants: Record) -> Floats:
    """R [-] of Eq. 6-11, with the deep-water wave number of Eq. 6-14."""
    with np.errstate(divide="ignore"):
        wave_number = (2 * np.pi) ** 2 / (np.asarray(tp_s, np.float64) ** 2 * constants["gravity_m_s2"])
    kt = np.minimum(wave_number * np.asarray(draught_m), 1.0)
    cubic = ((constants["wave_a"] * kt + constants["wave_b"]) * kt + constants["wave_c"]) * kt
    return np.minimum(cubic, 1.0)


def wind_term_m2_s2(
    *,
    wind_speed_m_s: ArrayLike,
    wind_area_m2: ArrayLike,
    length_m: ArrayLike,
    draught_m: ArrayLike,
    constants: Record,
) -> Floats:
    """The wind's force over the hull's resistance: the first term under the root of Eq. 6-10."""
    air = constants["air_density_kg_m3"] * constants["wind_drag"] * np.asarray(wind_area_m2)
    water = constants["water_density_kg_m3"] * constants["water_drag"] * np.multiply(length_m, draught_m)
    return air / water * np.square(wind_speed_m_s)


def wave_term_m2_s2(*, hs_m: ArrayLike, wave_coefficient: ArrayLike, draught_m: ArrayLike, constants: Record) -> Floats:
    """The waves' force over the hull's resistance: the second term. ζ is the significant wave height."""
    push = constants["gravity_m_s2"] * np.square(np.multiply(hs_m, wave_coefficient))
    return push / (8 * constants["water_drag"] * np.asarray(draught_m))


def still_broken(hours: ArrayLike, *, settings: Record, constants: Record) -> Floats:
    """Chance [-] that an engine failure lasts longer than `hours`."""
    time_h = np.asarray(hours, np.float64)
    match settings["repair"]:
        case "coastguard":  # Eq. 6-19
            late_h = np.maximum(time_h - constants["repair_delay_h"], 0)
            return 1 / (constants["repair_rate_per_h"] * late_h + 1)
        case "exponential":  # Eq. 6-18, as a share of all failures
            return np.exp(-time_h / constants["repair_decay_h"])
        case "lognormal":
            variance = np.log1p((settings["repair_sd_h"] / settings["repair_mean_h"]) ** 2)
            log_median = np.log(settings["repair_mean_h"]) - variance / 2
            with np.errstate(divide="ignore"):
                return ndtr((log_median - np.log(time_h)) / np.sqrt(variance))
        case "weibull":
            return np.exp(-((time_h / settings["repair_scale_h"]) ** settings["repair_shape"]))
        case "none":
            return np.ones_like(time_h)
    raise ValueError(f"unknown repair function {settings['repair']!r}")


def anchor_failure(
    *,
    beaufort: ArrayLike,
    size_class: ArrayLike,
    drift_speed_kn: ArrayLike,
    settings: Record,
    forces: Record,
    size_classes: Record,
) -> Floats:
    """Chance [-] that anchoring fails (6.7). `forces` and `size_classes` are the seeds, in order."""
    force, size, speed_kn = np.broadcast_arrays(beaufort, size_class, drift_speed_kn)
    match settings["anchor"]:
        case "beaufort-1":
            return forces["anchor_failure_1"][force]
        case "beaufort-2":
            return forces["anchor_failure_2"][force]
        case "speed":
            return (speed_kn > size_classes["max_anchoring_speed_kn"][size - 1]).astype(np.float64)
        case "constant":
            return np.full(force.shape, settings["anchor_failure_probability"])
        case "none":
            return np.ones(force.shape)
    raise ValueError(f"unknown anchor function {settings['anchor']!r}")
