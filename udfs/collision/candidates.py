"""Collision candidates, after COWI (2010), BRISK collision frequency model. Causation is applied in SQL."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf, ndtr

from searoom.udfs.geo.cells import CELL_SIDE_M
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats
from searoom.udfs.traffic.lateral import MIN_SD_M, UNIFORM_HALF_WIDTH_SDS
from searoom.udfs.units import HOURS_PER_YEAR, M_S_PER_KN, SECONDS_PER_YEAR


@scalar_udf()
def meetings_per_year(length_m: Floats, speed_kn: Floats, other_speed_kn: Floats) -> Floats:
    """BRISK's P_t for opposed flows of one ship a year each. [1/year]"""
    return length_m * (1 / speed_kn + 1 / other_speed_kn) / M_S_PER_KN / SECONDS_PER_YEAR


@scalar_udf()
def overtakings_per_year(
    length_m: Floats, speed_kn: Floats, speed_sd_kn: Floats, other_speed_kn: Floats, other_speed_sd_kn: Floats
) -> Floats:
    """BRISK's P_t for like flows of one ship a year each: L E|1/V₁ - 1/V₂|. [1/year]

    Speeds are lognormal, which keeps them positive and gives the mean a closed form.
    """
    widening, other_widening = 1 + (speed_sd_kn / speed_kn) ** 2, 1 + (other_speed_sd_kn / other_speed_kn) ** 2
    pace, other_pace = widening / speed_kn, other_widening / other_speed_kn
    log_sd = np.sqrt(np.log(widening * other_widening))
    lead = np.log(pace / other_pace) / np.maximum(log_sd, 1e-100)
    gap = pace * erf((lead + log_sd / 2) / np.sqrt(2)) - other_pace * erf((lead - log_sd / 2) / np.sqrt(2))
    return length_m * np.abs(gap) / M_S_PER_KN / SECONDS_PER_YEAR


@scalar_udf()
def hull_overlap_probability(
    gap_m: Floats,
    mean_beam_m: Floats,
    sd_m: Floats,
    is_uniform: ArrayLike,
    other_sd_m: Floats,
    other_is_uniform: ArrayLike,
) -> Floats:
    """BRISK's P_g: the chance that two ships are less than their mean beam apart, sideways. [-]

    `gap_m` lies between the two mean offsets. Each offset is normal, or uniform with the same spread.
    """
    sds_m = np.maximum([sd_m, other_sd_m], MIN_SD_M)
    are_uniform = np.array([is_uniform, other_is_uniform], bool)
    # In the lower tail, since near 1 the two terms would cancel to zero.
    near, far = (_share_below(side * mean_beam_m - np.abs(gap_m), sds_m, are_uniform) for side in (1, -1))
    return np.clip(near - far, 0, 1)


def _share_below(limit_m: Floats, sds_m: Floats, are_uniform: np.ndarray) -> Floats:
    """The cumulative distribution of the sum of two centred offsets."""
    share = ndtr(limit_m / np.hypot(*sds_m))

    mixed = are_uniform[0] != are_uniform[1]
    uniform_sd_m, normal_sd_m = np.where(are_uniform[0], sds_m, sds_m[::-1])[:, mixed]
    limit, half_width = limit_m[mixed] / normal_sd_m, UNIFORM_HALF_WIDTH_SDS * uniform_sd_m / normal_sd_m
    share[mixed] = (_ndtr_integral(limit + half_width) - _ndtr_integral(limit - half_width)) / (2 * half_width)

    both = are_uniform.all(axis=0)
    one_m, other_m = UNIFORM_HALF_WIDTH_SDS * sds_m[:, both]
    corners = (
        sign * other_sign * np.maximum(limit_m[both] + sign * one_m + other_sign * other_m, 0) ** 2
        for sign in (1, -1)
        for other_sign in (1, -1)
    )
    share[both] = sum(corners) / (8 * one_m * other_m)
    return share


def _ndtr_integral(limit: Floats) -> Floats:
    return limit * ndtr(limit) + np.exp(-(limit**2) / 2) / np.sqrt(2 * np.pi)


@scalar_udf()
def crossings_per_year(
    cosine: Floats,
    speed_kn: Floats,
    length_m: Floats,
    beam_m: Floats,
    other_speed_kn: Floats,
    other_length_m: Floats,
    other_beam_m: Floats,
) -> Floats:
    """BRISK's critical time Δt in years: the candidates of two crossing flows of one ship a year each. [1/year]

    `cosine` is that of the angle between the two courses.
    """
    swept = _swept_m_kn(cosine, speed_kn, length_m, beam_m, other_speed_kn, other_length_m, other_beam_m)
    return swept / (speed_kn * other_speed_kn * np.sqrt(1 - cosine**2) * (M_S_PER_KN * SECONDS_PER_YEAR))


@scalar_udf()
def cell_encounters_per_year(
    cosine: Floats,
    speed_kn: Floats,
    length_m: Floats,
    beam_m: Floats,
    other_speed_kn: Floats,
    other_length_m: Floats,
    other_beam_m: Floats,
) -> Floats:
    """The candidates of two streams that each spend one ship-hour a year, evenly spread, in one cell. [1/year]"""
    swept = _swept_m_kn(cosine, speed_kn, length_m, beam_m, other_speed_kn, other_length_m, other_beam_m)
    return swept * (M_S_PER_KN * SECONDS_PER_YEAR / (CELL_SIDE_M * HOURS_PER_YEAR) ** 2)


def _swept_m_kn(
    cosine: Floats,
    speed_kn: Floats,
    length_m: Floats,
    beam_m: Floats,
    other_speed_kn: Floats,
    other_length_m: Floats,
    other_beam_m: Floats,
) -> Floats:
    """The relative speed times the width of both rectangular hulls across it, which is V₁ V₂ Δt sin θ. [m kn]"""
    return (
        beam_m * np.abs(speed_kn - other_speed_kn * cosine)
        + other_beam_m * np.abs(other_speed_kn - speed_kn * cosine)
        + (length_m * other_speed_kn + other_length_m * speed_kn) * np.sqrt(1 - cosine**2)
    )
