"""Collision candidates: the pairs of ships that would touch if neither gave way.

After COWI (2010), BRISK: Collision frequency model, whose equations have no numbers. Each frequency is for two flows
of one ship a year, so SQL multiplies it by N₁ N₂ and by the causation factor. `one` and `other` are the two flows,
each a struct with the fields that the function names.

Every formula holds a flow's speed V as its pace 1/V, since slow ships are there for longer. So each is a mean over the
ships' speeds. We take those as lognormal, with the mean speed_kn and the standard deviation speed_sd_kn from ship to
ship, which keeps them positive and gives closed forms.
"""

from math import factorial

import numpy as np
from scipy.special import erf, ndtr

from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Table
from searoom.udfs.traffic.lateral import SINGLE_TRACK_SD_M, UNIFORM_HALF_WIDTH_SDS
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_YEAR

_STEADY_GAP_SDS = 0.005
"""A gap that changes by less is taken at its middle."""
_NORMAL_NODES, _NORMAL_WEIGHTS = np.polynomial.hermite_e.hermegauss(12)


def mean_pace_h_per_nm(flow: Table) -> Floats:
    """p = E[1/V] = w / V, with w = 1 + (σ / V)², for lognormal speeds of mean V and standard deviation σ. [h/nm]"""
    return _widening(flow) / flow["speed_kn"]


def _widening(flow: Table) -> Floats:
    return 1 + (flow["speed_sd_kn"] / flow["speed_kn"]) ** 2


def _paces(one: Table, other: Table) -> tuple[Floats, Floats, Floats]:
    """Both mean paces, and the standard deviation s of the logarithm of two ships' ratio of paces."""
    return mean_pace_h_per_nm(one), mean_pace_h_per_nm(other), np.sqrt(np.log(_widening(one) * _widening(other)))


def _mean_gap(mean: Floats, other_mean: Floats, log_sd: Floats) -> Floats:
    """E|X − Y| for lognormal X and ±Y with these means. See `overtakings_per_year`."""
    lead = np.log(mean / np.maximum(other_mean, 1e-100)) / np.maximum(log_sd, 1e-100)
    return np.abs(mean * erf((lead + log_sd / 2) / np.sqrt(2)) - other_mean * erf((lead - log_sd / 2) / np.sqrt(2)))


@scalar_udf()
def meetings_per_year(link_length_m: Floats, one: Table, other: Table) -> Floats:
    """How often the ships of two opposed flows pass each other on a link. [1/year]

    P_t = L N₁ N₂ E[1/V₁ + 1/V₂]: COWI (2010), section 2, the meeting frequency, with V₂ reversed.

    Args:
        link_length_m: L. [m]
        one, other: speed_kn and speed_sd_kn, of V. [kn]
    """
    return link_length_m * (mean_pace_h_per_nm(one) + mean_pace_h_per_nm(other)) / M_S_PER_KN / SECONDS_PER_YEAR


@scalar_udf()
def overtakings_per_year(link_length_m: Floats, one: Table, other: Table) -> Floats:
    """How often the ships of two flows that sail the same way pass each other on a link. [1/year]

    P_t = L N₁ N₂ E|1/V₁ − 1/V₂|: COWI (2010), section 2, the meeting frequency.

        E|1/V₁ − 1/V₂| = p₁ erf((d + s/2) / √2) − p₂ erf((d − s/2) / √2)

    with the mean pace p = w / V, w = 1 + (σ / V)², s² = ln(w₁ w₂) and d = ln(p₁ / p₂) / s.

    Args:
        link_length_m: L. [m]
        one, other: speed_kn, the mean V, and speed_sd_kn, its standard deviation σ from ship to ship. [kn]
    """
    return link_length_m * _mean_gap(*_paces(one, other)) / M_S_PER_KN / SECONDS_PER_YEAR


@scalar_udf()
def hull_overlap_probability(one: Table, other: Table) -> Floats:
    """The chance that two ships which pass each other are less than their mean beam apart, sideways. [-]

    P_g = Φ((B − |μ|) / σ) − Φ((−B − |μ|) / σ), with μ = μ₁ − μ₂, B = (B₁ + B₂) / 2 and σ² = σ₁² + σ₂²:
    COWI (2010), section 2, the geometrical collision probability, without the misprints that docs/collisions.md lists.
    Where an offset is uniform, the exact distribution of the difference takes the place of Φ.

    Args:
        one, other: offset_mean_m, μ, both to the same side of the link, offset_sd_m, σ, and beam_m, B. [m]
            is_uniform, true where the offsets are uniform with that mean and spread, and not normal.
    """
    gap_m, mean_beam_m = one["offset_mean_m"] - other["offset_mean_m"], (one["beam_m"] + other["beam_m"]) / 2
    sds_m, are_uniform = _spreads(one, other)
    # In the lower tail, since near 1 the two terms would cancel to zero.
    near, far = (_share_below(side * mean_beam_m - np.abs(gap_m), sds_m, are_uniform) for side in (1, -1))
    return np.clip(near - far, 0, 1)


@scalar_udf()
def mean_hull_overlap_probability(one: Table, other: Table, from_gap_m: Floats, to_gap_m: Floats) -> Floats:
    """The mean of `hull_overlap_probability` along a stretch on which two links draw evenly apart. [-]

    ∫ P_g(μ − d) dd / (d₂ − d₁) from d₁ to d₂, in closed form. This is our extension of COWI (2010), section 2.

    Args:
        one, other: As there, each offset from its own link.
        from_gap_m, to_gap_m: d₁ and d₂, how far the other's link lies to that side at the stretch's ends. [m]
    """
    other = {**other, "offset_mean_m": other["offset_mean_m"] + (from_gap_m + to_gap_m) / 2}
    probability, half_m = hull_overlap_probability(one, other), np.abs(to_gap_m - from_gap_m) / 2
    varies = half_m > _STEADY_GAP_SDS * np.hypot(*_spreads(one, other)[0])
    one, other, half_m = take(one, varies), take(other, varies), half_m[varies]
    gap_m, mean_beam_m = one["offset_mean_m"] - other["offset_mean_m"], (one["beam_m"] + other["beam_m"]) / 2
    area_m = sum(
        side * end * _share_below(side * mean_beam_m + end * half_m - np.abs(gap_m), *_spreads(one, other), integrals=1)
        for side in (1, -1)
        for end in (1, -1)
    )
    probability[varies] = np.clip(area_m / (2 * half_m), 0, 1)
    return probability


def _spreads(one: Table, other: Table) -> tuple[Floats, np.ndarray]:
    """Both standard deviations, and whether each flow is uniform. A single track is a very narrow normal one."""
    sds_m = np.maximum([one["offset_sd_m"], other["offset_sd_m"]], SINGLE_TRACK_SD_M)
    return sds_m, np.array([one["is_uniform"], other["is_uniform"]], bool) & (sds_m > SINGLE_TRACK_SD_M)


def _share_below(limit_m: Floats, sds_m: Floats, are_uniform: np.ndarray, integrals: int = 0) -> Floats:
    """The cumulative distribution of the sum of two centred offsets, or with `integrals` = 1 its integral."""
    share = _normal_below(limit_m, np.hypot(*sds_m), integrals)

    mixed = are_uniform[0] != are_uniform[1]
    uniform_sd_m, normal_sd_m = np.where(are_uniform[0], sds_m, sds_m[::-1])[:, mixed]
    half_m = UNIFORM_HALF_WIDTH_SDS * uniform_sd_m
    high, low = (_normal_below(limit_m[mixed] + side * half_m, normal_sd_m, integrals + 1) for side in (1, -1))
    share[mixed] = (high - low) / (2 * half_m)

    both, power = are_uniform.all(axis=0), integrals + 2
    one_m, other_m = UNIFORM_HALF_WIDTH_SDS * sds_m[:, both]
    corners = (
        sign * other_sign * np.maximum(limit_m[both] + sign * one_m + other_sign * other_m, 0) ** power
        for sign in (1, -1)
        for other_sign in (1, -1)
    )
    share[both] = sum(corners) / (4 * factorial(power) * one_m * other_m)
    return share


def _normal_below(limit_m: Floats, sd_m: Floats, integrals: int) -> Floats:
    """Φ(limit / σ), or its first or second integral over the limit."""
    share = ndtr(limit_m / sd_m)
    if integrals == 0:
        return share
    first_m = limit_m * share + sd_m * np.exp(-((limit_m / sd_m) ** 2) / 2) / np.sqrt(2 * np.pi)
    return first_m if integrals == 1 else (limit_m * first_m + sd_m**2 * share) / 2


@scalar_udf()
def crossings_per_year(cosine: Floats, one: Table, other: Table) -> Floats:
    """How often the ships of two flows that cross would touch. [1/year]

    P_g = N₁ N₂ Δt, after COWI (2010), section 3. Two ships touch if they reach the crossing within the critical time

        Δt = (B₁ |V₁ − V₂ cos θ| + B₂ |V₂ − V₁ cos θ|) / (V₁ V₂ sin θ) + L₁/V₁ + L₂/V₂

    With N₁ = N₂ = 1/year, the result is 1/year² × E[Δt].

    Args:
        cosine: cos θ, of the angle between the two courses. Neither 1 nor −1. [-]
        one, other: speed_kn and speed_sd_kn, of V [kn], length_m, L [m], and beam_m, B [m].
    """
    return _critical_m_per_kn(cosine, one, other) / (M_S_PER_KN * SECONDS_PER_YEAR)


@scalar_udf()
def close_crossings_per_candidate(cosine: Floats, one: Table, other: Table, distance_m: Floats) -> Floats:
    """How many ships of two flows that cross pass within a distance, for each pair whose hulls would touch. [-]

    E[2 D |V₁ − V₂| / (V₁ V₂ sin θ)] / E[Δt], with the velocities as vectors: `crossings_per_year` with a circle of
    radius D in the place of the hulls. This is our extension of COWI (2010), section 3.

    Args:
        cosine, one, other: As there.
        distance_m: D, between the ships' middles. [m]
    """
    pace, other_pace, log_sd = _paces(one, other)
    # Only the ratio of the two paces matters, so one flow can carry the spread of both.
    paces = (pace * np.exp(log_sd * node - log_sd**2 / 2) for node in _NORMAL_NODES)
    gaps = (np.sqrt(own**2 + other_pace**2 - 2 * own * other_pace * cosine) for own in paces)
    gap = sum(weight * one_gap for weight, one_gap in zip(_NORMAL_WEIGHTS, gaps, strict=True)) / _NORMAL_WEIGHTS.sum()
    return 2 * distance_m * gap / np.sqrt(1 - cosine**2) / _critical_m_per_kn(cosine, one, other)


def _critical_m_per_kn(cosine: Floats, one: Table, other: Table) -> Floats:
    """E[Δt], written in the paces. [m/kn]"""
    pace, other_pace, log_sd = _paces(one, other)
    across = one["beam_m"] * _mean_gap(other_pace, pace * cosine, log_sd)
    other_across = other["beam_m"] * _mean_gap(pace, other_pace * cosine, log_sd)
    return (across + other_across) / np.sqrt(1 - cosine**2) + one["length_m"] * pace + other["length_m"] * other_pace
