"""The straight strips that the ships of the links sail, with their turns and the passing distance."""

from typing import Annotated

import numpy as np

from searoom.udfs.drifting.passing_distance import Obstacles
from searoom.udfs.geo.geodesy import Plane, bearing_deg, distance_m, sail
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns, fields
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.lateral import SINGLE_TRACK_SD_M, UNIFORM_HALF_WIDTH_SDS
from searoom.udfs.traffic.network.few_strips import TOLERANCE, Strip, strips_of
from searoom.udfs.traffic.network.passing import Passing
from searoom.udfs.traffic.network.sections import Sections, cut_at_nodes
from searoom.udfs.units import METRES_PER_NM

_ENDS = ("from_lon", "from_lat", "to_lon", "to_lat")
_STRIPS = {
    "strip_no": "integer",
    "link_id": "varchar",
    "leg": "integer",
    "is_forward": "boolean",
    **dict.fromkeys((*_ENDS, "share", "turn_share"), "double"),
    "ends_leg": "boolean",
    "gaps_m": "double[]",
}
_LANE_SDS = 5.0


@table_udf(strips=_STRIPS)
def lay_strips(
    *,
    legs: Annotated[Table, columns("link_id:text leg from_lon from_lat to_lon to_lat")],
    lanes: Annotated[Table, columns("link_id:text is_forward:flag offset_mean_m offset_sd_m is_uniform:flag")],
    arms: Annotated[Table, columns("arm_no link_id:text leg leg_share is_ahead:flag")],
    movements: Annotated[Table, columns("from_arm_no to_arm_no share share_of_departures flows_arm_no turn_share")],
    objects: Annotated[Table, columns("obstacle_no lon lat diameter_m length_m width_m heading_deg geometry:shape")],
    contact: Annotated[Record, fields("min_passing_distance_nm resolution")],
    tolerance_m: float,
) -> Record:
    """A row for each strip, with the `share` of its link's ships, of that direction, that sail it.

    Args:
        legs: Sorted by link and leg.
        lanes: The lateral distributions of the flows that have ships.
        movements: `turn_share` is the share of the ships of `flows_arm_no` that turn to make the movement.
        objects: Those that ships keep clear of.
        tolerance_m: Within this, ends are one waypoint. [m]
    """
    sailed = set(zip(lanes["link_id"], lanes["is_forward"].tolist(), strict=True))
    sections = cut_at_nodes(legs, arms, movements, sailed, tolerance_m)
    if len(objects["obstacle_no"]) and contact["min_passing_distance_nm"] > 0:
        strips = _kept_clear(legs, sections, lanes, objects, contact)
    else:
        strips = {section: [Strip(0, 1, 1, [])] for section in np.flatnonzero(sections.is_sailed).tolist()}
    return {"strips": _as_rows(legs, sections, strips)}


def _places(legs: Table, rows: Ints, shares: Floats) -> tuple[Floats, Floats]:
    """Longitudes and latitudes along the legs, whose own ends stay exactly as they are."""
    ends = [legs[name][rows] for name in _ENDS]
    place = sail(ends[0], ends[1], bearing_deg(*ends), shares * distance_m(*ends))
    return (
        np.select([shares == 0, shares == 1], [ends[0], ends[2]], place["lon"]),
        np.select([shares == 0, shares == 1], [ends[1], ends[3]], place["lat"]),
    )


def _kept_clear(
    legs: Table, sections: Sections, lanes: Table, objects: Table, contact: Record
) -> dict[int, list[Strip]]:
    plane = Plane.around(objects["lon"], objects["lat"])
    obstacles = Obstacles(objects, plane)
    lanes_of, lanes_m = {}, np.zeros((len(sections.leg_rows), 2))
    for section in np.flatnonzero(sections.is_sailed).tolist():
        is_on_link = lanes["link_id"] == legs["link_id"][sections.leg_rows[section]]
        own = lanes_of[section] = take(lanes, is_on_link & (lanes["is_forward"] == (section % 2 == 0)))
        reach_m = np.where(own["is_uniform"], UNIFORM_HALF_WIDTH_SDS, _LANE_SDS) * own["offset_sd_m"]
        reach_m = np.maximum(reach_m, _LANE_SDS * SINGLE_TRACK_SD_M)
        lanes_m[section] = (own["offset_mean_m"] - reach_m).min(), (own["offset_mean_m"] + reach_m).max()
    x_m, y_m = plane.to_xy(*_places(legs, sections.leg_rows, sections.from_share))
    passing = Passing.of(
        sections, x_m + 1j * y_m, lanes_m, obstacles, contact["min_passing_distance_nm"] * METRES_PER_NM
    )
    tolerance = TOLERANCE / contact["resolution"]
    return {section: strips_of(passing, section, own, obstacles.hulls, tolerance) for section, own in lanes_of.items()}


def _as_rows(legs: Table, sections: Sections, strips: dict[int, list[Strip]]) -> Record:
    section = np.array([one for one, own in strips.items() for _ in own], np.int64)
    flat = [strip for own in strips.values() for strip in own]
    along = np.array([(strip.from_share, strip.to_share) for strip in flat], np.float64).reshape(-1, 2).T
    start, end = (1 - along) * sections.from_share[section] + along * sections.to_share[section]
    rows = sections.leg_rows[section]
    return {
        "strip_no": np.arange(len(flat)),
        "link_id": legs["link_id"][rows],
        "leg": legs["leg"][rows],
        "is_forward": section % 2 == 0,
        **dict(zip(_ENDS, (*_places(legs, rows, start), *_places(legs, rows, end)), strict=True)),
        "share": [float(strip.share) for strip in flat],
        "turn_share": np.where(along[1] == 1, sections.turn_share[section], 0),
        "ends_leg": end == 1 - section % 2,
        "gaps_m": [strip.gaps_m for strip in flat],
    }
