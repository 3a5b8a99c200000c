import numpy as np
import pytest
from scipy import stats

from searoom.udfs.drifting import samson_forces
from support.contact_case import seed, settings

CONSTANTS = dict(zip(seed("samson_constants")["name"], seed("samson_constants")["value"], strict=True))
FORCES = seed("beaufort")

# MARIN, SAMSON, Table 6-1, forces 1 to 11.
TABLE_6_1 = {
    5: [1, 1, 1, 0.996, 0.481, 0.238, 0.126, 0.071, 0.043, 0.027, 0.018],
    10: [1, 1, 1, 1, 1, 0.702, 0.411, 0.244, 0.150, 0.096, 0.063],
    15: [1, 1, 1, 1, 1, 1, 0.739, 0.474, 0.302, 0.197, 0.132],
}


@pytest.mark.parametrize("draught_m", TABLE_6_1)
def test_wave_drift_coefficients_are_those_of_table_6_1(draught_m):
    found = samson_forces.wave_drift_coefficient(draught_m=draught_m, tp_s=FORCES["tp_s"][1:], constants=CONSTANTS)

    assert found == pytest.approx(TABLE_6_1[draught_m], abs=0.0006)


def test_the_sign_as_printed_misses_table_6_1():
    printed = CONSTANTS | {"wave_c": -0.0315}
    found = samson_forces.wave_drift_coefficient(draught_m=5, tp_s=FORCES["tp_s"][1:], constants=printed)

    assert abs(found - TABLE_6_1[5]).max() > 0.05


def anchor_failure(name, **given):
    arguments = {"beaufort": np.arange(12), "size_class": 5, "drift_speed_kn": 1.0} | given
    rules = settings("drift", anchor=name)
    return samson_forces.anchor_failure(**arguments, settings=rules, forces=FORCES, size_classes=seed("size_classes"))


def test_anchor_failures_are_those_of_table_6_3():
    first = np.array([0.01, 0.01, 0.01, 0.01, 0.05, 0.1, 0.18, 0.3, 0.5, 0.7, 0.9, 1])

    assert anchor_failure("beaufort-1") == pytest.approx(first)
    assert anchor_failure("beaufort-2") == pytest.approx([*first[:4], *0.7 * first[4:]])


def test_anchoring_before_2005_holds_up_to_the_speed_of_table_6_2():
    found = anchor_failure(
        "speed", beaufort=5, size_class=np.array([1, 1, 8, 8]), drift_speed_kn=[1.9, 2.0, 0.48, 0.49]
    )

    assert list(found) == [0, 1, 0, 1]


def test_the_drift_speed_balances_the_forces_of_eq_6_9():
    ship = {"draught_m": 10, "constants": CONSTANTS}
    wind = samson_forces.wind_term_m2_s2(wind_speed_m_s=20, wind_area_m2=4000, length_m=200, **ship)
    waves = samson_forces.wave_term_m2_s2(hs_m=5.5, wave_coefficient=0.244, **ship)

    pushing_n = 0.5 * 1.3 * 4000 * 0.9 * 20**2 + 1024 * 9.81 * 5.5**2 * 200 * 0.244**2 / 16
    assert 0.5 * 1024 * 200 * 10 * 0.8 * (wind + waves) == pytest.approx(pushing_n)


def still_broken(hours, **given):
    return samson_forces.still_broken(hours, settings=settings("drift", **given), constants=CONSTANTS)


def test_samsons_repair_functions():
    assert still_broken([0.1, 0.25, 6]) == pytest.approx([1, 1, 0.104], abs=2e-4)
    over_2_h, over_6_h = still_broken([2, 6], repair="exponential")
    assert (over_2_h - over_6_h) / over_6_h == pytest.approx(3, rel=1e-3)


def test_iwraps_repair_functions_are_scipys():
    hours = np.array([0, 0.3, 2, 7])
    lognormal = stats.lognorm(np.sqrt(np.log(1 + 1.5**2)), scale=2 / np.sqrt(1 + 1.5**2))

    assert (lognormal.mean(), lognormal.std()) == pytest.approx((2, 3))
    assert still_broken(hours, repair="lognormal", repair_mean_h=2, repair_sd_h=3) == pytest.approx(lognormal.sf(hours))
    assert still_broken(hours, repair="weibull") == pytest.approx(stats.weibull_min(0.5, scale=0.605).sf(hours))
