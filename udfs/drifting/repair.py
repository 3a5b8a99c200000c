"""Whether the crew has the engine running again in time (MARIN, SAMSON, 6.8)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from searoom.udfs.runtime.types import Floats, Record


def still_broken(hours: ArrayLike, *, settings: Record, constants: Record) -> Floats:
    """The chance [-] that an engine failure lasts longer than t, by the study's `repair`:

    coastguard    1 / (1.5 (t - 0.25) + 1), and 1 up to 0.25 h     MARIN, SAMSON, Eq. 6-19
    exponential   exp(-t / 2.885)                                  Eq. 6-18, as a share of all failures
    lognormal     Φ((μ - ln t) / σ), with σ² = ln(1 + (sd / mean)²) and μ = ln mean - σ² / 2
    weibull       exp(-(t / scale)^shape)
    none          1

    Args:
        hours: t, the time since the failure. [h]
        settings: `[drift]`, for repair, repair_mean_h, repair_sd_h, repair_scale_h and repair_shape.
        constants: The seed `samson_constants`, which holds the numbers of SAMSON's two functions.
    """
    time_h = np.asarray(hours, np.float64)
    match settings["repair"]:
        case "coastguard":
            late_h = np.maximum(time_h - constants["repair_delay_h"], 0)
            return 1 / (constants["repair_rate_per_h"] * late_h + 1)
        case "exponential":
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
