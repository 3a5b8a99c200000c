"""A ship's dimensions, estimated from its type and length L where they are not known.

A `ship_type` is a row of the seed ship_types, whose regressions are those of the RiskEngine program, and `constants`
is the seed hull_constants. The rest is our assumption.
"""

import numpy as np

from searoom.udfs.registry import scalar_udf, struct_type
from searoom.udfs.runtime.lists import as_lists
from searoom.udfs.runtime.types import Floats, Record, Table

_DIMENSIONS = dict.fromkeys(("beam_m", "draught_m", "wind_area_m2", "air_draught_m"), "double")
_LOADING = dict.fromkeys(("share", "draught_m", "wind_area_m2", "air_draught_m", "displacement_t"), "double")


@scalar_udf()
def design_draught_m(length_m: Floats, ship_type: Table) -> Floats:
    """T = draught_per_length × L + draught_base_m. [m]"""
    return ship_type["draught_per_length"] * length_m + ship_type["draught_base_m"]


def side_height_m(length_m: Floats, draught_m: Floats, ship_type: Table, constants: Table) -> Floats:
    """From the keel to the mean top of superstructure and deck cargo. [m]

    H = max(depth_per_length × L + depth_base_m, T + min_freeboard_per_length × L) + topside_per_length × L
    """
    depth_m = ship_type["depth_per_length"] * length_m + ship_type["depth_base_m"]
    least_depth_m = draught_m + constants["min_freeboard_per_length"] * length_m
    return np.fmax(depth_m, least_depth_m) + ship_type["topside_per_length"] * length_m


@scalar_udf()
def estimated_gross_tonnage(length_m: Floats, beam_m: Floats, ship_type: Table, constants: Table) -> Floats:
    """GT = gt_per_m3 × block_coefficient × L × B × H, with the side's height H at the design draught. [-]"""
    height_m = side_height_m(length_m, design_draught_m(length_m, ship_type), ship_type, constants)
    return constants["gt_per_m3"] * ship_type["block_coefficient"] * length_m * beam_m * height_m


@scalar_udf({**_DIMENSIONS, "loadings": struct_type(_LOADING) + "[]"})
def complete_hull(given: Table, ship_type: Table, constants: Table, water_density_kg_m3: Floats) -> Record:
    """A laden ship's dimensions, each as given or else estimated, and its loading conditions.

        beam          B = L / length_per_beam
        draught       T = the design draught
        wind area     A = L (H − T)
        air draught       A / L + mast_height_per_length × L
        displacement      water density × block_coefficient × L × B × T

    The first condition is laden. For ballast_share of its time a ship rides higher by T (1 − ballast_draught_share).
    Where that share is not given it is the type's for an estimated draught, and 0 for a draught that is given.

    Args:
        given: length_m, and beam_m, draught_m, wind_area_m2, air_draught_m and ballast_share, NaN where unknown.
        water_density_kg_m3: Of the sea. [kg/m³]
    """
    length_m = given["length_m"]
    beam_m = _known_or(given["beam_m"], length_m / ship_type["length_per_beam"])
    draught_m = _known_or(given["draught_m"], design_draught_m(length_m, ship_type))
    above_water_m = side_height_m(length_m, draught_m, ship_type, constants) - draught_m
    wind_area_m2 = _known_or(given["wind_area_m2"], length_m * above_water_m)
    mast_m = length_m * constants["mast_height_per_length"]
    air_draught_m = _known_or(given["air_draught_m"], wind_area_m2 / length_m + mast_m)
    tonnes_per_m = water_density_kg_m3 / 1000 * ship_type["block_coefficient"] * length_m * beam_m

    def loading(share: Floats, rise_m: Floats | float) -> Floats:
        values = (
            share,
            draught_m - rise_m,
            wind_area_m2 + length_m * rise_m,
            air_draught_m + rise_m,
            tonnes_per_m * (draught_m - rise_m),
        )
        return np.column_stack(values)

    usual_share = np.where(np.isnan(given["draught_m"]), ship_type["ballast_share"], 0)
    ballast_share = _known_or(given["ballast_share"], usual_share)
    laden = loading(1 - ballast_share, 0)
    in_ballast = loading(ballast_share, draught_m * (1 - constants["ballast_draught_share"]))
    both = np.stack([laden, in_ballast], axis=1)
    is_sailed = both[:, :, 0] > 0
    return {
        "beam_m": beam_m,
        "draught_m": draught_m,
        "wind_area_m2": wind_area_m2,
        "air_draught_m": air_draught_m,
        "loadings": as_lists(np.r_[0, np.cumsum(is_sailed.sum(axis=1))], both[is_sailed], _LOADING),
    }


def _known_or(given: Floats, estimate: Floats) -> Floats:
    return np.where(np.isnan(given), estimate, given)
