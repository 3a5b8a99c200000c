"""A lane 20 km long, 3 km upwind of a wall or of two."""

import numpy as np
import pytest
from shapely import LineString

from searoom.udfs.trajectory.hits import METHODS, drift_failures
from searoom.udfs.trajectory.scenario_forcing import Tides
from searoom.udfs.trajectory.surroundings import Surroundings
from support.drifting import OPEN_SEA, PLANE, SHIP, WEST_WIND, position, shape, table

WEATHER = table({"station_id": "w", **position(0, 0), "probability": 1.0, "sector_width_deg": 0.0, **WEST_WIND})


def lane(strip_count):
    lon, lat = PLANE.to_lon_lat(np.zeros(strip_count + 1), np.linspace(-10_000, 10_000, strip_count + 1))
    alike = {"is_uniform": True, "offset_mean_m": 0.0, "offset_sd_m": 0.0, "air_draught_m": 40.0, **SHIP}
    alike |= {"reference_hours": 1.0, "hull_no": 1, "is_reference": True}
    ends = {"from_lon": lon[:-1], "from_lat": lat[:-1], "to_lon": lon[1:], "to_lat": lat[1:]}
    own = {"source_key": np.arange(strip_count), "gaps_m": np.empty((strip_count, 0)), **ends}
    return own | {name: np.full(strip_count, value) for name, value in alike.items()}


def wall(x_km, half_km):
    sizes = dict.fromkeys(("diameter_m", "length_m", "width_m", "heading_deg", "clearance_m"), np.nan)
    outline = shape(LineString([(x_km, -half_km), (x_km, half_km)]))
    return {"object_id": str(x_km), "wind_farm_id": None, **position(x_km, 0), **sizes, "geometry": outline}


def first_contacts(sources, walls, **settings):
    """The share of the lane's failures that end at each wall, and the number of the sample that do at any."""
    model, sea = OPEN_SEA.model.with_settings(contact_count=10_000, **settings), OPEN_SEA.surroundings
    around, tides = Surroundings(sea.farms, sea.lines, table(*walls)), Tides(OPEN_SEA.forcing.cycles, model)
    is_sailed = np.ones(len(sources["source_key"]), bool)
    hits = drift_failures(sources, is_sailed, around, WEATHER, WEATHER, tides, model)
    own = hits.method == METHODS.index("trajectories")
    return np.bincount(hits.target[own], hits.share[own], len(walls)) / len(is_sailed), own.sum()


@pytest.mark.parametrize("strip_count", [1, 7, 40_000])
def test_the_sample_keeps_its_size_and_its_answer_however_a_lane_is_cut(strip_count):
    (share,), count = first_contacts(lane(strip_count), [wall(3, 4)], diffusivity_m2_s=0)

    assert share == pytest.approx((8000 + SHIP["length_m"]) / 20_000, rel=0.03)
    assert 4000 < count < 6000


@pytest.mark.parametrize("step_s", [120, 1800])
def test_a_wall_shields_all_that_is_behind_it(step_s):
    shares, _ = first_contacts(lane(1), [wall(3, 20), wall(3.3, 20)], step_s=step_s)

    assert shares == pytest.approx([1, 0], abs=0.02)
