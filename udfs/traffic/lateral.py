"""Lateral distributions: normal, or uniform with the same mean and spread."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from searoom.udfs.runtime.types import Floats

UNIFORM_HALF_WIDTH_SDS = np.sqrt(3.0)
SINGLE_TRACK_SD_M = 0.01
"""A flow with no spread is given this much, so that one formula serves."""


def share_to_port_of(offset_m: ArrayLike, *, mean_m: ArrayLike, sd_m: ArrayLike, is_uniform: ArrayLike) -> Floats:
    """The share of a flow's ships that sail to port of an offset. [-]

    Φ(z) for a normal flow, and 1/2 + z / (2√3) held from 0 to 1 for a uniform one, with z = (y − μ) / σ.

    Args:
        offset_m: y, to starboard. [m]
        mean_m: μ, the flow's mean offset. [m]
        sd_m: σ, the standard deviation of its offsets. [m]
    """
    sds = (np.asarray(offset_m) - mean_m) / np.maximum(sd_m, SINGLE_TRACK_SD_M)
    return np.where(is_uniform, np.clip(0.5 + sds / (2 * UNIFORM_HALF_WIDTH_SDS), 0, 1), ndtr(sds))
