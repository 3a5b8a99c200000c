"""The chance that a ship moving in waves touches the bottom of a channel.

After Quy, Vrijling, van Gelder and Groenveld, "On the assessment of ship grounding risk in restricted
channels", Delft University of Technology. The keel's vertical motion is a stationary Gaussian process with the
spectral moments m0 and m2. Segments lie along the last axis.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from searoom.udfs.runtime.types import Floats

_FULLY_CORRELATED = 0.9999
_NEGLIGIBLE = 1e-300
_VALUES_AT_ONCE = 1_000_000


def _cycles(m0: ArrayLike, m2: ArrayLike, duration_s: ArrayLike) -> Floats:
    """N = T √(m2 / m0) / 2π, the expected number of zero up-crossings. A ship that does not move has none. [-]"""
    m0, m2 = np.broadcast_arrays(m0, m2)
    squared_frequency = np.divide(m2, m0, out=np.zeros(m0.shape), where=m0 > 0)
    return np.asarray(duration_s) * np.sqrt(squared_frequency) / (2 * np.pi)


def touch_probability(clearance_m: ArrayLike, m0: ArrayLike, m2: ArrayLike, duration_s: ArrayLike) -> Floats:
    """The chance that the keel reaches the bottom at least once in a segment: its first passage. [-]

        P = 1 − exp(−v T)                             Quy et al., Eq. 1
        v = √(m2 / m0) / 2π × exp(−β² / (2 m0))       Eq. 2

    With no clearance the ship is aground, so P is 1, which Eq. 2 alone would not say.

    Args:
        clearance_m: β, the mean clearance under the keel. [m]
        m0: The variance of the keel's motion. [m²]
        m2: The variance of its velocity. [m²/s²]
        duration_s: T, the time in the segment. [s]
    """
    clearance_m, m0 = np.asarray(clearance_m, np.float64), np.asarray(m0, np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = _cycles(m0, m2, duration_s) * np.exp(-0.5 * clearance_m**2 / m0)
    return np.where(clearance_m <= 0, 1.0, -np.expm1(-crossings))


def _level_m(m0: Floats, m2: Floats, duration_s: Floats, crossings: float) -> Floats:
    """The level that is crossed so many times, on average."""
    return np.sqrt(2 * m0 * np.log(np.maximum(_cycles(m0, m2, duration_s) / crossings, 1)))


def required_clearance_m(m0: Floats, m2: Floats, duration_s: Floats, probability: float) -> Floats:
    """The clearance at which each of n independent segments takes an equal part of the acceptable probability. [m]

    β = √(2 m0 ln(N / (−ln(1 − a) / n))), with N = T √(m2 / m0) / 2π: Quy et al., Eq. 16, corrected to invert Eq. 1.

    Args:
        m0, m2: The variances of the keel's motion [m²] and of its velocity [m²/s²].
        duration_s: T, the time in each segment. [s]
        probability: a, the acceptable chance of a touch in the whole transit. [-]
    """
    return _level_m(m0, m2, duration_s, -np.log1p(-probability) / duration_s.shape[-1])


def extreme_motion_m(m0: Floats, m2: Floats, duration_s: Floats, probability: float) -> Floats:
    """The downward motion that each of n segments exceeds with an equal part of the acceptable probability. [m]

    η = √(2 m0 ln(N / (1 − (1 − a)^(1/n)))), with N = T √(m2 / m0) / 2π: Quy et al., Eq. 17, whose garbled root
    follows from Eq. 11 and 15. Less `required_clearance_m`, it is the penetration Δ = η − β of Eq. 6.

    Args:
        m0, m2: The variances of the keel's motion [m²] and of its velocity [m²/s²].
        duration_s: T, the time in each segment. [s]
        probability: a, the acceptable chance of a touch in the whole transit. [-]
    """
    return _level_m(m0, m2, duration_s, -np.expm1(np.log1p(-probability) / duration_s.shape[-1]))


def transit_probability(by_segment: Floats, correlation: float) -> Floats:
    """The chance of a touch in any segment of a channel. [-]

    P = 1 − ∫ Πᵢ Φ((sᵢ + √r u) / √(1 − r)) φ(u) du, with sᵢ = −Φ⁻¹(Pᵢ): Quy et al., Eq. 14.
    It is never worked out as a difference from 1, so a chance of 1e-12 keeps its digits.

    Args:
        by_segment: Pᵢ, the chance of a touch in each segment. [-]
        correlation: r, between any two segments, from 0 to 1. [-]
    """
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
