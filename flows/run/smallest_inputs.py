"""The smallest made-up inputs that make each kernel compile, with the types that a real study gives it."""

from datetime import datetime, timedelta
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from searoom.flows.inputs.schemas import lake_schema
from searoom.flows.seeds import read_seed
from searoom.flows.study import sections
from searoom.udfs.collision.off_route import off_route_encounters
from searoom.udfs.contact.drift import drift_contacts
from searoom.udfs.contact.ram import ram_contacts
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.traffic.close_passes import find_close_spells
from searoom.udfs.traffic.pieces import cut_tracks
from searoom.udfs.traffic.ship_days import ships_by_day
from searoom.udfs.traffic.stretches import Wanted, read_stretches
from searoom.udfs.traffic.visits import find_zone_spells
from searoom.udfs.trajectory.engine.runs import make_rules, make_runs, place, simulate
from searoom.udfs.trajectory.scenario_forcing import uniform_field
from searoom.udfs.trajectory.surroundings import Surroundings

_LINE = shapely.LineString([(0.02, -0.1), (0.02, 0.1)])


def tracks() -> float:
    """The seconds that one ship sails."""
    start = datetime(1970, 1, 1)
    reports = [{"mmsi": "1", "line": 1, "time": start + timedelta(minutes=at), "lon": 1, "lat": 1} for at in (0, 1)]
    cleaning = {**_numbers("max_gap_s max_speed_m_s thin_s", 60.0), "day_start_s": 0.0}
    area = pa.array([_numbers("west south span_deg north", np.nan)])
    stored = pa.BufferOutputStream()
    pq.write_table(pa.Table.from_pylist(reports, lake_schema("ais")), stored)
    file = Wanted(partial(pa.BufferReader, stored.getvalue()), *np.zeros((3, 1), np.int64))
    stretches = read_stretches([file], np.full((1, 4), np.nan), 0, 1)
    points = ships_by_day(stretches, pa.array([cleaning]), area).flatten().field("points")
    leg = {**_numbers("leg_no from_lon from_lat to_lon width_m", 1.0), "to_lat": 2.0}
    rules = _numbers("stationary_below_m_s max_course_difference_deg waypoint_tolerance_m", 1.0)
    draughts = pa.array([[_numbers("first_s last_s draught_m", 1.0)]])
    return cut_tracks(points, draughts, pa.array([[leg]]), pa.array([rules]), area)[0][0]["duration_s"].as_py()


def close_ships() -> float:
    """The lesser of the seconds for which two ships are near each other, and near a line."""
    points = [{"track_no": 0, "time_s": time_s, "lon": time_s / 1e4, "lat": 0.0} for time_s in (0.0, 60.0)]
    draughts = [_numbers("first_s last_s draught_m", 1.0)]
    pieces = [_numbers("start_s end_s leg_no is_forward", 1.0)]
    ships = pa.array([[{"mmsi": mmsi, "points": points, "draughts": draughts, "pieces": pieces} for mmsi in "ab"]])
    rules = _numbers("distance_m apart_s to_s", 60.0) | _numbers("stationary_below_m_s company_m_s from_s", 0.0)
    zones = pa.array([[{"geometry": _LINE.wkb, "margin_m": 9000.0}]])
    spells = find_close_spells(ships, pa.array([rules])), find_zone_spells(ships, zones)
    return min(found[0][0]["to_s"].as_py() for found in spells)


def off_route_collisions() -> float:
    """The frequency at which one ship off the routes meets a flow."""
    ship = _numbers("speed_kn length_m beam_m overtaking crossing head_on", 10.0)
    numbers = dict.fromkeys(("cell_id", "ship_no", "class_no", "variant_no", "party_no", "fleet_no"), 0)
    hours = {"stream_no": 0, "other_stream_no": 0, "hours_factor": 1.0}
    piece = _numbers("lon lat north_m", 0.0) | _numbers("east_m hours_per_year", 100.0)
    lane = _numbers("from_lon to_lon offset_mean_m offset_sd_m speed_sd_kn share", 0.0) | {"is_uniform": False}
    row = _table(**ship, **numbers, **hours, **piece, **lane, from_lat=-0.1, to_lat=0.1, ships_per_year=1.0)
    result = off_route_encounters(
        pieces=row, parties=row, flows=row, own_shares=row, shared_hours=row, min_angle_deg=10, distance_m=0
    )
    return float(result["cells"]["frequency_per_year"].sum())


def trajectories() -> float:
    """The chance that one ship drifts into a farm."""
    plane, rules = Plane(0, 0), make_rules(_settings("trajectory"), 1)
    lines = _table(0, kind="shore", geometry=None, depth_m=0.0, stop_share=0.0)
    scene = Surroundings(_table(geometry=_LINE.buffer(0.01).wkb), lines).targets_near(
        plane, np.zeros(1, complex), 1e4, 1e3, 5.0
    )
    runs = make_runs(place(plane, 0, 0), _numbers("length_m draught_m", 5.0), key=1, count=4, side=1)
    eastward = uniform_field(np.full((1, rules.steps + 1, 1), 300 + 0j))
    return float(simulate(runs, rules, eastward, eastward, scene).probability.max())


def objects() -> float:
    return _contacts(is_shoal=False)


def shoals() -> float:
    return _contacts(is_shoal=True)


def _contacts(*, is_shoal: bool) -> float:
    """The lesser of one ship's drift and ram frequency."""
    streams = _table(
        **_numbers("class_no link_no size_class", 1),
        **_numbers("from_lon to_lon from_lat offset_mean_m", 0.0),
        **_numbers("length_m beam_m draught_m air_draught_m displacement_t speed_kn offset_sd_m", 20.0),
        **_numbers("object_weight shoal_weight turn_share", 1.0),
        to_lat=0.05, wind_area_m2=2000.0, extension_m=np.inf, is_off_route=False, gaps_m=np.empty(0), is_uniform=False,
    )  # fmt: skip
    rose = _table(
        **_numbers("lon lat hs_m tp_s probability", 1.0),
        station_no=1, beaufort=8, direction_from_deg=270.0, sector_width_deg=90.0, wind_speed_m_s=20.0,
    )  # fmt: skip
    weather = {
        "rose": rose,
        "currents": _table(0, station_no=1),
        "barriers": _table(0, geometry=None, stop_share=0.0),
        "tugs": _table(
            0, **_numbers("lon lat speed_kn extra_time_h beaufort max_size_class max_size_class_off_route", 0)
        ),
        "constants": {row["name"]: float(row["value"]) for row in read_seed("samson_constants")},
        "beaufort_scale": _seed("beaufort"),
        "size_classes": _seed("size_classes"),
    }
    targets = _table(
        **_numbers("length_m width_m heading_deg clearance_m", np.nan),
        target_no=1, lon=0.02, lat=0.05, diameter_m=10.0, keeps_clear=True,
        depth_m=1.0 if is_shoal else np.nan, geometry=_LINE.wkb if is_shoal else None,
    )  # fmt: skip
    common = {"targets": targets, "streams": streams, "contact": _settings("contact") | {"resolution": 0.25}}
    drifted = drift_contacts(**common, **weather, settings=_settings("drift"))
    rammed = ram_contacts(**common, changes=_seed("course_changes"), settings=_settings("ram"))
    return min(float(tables["by_class"]["frequency_per_year"].sum()) for tables in (drifted, rammed))


def _table(rows: int = 1, /, **values: Any) -> dict[str, Any]:
    return {name: np.array([value] * rows, object if name == "geometry" else None) for name, value in values.items()}


def _seed(name: str) -> dict[str, Any]:
    rows = read_seed(name)
    return {key: np.array([float(row[key]) for row in rows]) for key in rows[0] if key != "source"}


def _settings(section: str) -> dict[str, Any]:
    return sections.section_models()[section](**sections.with_defaults(section, {})).model_dump()


def _numbers(names: str, value: float) -> dict[str, float]:
    return dict.fromkeys(names.split(), value)
