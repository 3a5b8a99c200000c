"""IWRAP's global and drift settings as sections of the study file, a wind rose and seeds."""

import math
from collections.abc import Iterator
from statistics import NormalDist

from searoom.flows.hazards import ADRIFT, hazards_of
from searoom.flows.iwrap.document import Omissions, Part
from searoom.flows.iwrap.hazard_names import iwrap_name
from searoom.flows.iwrap.network import Row
from searoom.flows.seeds import read_seed
from searoom.udfs.units import HOURS_PER_YEAR

_SECTOR_DEG = 45
_ANY_BEAUFORT = 4
"""The rose needs a force. With one drift speed and one chance of anchoring, it changes nothing."""
_STILL_BROKEN = 1e-4
"""IWRAP ends no drift, so ours runs until only this share of the ships is not yet repaired."""
_LONGEST_DRIFT_H = 72
_READ_ELEMENTS = {
    "traffic_distributions", "waypoints", "manoeuvring_aspects_legs", "legs", "areas", "drifting", "bridges",
    "global_settings",
}  # fmt: skip
_UNREAD_ELEMENTS = {
    "tug_boats": "Tugs: give them as the input 'tugs'",
    "traffic_areas": "Area traffic: Searoom takes traffic off the routes from AIS",
    "area_traffic": "The intensities of fishing and pleasure craft in area traffic",
}
# The attributes of the root that change a result, and the values at which they don't.
_UNREAD_OPTIONS = {
    "seasons": ("0", "Seasons: each leg has the traffic that it refers to, all year"),
    "calc_squat": ("false", "Squat"),
    "grounding_safety_margin": ("0", "The safety margin under the keel"),
    "grounding_safety_margin_by_type": ("false", "The safety margin under the keel"),
    "use_fixed_draught": ("false", "The fixed draught for all ships"),
    "height_scale_factor": ("1", "The factor on ships' heights"),
    "use_fixed_to_year_factor": ("false", "The fixed factor from counts to a year"),
    "shared_bathymetry_file": ("", "Depths in a shared file outside the project"),
    "shared_structure_file": ("", "Structures in a shared file outside the project"),
    "shared_area_store_file": ("", "Areas in a shared file outside the project"),
    "custom_ship_type_db": ("", "The project's own table of ship types"),
}


def study_sections(root: Part, omissions: Omissions) -> dict[str, Row]:
    """A setting that the file lacks is left to Searoom's default, and said to be."""
    causation = root.first("global_settings/causation_factors")
    for kind in ("allision", "grounding"):
        on_course = causation.optional(f"p_{kind}_causation")
        if causation.optional(f"p_{kind}_no_turn_causation") not in (None, on_course):
            omissions.add("A causation factor for missed turns: that for ships on course holds for both", kind)
    by_hazard = {
        hazard: causation.optional(f"p_{iwrap_name(hazard)}_causation", 0, 1) for hazard in hazards_of("collision")
    }
    ram = {
        "model": "geometric",
        "causation": causation.optional("p_allision_causation", 0, 1),
        "grounding_causation": causation.optional("p_grounding_causation", 0, 1),
        "check_time_s": root.first("global_settings/misc").optional("meantime_between_checks") or None,
        "max_extension_m": root.optional("default_max_leg_extension_length") or None,
    }
    return {
        "contact": {"min_passing_distance_nm": 0, "sailed_width_m": 0},
        "drift": _stated("drift", _drift(root, omissions), omissions),
        "ram": _stated("ram", ram, omissions),
        # IWRAP's legs meet only where they share a waypoint or cross.
        "collision": {"waypoint_tolerance_m": 5, "causation": _stated("collision.causation", by_hazard, omissions)},
    }


def _stated(section: str, values: Row, omissions: Omissions) -> Row:
    for key, value in values.items():
        if value is None:
            omissions.add("Settings that the file does not give keep Searoom's default", f"{section}.{key}")
    return {key: value for key, value in values.items() if value is not None}


def _drift(root: Part, omissions: Omissions) -> Row:
    drifting = root.first("drifting")
    holds = drifting.optional("anchor_probability", 0, 1)
    anchor: Row = {"anchor": None}
    if holds is not None:
        anchor = {
            "anchor": "constant",
            "anchor_failure_probability": round(1 - holds, 12),
            "anchor_max_depth_draughts": drifting.optional("max_anchor_depth"),
        }
    if drifting.optional("min_anchor_dist_from_ground"):
        omissions.add("The least distance from the ground at which a ship can still anchor")
    speed_kn = drifting.optional("drift_speed", 0, 20) or None
    return {"speed_kn": speed_kn, **anchor, **_repair(drifting.first("repair_time"), omissions)}


def _repair(repair: Part, omissions: Omissions) -> Row:
    kind = repair.text("type").lower()
    names = repair.text("combi").lower().strip("/").split("/")
    attributes = {name: f"param_{at}" for at, name in enumerate(names)}
    if kind == "weibull" and {"delta", "beta"} <= attributes.keys():
        omissions.add("The Weibull repair time is read with Delta as its scale and Beta as its shape")
        attributes |= {"scale": attributes["delta"], "shape": attributes["beta"]}
    if "lower bound" in attributes and repair.number(attributes["lower bound"], -math.inf, default=0):
        omissions.add("The lower bound of the repair time")
    if kind == "lognormal" and {"mean", "std. dev."} <= attributes.keys():
        mean_h, sd_h = (repair.number(attributes[name], 1e-3, 1e4) for name in ("mean", "std. dev."))
        log_sd = math.sqrt(math.log1p((sd_h / mean_h) ** 2))
        longest_h = mean_h * math.exp(log_sd * NormalDist().inv_cdf(1 - _STILL_BROKEN) - log_sd**2 / 2)
        values = {"repair_mean_h": mean_h, "repair_sd_h": sd_h}
    elif kind == "weibull" and (weibull := _weibull(repair, attributes)):
        scale_h, shape = weibull
        longest_h = scale_h * (-math.log(_STILL_BROKEN)) ** (1 / shape)
        values = {"repair_scale_h": scale_h, "repair_shape": shape}
    else:
        if kind:
            omissions.add("This distribution of the repair time", f"{repair.text('type')} {repair.text('combi')}")
        return {"repair": None}
    return {"repair": kind, **values, "max_hours": min(math.ceil(longest_h), _LONGEST_DRIFT_H)}


def _weibull(repair: Part, attributes: dict[str, str]) -> tuple[float, float] | None:
    """Its scale [h] and shape, where the file gives them or the mean and spread."""
    if {"scale", "shape"} <= attributes.keys():
        return repair.number(attributes["scale"], 1e-3, 1e4), repair.number(attributes["shape"], 0.05, 100)
    if not {"mean", "std. dev."} <= attributes.keys():
        return None
    from scipy.optimize import brentq

    mean_h = repair.number(attributes["mean"], 1e-3, 1e4)
    widening = 1 + (repair.number(attributes["std. dev."], mean_h / 50, mean_h * 50) / mean_h) ** 2
    shape = brentq(lambda k: math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - widening, 0.05, 100)
    return mean_h / math.gamma(1 + 1 / shape), float(shape)


def wind_rose(root: Part, omissions: Omissions) -> list[Row]:
    """IWRAP weights the directions towards which ships drift."""
    directions = root.first("drifting/drift_directions")
    weights = {to_deg: directions.number(f"angle_{to_deg}", default=0) for to_deg in range(0, 360, _SECTOR_DEG)}
    if any(directions.optional(f"angle_maxdist_{to_deg}", -1) for to_deg in weights):
        omissions.add("The longest drift in each direction")
    if not any(weights.values()):
        omissions.add("The file has no drift directions, so the study has no wind rose and computes no drift")
    return [
        {
            "direction_from_deg": (to_deg + 180) % 360,
            "sector_width_deg": _SECTOR_DEG,
            "beaufort": _ANY_BEAUFORT,
            "probability": weight / sum(weights.values()),
        }
        for to_deg, weight in weights.items()
        if weight
    ]


def drift_factors(root: Part) -> Iterator[Row]:
    causation = root.first("global_settings/causation_factors")
    for hazard in ADRIFT:
        if (factor := causation.number(f"p_{iwrap_name(hazard)}_drifting_causation", 0, 1, default=1)) != 1:
            yield {"hazard": hazard, "factor": factor}


def engine_failures(root: Part, omissions: Omissions) -> Iterator[Row]:
    for row in read_seed("engine_failures"):
        attribute = "blackout_roro_passenger" if row["ship_type"] in ("roro", "passenger") else "blackout_other"
        per_year = root.first("drifting").optional(attribute, 0, HOURS_PER_YEAR)
        if per_year is None:
            omissions.add("Settings that the file does not give keep Searoom's default", attribute)
            yield dict(row)
        else:
            yield {**row, "failures_per_hour": per_year / HOURS_PER_YEAR, "source": f"The IWRAP project's {attribute}"}


def note_unread(root: Part, omissions: Omissions) -> None:
    for element in root.element:
        if element.tag not in _READ_ELEMENTS and (len(element) or element.attrib):
            omissions.add(_UNREAD_ELEMENTS.get(element.tag, f"The element <{element.tag}>"))
    for attribute, (idle, what) in _UNREAD_OPTIONS.items():
        if root.text(attribute) not in ("", idle):
            omissions.add(what)
    for switch in root.text("misc").split("@"):
        if switch.startswith("B|calc_") and switch.endswith("|0"):
            omissions.add("Hazards that are switched off are computed all the same", switch.split("|")[1])
