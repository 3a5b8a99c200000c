import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm
from shapely import LineString, box

from searoom.udfs.registry import ModelInputError
from searoom.udfs.trajectory.casualty import Forcing, forecast
from searoom.udfs.trajectory.surroundings import Surroundings
from support.drifting import OPEN_SEA, SHIP, SPEED_M_S, WEST_WIND, farm, line, position, shape, table

HOURS = range(12)
TUG = {"beaufort": 7, **position(8, 9), "speed_kn": 10.0, "extra_time_h": 1.0, "max_size_class": 8}
TUG["max_size_class_off_route"] = 8


def record(x_km, values, hours=HOURS):
    return [{"station_id": str(x_km), "time_s": hour * 3600.0, **position(x_km, 0), **values} for hour in hours]


def drift(*, weather=None, currents=(), objects=(), tugs=(), time_h=0, **settings):
    spans = [{"input": name, "first_s": 0.0, "last_s": 11 * 3600.0} for name in ("hindcast", "currents")]
    forcing = Forcing(
        table(*weather or record(0, WEST_WIND)),
        table(*currents) if currents else OPEN_SEA.forcing.currents,
        OPEN_SEA.forcing.cycles,
        table(*spans[: 1 + bool(currents)]),
    )
    around = Surroundings(
        table(farm(box(8, -9, 10, 9))),
        table(line("shore", LineString([(14, -40), (14, 40)]))),
        table(*objects) if objects else None,
    )
    ship = {"casualty_id": "c", "time_s": time_h * 3600.0, **position(0, 0), **SHIP, "orientation": None}
    model = OPEN_SEA.model.with_settings(**settings)
    return forecast(ship, around, forcing, table(*tugs) if tugs else OPEN_SEA.tugs, model, 4)


def test_arrival_times_and_tugs():
    tugs = [
        TUG | {"tug_id": "near"},
        TUG | {"tug_id": "slow", "speed_kn": 1.0},
        TUG | {"tug_id": "weak", "max_size_class": 2},
    ]
    found = drift(tugs=tugs, diffusivity_m2_s=0)
    last = pd.DataFrame(found.targets).query("hour == 8")
    assert last.median_h.tolist() == pytest.approx(np.array([8000, 14000]) / SPEED_M_S / 3600, rel=1e-3)
    at_farm = pd.DataFrame(found.tugs).query("target_id == 'farm'")
    assert at_farm.in_time_share.tolist() == [1, 0, 0]
    assert at_farm.arrival_h.iloc[0] == pytest.approx(1 + 9 / 18.52, rel=1e-3)
    assert found.paths.places_m[:, -1].real == pytest.approx(14000, abs=1)


def structure(name, x_km, **size):
    sizes = dict.fromkeys(("diameter_m", "length_m", "width_m", "heading_deg", "clearance_m"), np.nan)
    return {"object_id": name, **position(x_km, 0), **sizes, "geometry": None, **size}


def met(*objects, **settings):
    """By object and hour."""
    found = pd.DataFrame(drift(objects=objects, **settings).targets)
    return found.set_index(["target_id", "hour"]).probability


def test_an_object_is_met_by_the_share_of_the_plume_that_it_spans():
    expected = 2 * ndtr(120 / np.sqrt(2 * 2 * 6000 / SPEED_M_S)) - 1
    found = met(structure("pile", 6, diameter_m=40.0), count=60_000, diffusivity_m2_s=2, step_s=1800)
    assert found["pile", 8] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("step_s", "x_km"), [(60, 1.5), (600, 1.5), (1800, 1.5), (300, 4), (600, 4)])
def test_contacts_are_what_the_mean_motion_carries_past_at_any_step(step_s, x_km):
    def carried_per_s(time_s):
        spread_m = np.sqrt(2 * 100 * time_s)
        return SPEED_M_S * norm.pdf(x_km * 1000, SPEED_M_S * time_s, spread_m) * (2 * ndtr(120 / spread_m) - 1)

    found = met(structure("pile", x_km, diameter_m=40.0), count=60_000, hours=4, step_s=step_s)
    expected = [quad(carried_per_s, 0, hours * 3600)[0] for hours in (2, 4)]
    assert list(found["pile"][[2, 4]]) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("step_s", [60, 1800])
@pytest.mark.parametrize(
    "wall",
    [
        {"length_m": 40_000.0, "width_m": 10.0, "heading_deg": 0.0},
        {"geometry": shape(LineString([(-7, -10), (13, 10)]))},
    ],
)
def test_no_ship_leaps_a_wall(step_s, wall):
    assert met(structure("wall", 3, **wall), count=2000, step_s=step_s)["wall", 8] > 0.995


def test_a_current_that_grows_along_the_way_is_integrated_to_second_order():
    currents = [
        row for x_km in (-30, 0, 10) for row in record(x_km, {"u_east_m_s": -0.2 + x_km / 30, "v_north_m_s": 0.0})
    ]
    calm = record(0, WEST_WIND | {"wind_speed_m_s": 0.0})
    found = drift(weather=calm, currents=currents, diffusivity_m2_s=0, step_s=3600)
    assert found.paths.places_m[0, -1].real == pytest.approx(-6000 * np.expm1(8 * 3600 / 30_000), rel=0.01)


def test_a_time_outside_the_record_is_refused():
    with pytest.raises(ModelInputError, match="runs only from 1970-01-01 00:00 to 1970-01-01 11:00"):
        drift(time_h=5)


def test_a_gap_is_refused_unless_a_neighbour_fills_it():
    gappy = record(0, WEST_WIND, [0, 1, 10, 11])
    with pytest.raises(ModelInputError, match="gap"):
        drift(weather=gappy)
    filled = drift(weather=gappy + record(5, WEST_WIND), diffusivity_m2_s=0)
    assert filled.paths.places_m[0, 24].real == pytest.approx(4 * 3600 * SPEED_M_S, rel=1e-3)
