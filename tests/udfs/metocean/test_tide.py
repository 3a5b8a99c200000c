import numpy as np
import pandas as pd
import pytest

from searoom.udfs.metocean import tide

M2_H, S2_H, K1_H, O1_H = 12.4206012, 12.0, 23.9344697, 25.8193417
STEP_H = 12.5 / 13
AXIS = np.array([0.6, 0.8])


def wave(hours, period_h, amplitude, phase=0.0, axis=AXIS):
    return amplitude * np.cos(2 * np.pi * hours / period_h - phase)[:, None] * axis


def analyse(hours, current):
    record = {"time_s": 1.7e9 + hours * 3600, "u_east_m_s": current[:, 0], "v_north_m_s": current[:, 1]}
    result = tide.analyse_current(record=record, cycle_h=12.5, steps=13, window_h=24, min_tidal_share=0.5)
    return {name: pd.DataFrame(table) for name, table in result.items()}


@pytest.mark.parametrize("sign", [1, -1])
def test_a_known_tide_is_recovered_from_a_noisy_record_with_gaps(sign):
    rng = np.random.default_rng(3)
    hours = np.arange(0, 24 * 70, 1 / 3)
    hours = rng.permutation(hours[(rng.random(len(hours)) > 0.3) & ((hours < 500) | (hours > 740))])
    across, residual = np.array([0.8, -0.6]), sign * np.array([0.02, 0.06])
    current = wave(hours, M2_H, 0.7, 1) + wave(hours, M2_H, 0.1, 1 + np.pi / 2, across) + wave(hours, S2_H, 0.2, 2.5)
    current += wave(hours, K1_H, 0.1) + residual + rng.normal(0, 0.1, current.shape)
    result = analyse(hours, current)
    turn = 2 * np.pi * np.arange(13)[:, None] / 13
    for number, peak in ((1, 0.9), (2, 0.5)):
        expected = sign * (peak * np.cos(turn) * AXIS + 0.1 * np.sin(turn) * across) + residual
        cycle = result["cycles"].query(f"number == {number}")
        np.testing.assert_allclose(cycle[["u_east_m_s", "v_north_m_s"]], expected, atol=0.02)
    assert result["summary"].values.tolist() == [
        ["tidal", pytest.approx(0.275 / 0.295, abs=0.01), pytest.approx(1 / 3)]
    ]
    assert result["windows"].empty


def test_the_fit_agrees_with_utides_own_solver():
    import utide

    hours = np.arange(24.0 * 40)
    current = wave(hours, M2_H, 0.7) + np.random.default_rng(4).normal(0, 0.2, (len(hours), 2))
    options = {"nodal": False, "trend": False, "conf_int": "none", "verbose": False}
    solved = utide.solve(hours / 24, current[:, 1], lat=52, epoch="2024-01-01", **options)
    fitted = abs(tide.harmonic_fit(hours, current).m2[1])
    assert fitted == pytest.approx(solved.A[list(solved.name).index("M2")], rel=1e-3)


@pytest.mark.parametrize(
    ("hours", "periods_h", "regime"),
    [
        (np.arange(1500.0), (100, 170), "hardly_tidal"),
        (np.arange(1500.0), (K1_H, O1_H), "mixed_tide"),
        (np.arange(200.0), (M2_H, S2_H), "not_fitted"),
        (np.arange(0, 9000.0, 6), (M2_H, S2_H), "not_fitted"),
        (np.r_[np.arange(50.0), np.arange(50.0) + 2 * tide.SPRING_NEAP_H], (M2_H, S2_H), "not_fitted"),
    ],
)
def test_other_currents_start_from_windows_of_the_record(hours, periods_h, regime):
    result = analyse(hours, sum(wave(hours, period_h, 0.4) for period_h in periods_h))
    assert result["summary"]["regime"][0] == regime
    assert result["windows"].groupby("number").size().tolist() == [25] * 26


def test_windows_are_evenly_spaced_and_avoid_gaps():
    hours = np.r_[np.arange(500.0), np.arange(900.0, 1400)]
    clock = tide.record_windows(hours, np.column_stack([hours, hours]), STEP_H, 25, 26)[..., 0]
    np.testing.assert_allclose(np.diff(clock), STEP_H)
    assert not ((clock > 499) & (clock < 900)).any()
    assert np.ptp(np.diff(clock[:13, 0])) < 1
    assert (clock[:, 0] < 500).sum() == 13


def test_one_sample_is_a_steady_current():
    windows = analyse(np.zeros(1), np.array([[0.3, 0.1]]))["windows"]
    assert windows[["number", "u_east_m_s"]].values.tolist() == [[1, 0.3]] * 25
