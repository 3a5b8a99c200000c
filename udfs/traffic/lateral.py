"""Lateral distributions: normal, or uniform with the same mean and spread."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from searoom.udfs.runtime.types import Floats

UNIFORM_HALF_WIDTH_SDS = np.sqrt(3.0)
MIN_SD_M = 0.01
"""A flow with no spread is given this much, so that one formula serves."""


def share_to_port_of(offset_m: ArrayLike, *, mean_m: ArrayLike, sd_m: ArrayLike, is_uniform: ArrayLike) -> Floats:
    """The cumulative distribution. [-]"""
    sds = (np.asarray(offset_m) - mean_m) / np.maximum(sd_m, MIN_SD_M)
    return np.where(is_uniform, np.clip(0.5 + sds / (2 * UNIFORM_HALF_WIDTH_SDS), 0, 1), ndtr(sds))
