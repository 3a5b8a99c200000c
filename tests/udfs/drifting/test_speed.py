import numpy as np
import pytest

from searoom.udfs.drifting import speed
from support.contact_case import samson_constants, seed

CONSTANTS = samson_constants()
BEAUFORT_SCALE = seed("beaufort")

# MARIN, SAMSON, Table 6-1, forces 1 to 11.
TABLE_6_1 = {
    5: [1, 1, 1, 0.996, 0.481, 0.238, 0.126, 0.071, 0.043, 0.027, 0.018],
    10: [1, 1, 1, 1, 1, 0.702, 0.411, 0.244, 0.150, 0.096, 0.063],
    15: [1, 1, 1, 1, 1, 1, 0.739, 0.474, 0.302, 0.197, 0.132],
}


@pytest.mark.parametrize("draught_m", TABLE_6_1)
def test_wave_drift_coefficients_are_those_of_table_6_1(draught_m):
    found = speed.wave_drift_coefficient(draught_m=draught_m, tp_s=BEAUFORT_SCALE["tp_s"][1:], constants=CONSTANTS)

    assert found == pytest.approx(TABLE_6_1[draught_m], abs=0.0006)


def test_the_sign_as_printed_misses_table_6_1():
    printed = CONSTANTS | {"wave_c": -0.0315}
    found = speed.wave_drift_coefficient(draught_m=5, tp_s=BEAUFORT_SCALE["tp_s"][1:], constants=printed)

    assert abs(found - TABLE_6_1[5]).max() > 0.05


SHIP = speed.Hull(length_m=200, draught_m=10, wind_area_m2=4000)
GALE = speed.Weather(wind_speed_m_s=20, hs_m=5.5, tp_s=10.81, beaufort=8)
RULE = speed.SpeedRule(None, "draught", BEAUFORT_SCALE["fixed_wave_coefficient"], CONSTANTS)


def test_eq_6_10_gives_the_speed_worked_by_hand():
    # Wind: 1.3/1024 * 4000/(200 * 10) * 0.9/0.8 * 20² = 1.14258 m²/s².
    # Waves, with R = 0.244 from Table 6-1: 9.81 * 5.5² * 0.244² / (8 * 10 * 0.8) = 0.27605 m²/s².
    assert speed.drift_speed_m_s(SHIP, GALE, RULE) == pytest.approx(1.1911, abs=5e-4)


def test_the_drift_speed_balances_the_forces_of_eq_6_9():
    found_m_s = speed.drift_speed_m_s(SHIP, GALE, RULE._replace(wave_coefficient="fixed"))

    pushing_n = 0.5 * 1.3 * 4000 * 0.9 * 20**2 + 1024 * 9.81 * 5.5**2 * 200 * 0.615**2 / 16
    assert 0.5 * 1024 * 200 * 10 * 0.8 * found_m_s**2 == pytest.approx(pushing_n)


def test_a_fixed_speed_holds_for_every_ship_and_runs_downwind():
    ships, rule = SHIP._replace(length_m=np.array([50, 300])), RULE._replace(speed_kn=3600 / 1852)

    assert speed.drift_speed_m_s(ships, GALE, rule) == pytest.approx([1, 1])
    assert speed.drift_vector_m_s(ships, GALE, rule, wind_to=1j, waves_to=1) == pytest.approx([1j, 1j])


def test_wind_and_waves_add_as_vectors():
    together, across = (speed.drift_vector_m_s(SHIP, GALE, RULE, wind_to=1, waves_to=way) for way in (1, 1j))

    assert together == pytest.approx(speed.drift_speed_m_s(SHIP, GALE, RULE))
    assert across * abs(across) == pytest.approx(1.14258 + 0.27605j, abs=1e-3)
