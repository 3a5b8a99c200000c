"""The chance that a ship moving in waves touches the bottom of a channel.

After Quy, Vrijling, van Gelder and Groenveld, "On the assessment of ship grounding risk in restricted
channels". Segments lie along the last axis. m0 [m²] and m2 [m²/s²] are moments of the keel's motion.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from searoom.udfs.runtime.types import Floats

_FULLY_CORRELATED = 0.9999
_NEGLIGIBLE = 1e-300
_VALUES_AT_ONCE = 1_000_000


def _cycles(m0: ArrayLike, m2: ArrayLike, duration_s: ArrayLike) -> Floats:
    """Expected zero up-crossings. A ship that does not move has none."""
    m0, m2 = np.broadcast_arrays(m0, m2)
    squared_frequency = np.divide(m2, m0, out=np.zeros(m0.shape), where=m0 > 0)
    return np.asarray(duration_s) * np.sqrt(squared_frequency) / (2 * np.pi)


def touch_probability(clearance_m: ArrayLike, m0: ArrayLike, m2: ArrayLike, duration_s: ArrayLike) -> Floats:
    """First passage, Eq. 1-2. With no clearance the ship is aground, which Eq. 2 alone would not say. [-]"""
    clearance_m, m0 = np.asarray(clearance_m, np.float64), np.asarray(m0, np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = _cycles(m0, m2, duration_s) * np.exp(-0.5 * clearance_m**2 / m0)
    return np.where(clearance_m <= 0, 1.0, -np.expm1(-crossings))


def _level_m(m0: Floats, m2: Floats, duration_s: Floats, crossings: float) -> Floats:
    """The level that is crossed so many times, on average."""
    return np.sqrt(2 * m0 * np.log(np.maximum(_cycles(m0, m2, duration_s) / crossings, 1)))


def required_clearance_m(m0: Floats, m2: Floats, duration_s: Floats, probability: float) -> Floats:
    """Eq. 16: the clearance at which each segment takes an equal part of the acceptable probability."""
    return _level_m(m0, m2, duration_s, -np.log1p(-probability) / duration_s.shape[-1])


def extreme_motion_m(m0: Floats, m2: Floats, duration_s: Floats, probability: float) -> Floats:
    """Eq. 17: the downward motion that is exceeded with that part of the probability."""
    return _level_m(m0, m2, duration_s, -np.expm1(np.log1p(-probability) / duration_s.shape[-1]))


def transit_probability(by_segment: Floats, correlation: float) -> Floats:
    """Eq. 14: a touch in any of equally correlated segments. Never a difference from 1, so 1e-12 is exact."""
    if correlation >= _FULLY_CORRELATED or by_segment.shape[-1] == 1:
        return by_segment.max(axis=-1)
    with np.errstate(divide="ignore"):
        independent = -np.expm1(np.log1p(-by_segment).sum(axis=-1)) + 0.0
    if correlation == 0:
        return independent
    shared, own = np.sqrt(correlation), np.sqrt(1 - correlation)
    reliability = -ndtri(np.maximum(by_segment, _NEGLIGIBLE))
    # The trapezium rule on a smooth bell, round the shared deviate at which the weakest segment fails.
    step = min(0.5, own / 3)
    centre = -shared * np.maximum(reliability.min(axis=-1), 0)
    total = np.zeros(independent.shape)
    offsets = np.arange(-9, 9, step)
    for block in np.array_split(offsets, 1 + len(offsets) * by_segment.size // _VALUES_AT_ONCE):
        deviate = np.add.outer(block, centre)
        all_clear = log_ndtr((reliability + shared * deviate[..., None]) / own).sum(axis=-1)
        total -= (np.expm1(all_clear) * np.exp(-0.5 * deviate**2)).sum(axis=0)
    # Rounding must not take it past the bounds that hold for any correlation.
    return np.clip(total * step / np.sqrt(2 * np.pi), by_segment.max(axis=-1), independent)
