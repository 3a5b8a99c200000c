"""A variant's shoals, structures, wind and drift settings as IWRAP's areas and its `drifting`."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from searoom.flows.advice.last_run import LastRun
from searoom.flows.iwrap.document import Omissions
from searoom.flows.iwrap.export.elements import add, guid
from searoom.udfs.geo.footprints import footprints
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.geo.shapes import plane_of
from searoom.udfs.units import HOURS_PER_YEAR

Row = dict[str, Any]

_SECTOR_DEG = 45
_OUTLINE_M = 0.05
# Where a study's rule has no counterpart in IWRAP, these values of a real project stand in.
_USUAL_DRIFT_KN, _USUAL_ANCHOR_DRAUGHTS = 1.0, 7.0
_STAND_IN = "Rules of drifting that IWRAP lacks have its usual values, so drift figures will differ"


def write_areas(project: Element, run: LastRun, variant: str) -> None:
    areas = add(project, "areas")
    shoals = run.table(
        "from intermediate.int_structures__seabed where variant = ? order by shoal_id, depth_m, geometry", [variant]
    )
    if len(shoals["shoal_id"]):
        shapes = shapely.from_wkb(shoals["geometry"])
        plane = plane_of(shapes)
        for name, depth_m, shape in zip(shoals["shoal_id"], shoals["depth_m"], plane.project(shapes), strict=True):
            _write_area(areas, shape, plane, name=name, type=0, structure_type="", depth=depth_m)
    objects = run.table("from intermediate.int_structures__objects where variant = ? order by object_id", [variant])
    if len(objects["object_id"]):
        plane = Plane.around(objects["lon"], objects["lat"])
        shapes = shapely.simplify(footprints(objects, plane), _OUTLINE_M)
        for name, clearance_m, shape in zip(objects["object_id"], objects["clearance_m"], shapes, strict=True):
            # A depth of -1 marks a structure that stops every ship.
            kind, depth_m = ("Bridge", -clearance_m) if clearance_m > 1 else ("Other", -1)
            _write_area(areas, shape, plane, name=name, type=1, structure_type=kind, depth=depth_m)


def _write_area(areas: Element, shape: Any, plane: Plane, **attributes: object) -> None:
    for part in _without_holes(shape):
        is_line = part.geom_type != "Polygon"
        area = add(
            areas, "area_polygon", guid=guid("area", len(areas)), causationReductionFactor=1, is_line=is_line,
            is_right=False, **attributes,
        )  # fmt: skip
        polygon, corners_m = add(area, "polygon"), shapely.get_coordinates(part)[: None if is_line else -1]
        for lon, lat in np.transpose(plane.to_lon_lat(*corners_m.T)).round(9).tolist():
            add(polygon, "item", guid=guid("corner", len(areas), len(polygon)), lat=lat, lon=lon)


def _without_holes(shape: Any) -> Iterator[Any]:
    """IWRAP's polygons have none, so one that has is cut through them."""
    for part in shapely.get_parts(shapely.get_parts(shape)):
        if part.geom_type == "Polygon" and part.interiors:
            west, south, east, north = part.bounds
            cut_m = shapely.Polygon(part.interiors[len(part.interiors) // 2]).centroid.x
            for side in (shapely.box(west, south, cut_m, north), shapely.box(cut_m, south, east, north)):
                pieces = shapely.get_parts(shapely.intersection(shapely.make_valid(part), side))
                yield from (one for piece in pieces if piece.area > 0 for one in _without_holes(piece))
        elif part.length > 0:
            yield part


def write_drifting(project: Element, run: LastRun, variant: str, drift: Row, omissions: Omissions) -> None:
    anchor_fails = 1.0 if drift["anchor"] == "none" else drift["anchor_failure_probability"]
    anchor_draughts = drift["anchor_max_depth_draughts"] or _USUAL_ANCHOR_DRAUGHTS
    repair = ("Lognormal", "/Mean/Std. Dev./Lower Bound", drift["repair_mean_h"], drift["repair_sd_h"])
    if drift["repair"] == "weibull":
        repair = ("Weibull", "/Delta/Beta/Lower Bound", drift["repair_scale_h"], drift["repair_shape"])
    for is_own, words in (
        (drift["speed_kn"], f"a drift of {_USUAL_DRIFT_KN:g} kn"),
        (drift["anchor"] in ("constant", "none"), f"{100 * (1 - anchor_fails):g} % of anchors hold"),
        (drift["anchor_max_depth_draughts"] or anchor_fails == 1, f"anchoring down to {anchor_draughts:g} draughts"),
        (drift["repair"] in ("lognormal", "weibull"), f"a lognormal repair time with a mean of {repair[2]:g} h"),
    ):
        if not is_own:
            omissions.add(_STAND_IN, words)
    drifting = add(
        project, "drifting", drift_speed=drift["speed_kn"] or _USUAL_DRIFT_KN, anchor_probability=1 - anchor_fails,
        max_anchor_depth=anchor_draughts, min_anchor_dist_from_ground=0, **_blackouts(run, variant, omissions),
    )  # fmt: skip
    add(drifting, "repair_time", **dict(zip(("type", "combi", "param_0", "param_1"), repair, strict=True)), param_2=0)
    directions = add(drifting, "drift_directions")
    for to_deg, weight in zip(range(0, 360, _SECTOR_DEG), _drift_shares(run, variant, omissions), strict=True):
        directions.attrib |= {f"angle_{to_deg}": f"{weight:.9g}", f"angle_maxdist_{to_deg}": "0"}


def _blackouts(run: LastRun, variant: str, omissions: Omissions) -> dict[str, float]:
    """A year's failures of one ship, as the mean over the hours that such ships sail."""
    rates = run.rows(
        """
        with hours as (
            select ship_type, size_class, pace_h_per_nm, sum(ships_per_year * part_length_m * pace_h_per_nm) as weight
            from intermediate.int_traffic__leg_flows where variant = $1 group by all
        ),
        rates as (
            select ship_type, weight, failures_per_hour + coalesce(failures_per_nm / pace_h_per_nm, 0) as per_hour
            from intermediate.int_traffic__failure_rates left join hours using (ship_type, size_class)
            where variant = $1
        )
        select
            if(ship_type in ('roro', 'passenger'), 'blackout_roro_passenger', 'blackout_other') as attribute,
            coalesce(sum(weight * per_hour) / nullif(sum(weight), 0), avg(per_hour)) as per_hour,
            count(distinct per_hour) filter (where weight > 0) > 1 as varies
        from rates group by all order by all
        """,
        [variant],
    )
    if any(rate["varies"] for rate in rates):
        omissions.add("Engine failure rates are averaged, for ro-ro and passenger ships and for all others")
    return {rate["attribute"]: rate["per_hour"] * HOURS_PER_YEAR for rate in rates}


def _drift_shares(run: LastRun, variant: str, omissions: Omissions) -> np.ndarray:
    """By the sector towards which ships drift."""
    rose = run.table(
        """select direction_from_deg, sector_width_deg, probability, station_id
        from intermediate.int_metocean__wind_rose inner join staging.stg_variants using (weather_variant)
        where variant = ? order by all""",
        [variant],
    )
    if not rose["probability"].sum():
        omissions.add("The study has no wind, so the project has no directions of drift")
        return np.zeros(360 // _SECTOR_DEG)
    if len(set(rose["station_id"])) > 1:
        omissions.add("The wind is the mean of all stations")
    width_deg = np.maximum(rose["sector_width_deg"], 1e-6)[:, None]
    off_deg = (rose["direction_from_deg"][:, None] - np.arange(0, 360, _SECTOR_DEG)) % 360 - 180
    edges_deg = off_deg + np.multiply.outer([-0.5, 0.5], width_deg)
    # A wide sector may reach round the circle.
    within_deg = sum(
        np.diff(np.clip(edges_deg + turn_deg, -_SECTOR_DEG / 2, _SECTOR_DEG / 2), axis=0)[0]
        for turn_deg in (-360, 0, 360)
    )
    return rose["probability"] @ (within_deg / width_deg) / rose["probability"].sum()
