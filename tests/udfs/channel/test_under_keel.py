import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

from searoom.udfs.channel import under_keel


def test_first_passage_matches_a_simulated_gaussian_process():
    rng = np.random.default_rng(1)
    step_s, samples, records = 0.5, 1200, 6000
    omega = 2 * np.pi * np.fft.rfftfreq(samples, step_s)
    variance = np.where((omega > 0.15) & (omega < 1.2), 0.01, 0)
    noise = rng.normal(size=(records, len(omega))) + 1j * rng.normal(size=(records, len(omega)))
    motion_m = np.fft.irfft(noise * np.sqrt(variance) * samples / 2, samples)
    m0, m2 = variance.sum(), (variance * omega**2).sum()
    for clearance_m in (3.0, 3.5):
        simulated = np.mean(motion_m.max(axis=1) > clearance_m)
        assert under_keel.touch_probability(clearance_m, m0, m2, samples * step_s) == pytest.approx(simulated, rel=0.1)


def test_no_clearance_is_a_touch_and_no_waves_are_none():
    assert under_keel.touch_probability([-9, 0, 1], [1, 0, 0], [1, 0, 0], 600).tolist() == [1, 1, 0]


@pytest.mark.parametrize("probability", [1e-12, 1e-4, 0.3])
def test_the_required_clearances_give_the_acceptable_probability(probability):
    m0, m2, duration_s = np.array([[0.8, 1.1, 0.3], [0.12, 0.2, 0.1], [1000, 300, 2000]])
    required_m = under_keel.required_clearance_m(m0, m2, duration_s, probability)
    by_segment = under_keel.touch_probability(required_m, m0, m2, duration_s)
    assert under_keel.transit_probability(by_segment, 0) == pytest.approx(probability, rel=1e-9, abs=0)
    assert (under_keel.extreme_motion_m(m0, m2, duration_s, probability) >= required_m).all()


def test_the_extreme_of_one_segment_is_ochis():
    one = np.ones(1)
    # 1,000 cycles and a chance of 1 %: √(2 ln 100,000) standard deviations.
    assert under_keel.extreme_motion_m(4 * one, 4 * one, 2000 * np.pi * one, 0.01) == pytest.approx(2 * 4.798526)


@pytest.mark.parametrize("correlation", [0.2, 0.7, 0.99])
@pytest.mark.parametrize("probability", [1e-12, 1e-4, 0.2])
def test_two_correlated_segments_match_placketts_identity(probability, correlation):
    a, b = ndtri([probability, probability / 2])

    def density(rho):
        return np.exp(-(a * a - 2 * rho * a * b + b * b) / (2 * (1 - rho**2))) / (2 * np.pi * np.sqrt(1 - rho**2))

    both = ndtr(a) * ndtr(b) + quad(density, 0, correlation, epsabs=0)[0]
    found = under_keel.transit_probability(np.array([probability, probability / 2]), correlation)
    assert found == pytest.approx(1.5 * probability - both, rel=1e-6, abs=0)


@pytest.mark.parametrize("correlation", [0, 0.5, 1])
def test_certain_and_impossible_touches_stay_so(correlation):
    assert under_keel.transit_probability(np.array([[0.0, 0.0], [1.0, 0.1]]), correlation).tolist() == [0, 1]
