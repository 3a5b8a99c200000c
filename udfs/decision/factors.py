"""The distributions of the uncertain factors, and seeded draws from them."""

import hashlib
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtr, ndtri

from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Table

Factors = Annotated[Table, columns("parameter:text distribution:text p05_factor p95_factor")]
"""The seed `uncertain_factors`."""

RATES = ("engine_failures", "navigational_errors", "powered_causation", "collision_causation")
"""Parameters to which a frequency is proportional."""
DRIFT_PARAMETERS = {
    "drift_speed": "speed_factor",
    "repair_time": "repair_time_factor",
    "anchor_failure": "anchor_failure_factor",
}
"""Parameters whose effect only the drift model knows, each with its name there."""

_DISTRIBUTIONS = ("lognormal", "log_uniform", "uniform")
_SCORE_NODES = np.linspace(-4.5, 4.5, 37)


@dataclass(frozen=True)
class Factor:
    distribution: str
    p05: float
    p95: float

    def quantile(self, probability: ArrayLike) -> Floats:
        share = np.asarray(probability, np.float64)
        place = (ndtri(share) / ndtri(0.95) + 1) / 2 if self.distribution == "lognormal" else (share - 0.05) / 0.9
        if self.distribution == "uniform":
            return self.p05 + place * (self.p95 - self.p05)
        return self.p05 * (self.p95 / self.p05) ** place


def read_factors(seed: Table) -> dict[str, Factor]:
    """The seed `uncertain_factors` by parameter. A study may have replaced it, so it is checked."""
    wanted = (*RATES, *DRIFT_PARAMETERS)
    if sorted(map(str, seed["parameter"])) != sorted(wanted):
        raise ModelInputError(
            f"seeds/uncertain_factors.csv needs one row for each of {', '.join(wanted)}. "
            "To hold a parameter fixed, set both its factors to 1."
        )
    rows = zip(seed["parameter"], seed["distribution"], seed["p05_factor"], seed["p95_factor"], strict=True)
    factors = {parameter: Factor(*row) for parameter, *row in rows}
    for parameter, factor in factors.items():
        place = f"seeds/uncertain_factors.csv, {parameter}"
        if factor.distribution not in _DISTRIBUTIONS:
            raise ModelInputError(
                f"{place}: the distribution is '{factor.distribution}'. Use one of: {', '.join(_DISTRIBUTIONS)}."
            )
        if not (0 < factor.p05 <= factor.p95 and factor.quantile(1e-9) > 0):
            raise ModelInputError(
                f"{place}: p05_factor may not exceed p95_factor, and the whole distribution must lie above 0. "
                "Correct the factors."
            )
    return factors


def _generator(seed: int, name: str) -> np.random.Generator:
    """A stream of its own for each name, so that its draws do not depend on what else a study holds."""
    return np.random.default_rng([seed, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])])


def stratified_probabilities(seed: int, name: str, count: int) -> Floats:
    """One dimension of a Latin hypercube: the middle of each of `count` equal strata, shuffled."""
    return (_generator(seed, name).permutation(count) + 0.5) / count


def systematic_sample(weights: Floats, count: int) -> Ints:
    """The rows at the middle of `count` equal shares of the weight. A heavy row may come up several times."""
    cumulative = np.cumsum(weights)
    # Just off the middle, or equal weights would leave the choice to their last digits.
    return np.searchsorted(cumulative, (np.arange(count) + 0.499_987) / count * cumulative[-1])


def normal_scores(seed: int, name: str, shape: tuple[int, int]) -> Floats:
    return _generator(seed, name).standard_normal(shape)


def observation_factors(observed_count: float, scores: Floats) -> Floats:
    """The true rate over the observed one, after so many passages of a Poisson stream, at these normal scores.

    That is a gamma distribution with mean 1 and the count as its shape.
    """
    quantiles = gammaincinv(observed_count, ndtr(_SCORE_NODES)) / observed_count
    # The cube root of a gamma variable is nearly linear in the normal score.
    roots = np.interp(scores, _SCORE_NODES, np.cbrt(quantiles))
    return roots * roots * roots
