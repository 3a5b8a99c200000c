"""One way's flows as IWRAP holds them: ships by type and class of length, and one lateral mixture for them all."""

import numpy as np
import pandas as pd

from searoom.udfs.collision.candidates import hull_overlap_probability, meetings_per_year, overtakings_per_year
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats

SHIP_TYPES = {
    "crude_tanker": "Crude oil tanker", "product_tanker": "Oil products tanker", "chemical_tanker": "Chemical tanker",
    "gas_tanker": "Gas tanker", "container": "Container ship", "general_cargo": "General cargo ship",
    "bulk": "Bulk carrier", "roro": "Ro-Ro cargo ship", "passenger": "Passenger ship", "fast_ferry": "Fast ferry",
    "support": "Support ship", "fishing": "Fishing ship", "pleasure": "Pleasure boat", "other": "Other ship",
}  # fmt: skip
STAND_INS = {"cargo": "general_cargo", "tanker": "product_tanker"}
"""For the types that IWRAP lacks. Any other becomes `other`."""
CLASS_M, OPEN_CLASS_M = 25, 400
_MOST_LANES = 4
_LANE = ["is_uniform", "offset_mean_m", "offset_sd_m"]


def iwrap_type(ship_type: str) -> str:
    return SHIP_TYPES.get(STAND_INS.get(ship_type, ship_type), SHIP_TYPES["other"])


def categories_of(flows: pd.DataFrame) -> pd.DataFrame:
    """By IWRAP's `kind` of ship and the `least_m` of a class of length. `ships` are a flow's mean over the leg."""
    sums = pd.DataFrame(
        {
            "kind": flows.ship_type.map(iwrap_type),
            "least_m": np.minimum(flows.length_m // CLASS_M * CLASS_M, OPEN_CLASS_M).astype(int),
            "ships": flows.ships,
            "hours": flows.ships * flows.pace_h_per_nm,
            **{name: flows.ships * flows[name] for name in ("beam_m", "draught_m", "air_draught_m", "node_factor")},
        }
    ).groupby(["kind", "least_m"]).sum()  # fmt: skip
    means = sums.div(sums.ships, axis=0).assign(ships=sums.ships, speed_kn=sums.ships / sums.hours).reset_index()
    length_m = means.least_m + CLASS_M / 2
    return means.assign(length_m=length_m, beam_m=np.minimum(means.beam_m, length_m))


def mixture_of(flows: pd.DataFrame) -> pd.DataFrame:
    """The lanes and their `share` of the ships. The most alike are joined, keeping their mean and their spread.

    The cost of joining two is that of Runnalls (2007), Kullback-Leibler approach to Gaussian mixture reduction.
    """
    lanes = flows.groupby(_LANE).ships.sum().reset_index()
    is_uniform, mean_m = lanes.is_uniform.to_numpy(copy=True), lanes.offset_mean_m.to_numpy(float, copy=True)
    share, square_m2 = (lanes.ships / lanes.ships.sum()).to_numpy(copy=True), lanes.offset_sd_m.to_numpy() ** 2
    while len(share) > _MOST_LANES:
        both = share[:, None] + share
        joined_m2 = (np.add.outer(*[share * square_m2] * 2) + np.outer(share, share) / both * _gaps(mean_m) ** 2) / both
        cost = both * np.log1p(joined_m2) - np.add.outer(*[share * np.log1p(square_m2)] * 2)
        one, other = np.unravel_index(np.argmin(cost + np.diag(np.full(len(share), np.inf))), cost.shape)
        mean_m[one] = np.average(mean_m[[one, other]], weights=share[[one, other]])
        is_uniform[one], share[one], square_m2[one] = False, both[one, other], joined_m2[one, other]
        is_uniform, mean_m, share, square_m2 = (np.delete(it, other) for it in (is_uniform, mean_m, share, square_m2))
    return pd.DataFrame(dict(zip([*_LANE, "share"], (is_uniform, mean_m, np.sqrt(square_m2), share), strict=True)))


def _gaps(values: Floats) -> Floats:
    return values[:, None] - values


def pooled_flows(categories: pd.DataFrame, mixture: pd.DataFrame) -> pd.DataFrame:
    """The flows that a reader of the project finds."""
    flows = categories.merge(mixture, how="cross")
    alike = {"speed_sd_kn": 0.0, "pace_factor": 1.0, "from_share": 0.0, "to_share": 1.0, "fleet_no": 0}
    return flows.assign(
        ships_per_year=flows.ships * flows.share, self_meeting_share=0, self_overtaking_share=0, **alike
    )


def candidates_per_year(flows: pd.DataFrame, length_m: float) -> Floats:
    """Head-on and overtaking, between the flows of both directions on one leg. [1/year]"""
    columns = {name: flows[name].to_numpy() for name in flows}
    columns["offset_mean_m"] = np.where(columns["direction"] == "forward", 1, -1) * columns["offset_mean_m"]
    columns |= {name: columns[name] / columns["pace_factor"] for name in ("speed_kn", "speed_sd_kn")}
    begins, ends = columns["from_share"], columns["to_share"]
    shared = np.minimum.outer(ends, ends) - np.maximum.outer(begins, begins)
    is_opposed, totals = np.not_equal.outer(*[columns["direction"] == "forward"] * 2), []
    for pairs, passings, own in (
        (is_opposed, meetings_per_year, "self_meeting_share"),
        (~is_opposed, overtakings_per_year, "self_overtaking_share"),
    ):
        rows = np.nonzero(pairs & (shared > 0))
        one, other = (take(columns, of_pair) for of_pair in rows)
        others = 1 - (one["fleet_no"] == other["fleet_no"]) * np.minimum(one[own], other[own])
        per_pair = passings(length_m * shared[rows], one, other) * hull_overlap_probability(one, other)
        totals.append(np.sum(one["ships_per_year"] * other["ships_per_year"] * others * per_pair) / 2)
    return np.array(totals)
