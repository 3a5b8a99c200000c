"""The length of a ship that gives none, from the known ships that sail like it. All limits are our assumptions."""

from statistics import NormalDist
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.geo.nearest import point_tree
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.hulls import design_draught_m

Ships = Annotated[
    Table,
    columns(
        "mmsi:text ais_group:text transponder:text length_m length_per_beam draught_m typical_length_m "
        "typical_length_per_beam draught_per_length draught_base_m speed_m_s turn_deg_per_h still_share company_m "
        "ballast_share"
    ),
]

NEIGHBOURS = 10
FALLBACK_WEIGHT = 0.3
"""The fallback counts as much as this many known ships that sail exactly alike."""
FALLBACK_SPREAD, LEAST_SPREAD = 0.67, 0.2
"""Standard deviations of ln L. The first is a factor of three at the 95th percentile."""
CLASS_B_LENGTH_M = 20.0
_FROUDE_NUMBER, _GRAVITY_M_S2 = 0.15, 9.81
_LEAST_LENGTH_PER_DRAUGHT = 6.0
_SLIGHT_TURN_DEG_PER_H = 18.0
_SCALES = np.array([0.15, 1.0, 1.0, 0.3, 0.25])
"""The difference in each of `_traits` at which two ships are one unit apart."""
_GUESSES = ("length_m", "length_per_beam", "draught_m", "spread", "alike_share", "ballast_share")
_FALLBACK_SDS = np.array([NormalDist().inv_cdf((no + 0.5) / 25) for no in range(25)])
_BAND_COUNT = 5
_LONGEST_SHIP_M = 400.0


@table_udf(
    ships={"mmsi": "varchar", **dict.fromkeys(_GUESSES, "double")},
    bands={"mmsi": "varchar", **dict.fromkeys(("share", "factor"), "double")},
)
def guess_lengths(*, ships: Ships, blind: Ships) -> Record:
    """A guess for each ship of `ships` with no length, and for each of `blind`, which never draws on the ship itself.

        L = √(Σ w L² / Σ w),   w = exp(−d² / 2),   spread² = Σ w ln²(Lᵢ / L) / Σ w + the fallback's own + the least

    The sums are over the ten nearest known ships and the fallback, and d is the distance in their traits. A mean of
    squares leans to the long side, since risk grows faster than length. The draught is such a mean too, and is
    a laden one, so the ship is in ballast for the mean of their `ballast_share`.
    `alike_share` is the known ships' weight.

    Args:
        ships: Those with a length are the known ones. `transponder` is A, B or empty, and `company_m` the typical
            length of the other known ships in the cells that it sails. A trait that is not known is NaN.
        blind: Known ships with their type and dimensions hidden, which test the guess.

    Returns:
        The guesses as `ships`. Their `bands` are the lengths behind each: with the chance `share` the ship is `factor`
        times as long as the guess.
    """
    known = take(ships, ~np.isnan(ships["length_m"]))
    asked = {name: np.concatenate([ships[name][np.isnan(ships["length_m"])], blind[name]]) for name in ships}
    rows, weights = _most_alike(asked, known)
    weights = np.column_stack([weights, np.full(len(rows), FALLBACK_WEIGHT)])
    weights /= weights.sum(axis=1, keepdims=True)
    lengths_m = np.column_stack([np.append(known["length_m"], 1.0)[rows], _fallback_m(asked)])
    ratios = np.column_stack([np.append(known["length_per_beam"], 1.0)[rows], asked["typical_length_per_beam"]])
    known_m = np.where(
        known["draught_m"] <= known["length_m"] / 3, known["draught_m"], design_draught_m(known["length_m"], known)
    )
    draughts_m = np.column_stack([np.append(known_m, 1.0)[rows], design_draught_m(lengths_m[:, -1], asked)])
    ballast_shares = np.column_stack([np.append(known["ballast_share"], 0.0)[rows], asked["ballast_share"]])
    length_m = np.sqrt(np.sum(weights * lengths_m**2, axis=1))
    variance = np.sum(weights * np.log(lengths_m / length_m[:, None]) ** 2, axis=1)
    least_m = _LEAST_LENGTH_PER_DRAUGHT * asked["draught_m"]
    guesses = (
        np.fmax(length_m, least_m),
        np.sum(weights * ratios, axis=1),
        np.sqrt(np.sum(weights * draughts_m**2, axis=1)),
        np.sqrt(variance + weights[:, -1] * (FALLBACK_SPREAD**2 - LEAST_SPREAD**2) + LEAST_SPREAD**2),
        1 - weights[:, -1],
        np.sum(weights * ballast_shares, axis=1),
    )
    rounded = (np.round(guess, decimals) for guess, decimals in zip(guesses, (1, 2, 1, 2, 2, 2), strict=True))
    possible_m, chances = _possible_lengths_m(lengths_m, weights, least_m)
    factors, shares = _few_for_all(possible_m / guesses[0][:, None], chances)
    bands = {"mmsi": np.repeat(asked["mmsi"], _BAND_COUNT), "share": shares.ravel(), "factor": factors.ravel()}
    return {"ships": {"mmsi": asked["mmsi"], **dict(zip(_GUESSES, rounded, strict=True))}, "bands": bands}


@table_udf(bands={"class_no": "bigint", "share": "double", "factor": "double"})
def pool_lengths(*, bands: Annotated[Table, columns("class_no factor weight")]) -> Record:
    """For each class, the five factors and their shares that stand for all of its own. See `_few_for_all`."""
    class_nos = np.unique(bands["class_no"])
    classes = (take(bands, bands["class_no"] == class_no) for class_no in class_nos)
    factors, shares = np.concatenate([_few_for_all(one["factor"][None], one["weight"][None]) for one in classes], 1)
    return {"bands": {"class_no": class_nos.repeat(_BAND_COUNT), "share": shares.ravel(), "factor": factors.ravel()}}


def _few_for_all(factors: Floats, weights: Floats) -> Floats:
    """For each row, five factors and their shares with the same first nine moments: its Gauss quadrature.

    The factors are the eigenvalues of the multiplication by x among the quartics, and each share the square of its
    eigenvector's constant part. Far rams and deep banks are met by the largest few, which means of bands would lose.
    """
    factors, weights = np.tile(factors, _BAND_COUNT), np.tile(weights, _BAND_COUNT)
    basis = np.linalg.qr(np.sqrt(weights)[..., None] * factors[..., None] ** np.arange(_BAND_COUNT))[0]
    nodes, vectors = np.linalg.eigh(basis.swapaxes(1, 2) @ (factors[..., None] * basis))
    shares = np.round(vectors[:, 0] ** 2, 4)
    return np.array([nodes.round(3), shares / shares.sum(axis=1, keepdims=True)])


def _possible_lengths_m(lengths_m: Floats, weights: Floats, least_m: Floats) -> tuple[Floats, Floats]:
    """By ship: the lengths behind its guess, and their weights. The last, the fallback, is a lognormal's median."""
    fallbacks_m = np.minimum(lengths_m[:, -1:] * np.exp(FALLBACK_SPREAD * _FALLBACK_SDS), _LONGEST_SHIP_M)
    return (
        np.fmax(np.column_stack([lengths_m[:, :-1], fallbacks_m]), least_m[:, None]),
        np.column_stack([weights[:, :-1], np.tile(weights[:, -1:] / len(_FALLBACK_SDS), len(_FALLBACK_SDS))]),
    )


def _fallback_m(ships: Table) -> Floats:
    """The type's typical length, or less for class B. With no type, at most L = V² / (g Fr²) at the ship's speed V."""
    by_speed_m = (ships["speed_m_s"] / _FROUDE_NUMBER) ** 2 / _GRAVITY_M_S2
    length_m = np.fmin(ships["typical_length_m"], np.where(ships["ais_group"] == "unknown", by_speed_m, np.inf))
    return np.minimum(length_m, np.where(ships["transponder"] == "B", CLASS_B_LENGTH_M, np.inf))


def _traits(ships: Table) -> Floats:
    sailing = np.column_stack(
        [
            np.log(ships["speed_m_s"]),
            np.log(ships["turn_deg_per_h"] + _SLIGHT_TURN_DEG_PER_H),
            ships["still_share"],
            np.log(ships["company_m"]),
        ]
    )
    sailing[np.isnan(ships["speed_m_s"])] = np.nan
    return np.column_stack([sailing, np.log(ships["draught_m"])]) / _SCALES


def _most_alike(asked: Table, known: Table) -> tuple[Ints, Floats]:
    """For each ship, the rows of its nearest known ships and their weights. A missing one is the row past the last."""
    traits, known_traits = _traits(asked), _traits(known)
    # A trait that few known ships have would rule out all the others.
    traits[:, 2 * np.isnan(known_traits).sum(axis=0) > len(known_traits) + np.isnan(known_traits[:, 0]).sum()] = np.nan
    rows, weights = np.full((len(traits), NEIGHBOURS), len(known_traits)), np.zeros((len(traits), NEIGHBOURS))
    kinds: dict[tuple[str, str, bytes], list[int]] = {}
    for ship, kind in enumerate(
        zip(asked["ais_group"], asked["transponder"], map(bytes, ~np.isnan(traits)), strict=True)
    ):
        kinds.setdefault(kind, []).append(ship)
    for (group, transponder, _), own in kinds.items():
        has = ~np.isnan(traits[own[0]])
        pool = np.flatnonzero(_may_stand_in(known, group, transponder) & ~np.isnan(known_traits[:, has]).any(axis=1))
        if not has.any() or not len(pool):
            continue
        apart, nearest = point_tree(known_traits[pool][:, has]).query(traits[own][:, has], NEIGHBOURS + 1)
        found = np.append(pool, len(known_traits))[nearest]
        apart[np.append(known["mmsi"], "")[found] == asked["mmsi"][own, None]] = np.inf
        first = np.argsort(apart, axis=1, kind="stable")[:, :NEIGHBOURS]
        rows[own], weights[own] = (
            np.take_along_axis(found, first, 1),
            np.exp(-(np.take_along_axis(apart, first, 1) ** 2) / 2),
        )
    return rows, weights


def _may_stand_in(known: Table, group: str, transponder: str) -> NDArray[np.bool_]:
    """Known ships of the same group of types and the same class of transponder, as far as those are known."""
    is_class_b = known["transponder"] == "B"
    same_class = {"A": ~is_class_b, "B": is_class_b}.get(transponder, np.ones(len(is_class_b), bool))
    return same_class & ((known["ais_group"] == group) | (group == "unknown"))
