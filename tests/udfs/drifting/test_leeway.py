import numpy as np
import pandas as pd
import pytest

from searoom.udfs.drifting.leeway import both_sides_m_s, drift_velocity
from support import DATA
from support.contact_case import samson_constants, seed, settings
from support.drifting import SHIP, WEST_WIND


def test_velocity_is_near_that_of_opendrift():
    cases = pd.read_csv(DATA / "drift_velocity.csv")
    east, north = drift_velocity(**cases.iloc[:, :10])
    miss = np.hypot(east - cases.u_east_m_s, north - cases.v_north_m_s) / np.hypot(cases.u_east_m_s, cases.v_north_m_s)
    assert np.percentile(miss, 95) < 0.025


def test_distances_of_eppengas_tables():
    cases = pd.read_csv(DATA / "eppenga_tables.csv").query("table > 3.45")
    assert np.hypot(*drift_velocity(**cases.iloc[:, 1:11])) * 28.8 == pytest.approx(cases.printed_km, rel=0.02)


@pytest.mark.parametrize(("from_deg", "way"), [(0, (0, -1)), (90, (-1, 0)), (180, (0, 1)), (270, (1, 0))])
def test_wind_alone_balances_the_hulls_drag(from_deg, way):
    speed_m_s = 15 * np.sqrt(1.25 * 1.045 * 15 / (1025 * 1.32 * 10))
    found = drift_velocity(**SHIP, **WEST_WIND | {"wind_from_deg": from_deg}, orientation="right")
    assert found == pytest.approx(np.multiply(way, speed_m_s), abs=1e-9)


def test_waves_alone_push_twenty_degrees_off():
    sea = WEST_WIND | {"wind_speed_m_s": 0, "hs_m": 3, "tm02_s": 7}
    east, north = drift_velocity(**SHIP, **sea, orientation=["left", "right"])
    assert np.degrees(np.arctan2(north, east)) == pytest.approx([20, -20])


def test_samsons_balance_in_a_flat_sea():
    scale = seed("beaufort")
    model = settings("drift") | {"drift_model": "samson", "samson": samson_constants(), "tm02_per_tp": 0.71}
    model |= {"beaufort_from_m_s": scale["from_m_s"], "fixed_wave_coefficient": scale["fixed_wave_coefficient"]}

    assert both_sides_m_s(SHIP, WEST_WIND, model) == pytest.approx(
        [15 * np.sqrt(1.3 * 0.9 * 15 / (1024 * 0.8 * 10))] * 2
    )


def test_missing_waves_are_not_a_flat_sea():
    assert np.isnan(drift_velocity(**SHIP, **WEST_WIND | {"hs_m": np.nan, "tm02_s": 5}, orientation="left")).all()


@pytest.mark.parametrize("change", [{"height_m": 10}, {"orientation": "port"}, {"hs_m": 1}, {"length_m": 0}])
def test_the_impossible_is_refused(change):
    with pytest.raises(ValueError, match="must"):
        drift_velocity(**SHIP | WEST_WIND | {"orientation": "left"} | change)
