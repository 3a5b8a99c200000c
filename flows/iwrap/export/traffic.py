"""A variant's flows and causation factors on IWRAP's legs."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd

from searoom.flows.advice.last_run import LastRun
from searoom.flows.hazards import ADRIFT, HAZARDS
from searoom.flows.iwrap.document import Omissions
from searoom.flows.iwrap.export import pooling
from searoom.flows.iwrap.export.elements import add, guid
from searoom.flows.iwrap.export.network import Leg
from searoom.flows.iwrap.hazard_names import LEG_REDUCTIONS
from searoom.udfs.traffic.lateral import UNIFORM_HALF_WIDTH_SDS

Row = dict[str, Any]

_DIRECTIONS = ("forward", "reverse")
_LEAST_FACTOR = 1e-9
_FLOWS = """
    select
        cuts.leg_no, direction, ship_type, size_class, ships_per_year, speed_kn, length_m, beam_m, loadings,
        coalesce(speed_sd_kn, 0) as speed_sd_kn, pace_h_per_nm, pace_factor, self_overtaking_share, self_meeting_share,
        offset_shape = 'uniform' as is_uniform, offset_sd_m,
        offset_mean_m - if(direction = 'forward', 1, -1) * shift_m as offset_mean_m,
        list_max([loading.draught_m for loading in loadings]) as draught_m,
        list_max([loading.air_draught_m for loading in loadings]) as air_draught_m,
        dense_rank() over (order by ship_type, size_class, origin, observed_link_id) as fleet_no,
        round(greatest((flows.from_share - begins) / (ends - begins), 0), 8) as from_share,
        round(least((flows.to_share - begins) / (ends - begins), 1), 8) as to_share,
        link_id
    from intermediate.int_traffic__leg_flows as flows
    inner join cuts using (link_id, leg)
    where
        variant = ? and ships_per_year > 0
        and least(flows.to_share, ends) - greatest(flows.from_share, begins) > 1e-6 * (ends - begins)
    order by leg_no, part_no, flow_id
"""
_FACTORS = """
    select link_id, ship_type, hazard, max(causation) as factor
    from intermediate.int_collision__parties where variant = $1 group by all
    union all
    select link_id, ship_type, hazard, factor
    from intermediate.int_traffic__causation_factors where variant = $1 and not list_contains($2, hazard)
"""


class Traffic:
    def __init__(self, run: LastRun, variant: str, legs: list[Leg], causation: dict[str, float]) -> None:
        """`causation` is the variant's own for each hazard of collision, of which a link's is taken as a multiple."""
        self._legs = legs
        cuts = pd.DataFrame(
            [
                (number, leg.source["link_id"], leg.source["leg"], leg.from_share, leg.to_share, leg.shift_m)
                for number, leg in enumerate(legs)
            ],
            columns=["leg_no", "link_id", "leg", "begins", "ends", "shift_m"],
        )
        run.warehouse.register("cuts", cuts)
        flows = pd.DataFrame(run.rows(_FLOWS, [variant]))
        factors = {
            (row["link_id"], row["ship_type"], row["hazard"]): row["factor"] / (causation.get(row["hazard"]) or 1)
            for row in run.rows(_FACTORS, [variant, list(causation)])
        }
        if len(flows):
            keys = list(zip(flows.link_id, flows.ship_type, strict=True))
            for hazard in HAZARDS:
                flows[hazard] = [round(factors.get((*key, hazard), 1.0), 12) for key in keys]
            flows["ships"] = flows.ships_per_year * (flows.to_share - flows.from_share)
            flows["node_factor"] = flows.crossing.clip(lower=_LEAST_FACTOR)
        self.flows = flows

    @property
    def sailed(self) -> set[tuple[int, str]]:
        return set(zip(self.flows.leg_no.tolist(), self.flows.direction, strict=True))

    def write(self, project: Element, omissions: Omissions) -> None:
        distributions, aspects = add(project, "traffic_distributions"), add(project, "manoeuvring_aspects_legs")
        rows_by_leg, exact, pooled = self.flows.groupby("leg_no").indices, np.zeros(2), np.zeros(2)
        for number, leg in enumerate(self._legs):
            of_leg, as_read = self.flows.iloc[rows_by_leg.get(number, [])], []
            for direction in _DIRECTIONS:
                flows = of_leg[of_leg.direction == direction]
                categories, mixture = pooling.categories_of(flows), pooling.mixture_of(flows)
                _write_categories(distributions, guid("traffic", number, direction), categories)
                _write_manoeuvring(aspects, guid("manoeuvring", number, direction), flows, mixture)
                as_read += [pooling.pooled_flows(categories, mixture).assign(direction=direction)] * bool(len(flows))
            if as_read:
                length_m = leg.source["length_m"] * (leg.to_share - leg.from_share)
                exact += pooling.candidates_per_year(
                    of_leg[[*as_read[0].columns.intersection(of_leg.columns)]], length_m
                )
                pooled += pooling.candidates_per_year(pd.concat(as_read), length_m)
        self._note(exact, pooled, omissions)

    def _note(self, exact: np.ndarray, pooled: np.ndarray, omissions: Omissions) -> None:
        changes = [
            f"{hazard} candidates from {before:.3g} to {after:.3g} a year"
            for hazard, before, after in zip(("head-on", "overtaking"), exact, pooled, strict=True)
            if f"{before:.3g}" != f"{after:.3g}"
        ]
        omissions.add(
            "IWRAP has one lateral distribution for each leg and direction, lengths in classes of 25 m, and one speed "
            "for each class. Within the legs, that "
            + ("takes " + " and ".join(changes) if changes else "changes nothing")
        )
        omissions.add("Each class of ship has the mean of its flows' deepest draughts, and none sails in ballast")
        for ship_type in sorted(set(self.flows.ship_type) - set(pooling.SHIP_TYPES)):
            omissions.add("Ship types that IWRAP lacks", f"{ship_type} as {pooling.iwrap_type(ship_type)}")
        differs = (self.flows.merging != self.flows.crossing) | (self.flows.bend != self.flows.crossing)
        for link_id in self.flows.link_id[differs].unique():
            omissions.add("A link's own factors for merging and bends: that for crossing holds for all three", link_id)

    def exact_flows(self) -> Iterator[Row]:
        """As rows of the input `traffic`."""
        same = ["direction", "ship_type", "size_class", "speed_kn", "length_m", "beam_m"]
        usual = {"speed_sd_kn": 0, "from_share": 0, "to_share": 1, "self_overtaking_share": 0, "self_meeting_share": 0}
        usual["pace_factor"] = 1
        for flow in self.flows.to_dict("records"):
            mean_m, sd_m = flow["offset_mean_m"], flow["offset_sd_m"]
            half_m, lane = UNIFORM_HALF_WIDTH_SDS * sd_m, {"offset_mean_m": mean_m, "offset_sd_m": sd_m}
            if flow["is_uniform"] and sd_m > 0:
                lane = {"offset_min_m": mean_m - half_m, "offset_max_m": mean_m + half_m}
            row = {"leg": guid("leg", flow["leg_no"]), **{name: flow[name] for name in same}, **lane}
            row |= {name: flow[name] for name, value in usual.items() if flow[name] != value}
            for loading in flow["loadings"]:
                yield row | {
                    "ships_per_year": flow["ships_per_year"] * loading["share"],
                    "draught_m": loading["draught_m"],
                    "air_draught_m": loading["air_draught_m"],
                    "ballast_share": 0,
                }

    def exact_factors(self) -> Iterator[Row]:
        """As rows of the input `causation_factors`."""
        for flow in self.flows.drop_duplicates(["leg_no", "ship_type"]).to_dict("records"):
            row = {"leg": guid("leg", flow["leg_no"]), "ship_type": flow["ship_type"]}
            yield from (row | {"hazard": hazard, "factor": flow[hazard]} for hazard in HAZARDS if flow[hazard] != 1)


def _write_categories(parent: Element, own_guid: str, categories: pd.DataFrame) -> None:
    distribution = add(
        parent, "traffic_distribution", guid=own_guid, name=f"TD_{len(parent) + 1}", adjustment_factor=1, season=-1,
        dont_use=False, only_uniform=False,
    )  # fmt: skip
    kinds, rows = add(distribution, "shiptypes"), categories.to_dict("records")
    for kind in pooling.SHIP_TYPES.values():
        own = [row for row in rows if row["kind"] == kind]
        factor = np.average([row["node_factor"] for row in own], weights=[row["ships"] for row in own]) if own else 1
        # A type's factor is the one that reaches the collisions at a leg's waypoints too. IWRAP writes 0 for none.
        reduction = 0 if np.isclose(factor, 1) else 1 / float(factor)
        element = add(
            kinds, "shiptype", name=kind, freq_adjustment=1, causation_reduction_factor=reduction,
            grounding_safety_margin=-1,
        )  # fmt: skip
        classes = add(element, "categories")
        for row in own:
            most_m = row["least_m"] + pooling.CLASS_M if row["least_m"] < pooling.OPEN_CLASS_M else ""
            add(
                classes, "category", name=f"{row['least_m']}-{most_m}", freq=row["ships"], speed=row["speed_kn"],
                width=row["beam_m"], draught=row["draught_m"], depth=0, p_ballast=0, causation_reduction_factor=0,
                height_1=row["air_draught_m"], height_2=0, height_3=0,
            )  # fmt: skip


def _write_manoeuvring(parent: Element, own_guid: str, flows: pd.DataFrame, mixture: pd.DataFrame) -> None:
    reductions = dict.fromkeys(LEG_REDUCTIONS.values(), 1.0)
    for hazard, attribute in LEG_REDUCTIONS.items() if len(flows) else ():
        left = flows[hazard].to_numpy() / (1 if hazard in ADRIFT else flows.node_factor.to_numpy())
        reductions[attribute] = 1 / max(float(np.average(left, weights=flows.ships.to_numpy())), _LEAST_FACTOR)
    reductions |= {f"{kind}_no_turn_rf": reductions[f"{kind}_causation_rf"] for kind in ("allision", "grounding")}
    aspects = add(
        parent, "manoeuvring_aspects_leg", guid=own_guid, name="", limit_width=False, grounding_check_time=0,
        aton_reduction_factor=1, **reductions,
    )  # fmt: skip
    items = add(aspects, "mixed_dist", scale=1)
    for lane in mixture.to_dict("records"):
        mean_m, sd_m = lane["offset_mean_m"], lane["offset_sd_m"]
        shape = {"type": "Normal", "combi": "/Mean/Std. Dev.", "param_0": mean_m, "param_1": sd_m}
        if lane["is_uniform"] and sd_m > 0:
            low_m, high_m = (mean_m + side * UNIFORM_HALF_WIDTH_SDS * sd_m for side in (-1, 1))
            shape = {"type": "Uniform", "combi": "/Lower Bound/Upper Bound", "param_0": low_m, "param_1": high_m}
        add(items, "mixed_dist_item", weight=lane["share"], **shape)
