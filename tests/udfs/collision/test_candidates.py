import numpy as np
import pytest

from searoom.udfs.collision import candidates
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_YEAR
from support.encounters import Stream, simulated_candidates_per_year


def call(function, *values):
    def column(value):
        return {name: column(one) for name, one in value.items()} if isinstance(value, dict) else np.array([value])

    return function(*map(column, values))[0]


def speed(mean_kn, sd_kn=0.0):
    return {"speed_kn": mean_kn, "speed_sd_kn": sd_kn}


def lane(mean_m, sd_m, beam_m, is_uniform=False):
    return {"offset_mean_m": mean_m, "offset_sd_m": sd_m, "beam_m": beam_m, "is_uniform": is_uniform}


def ship(speed_kn, length_m, beam_m):
    return speed(speed_kn) | {"length_m": length_m, "beam_m": beam_m}


def test_a_ship_meets_those_that_are_on_the_link_or_enter_while_it_sails():
    # 10 nm at 10 and 20 kn take 1 h and 0.5 h.
    assert call(candidates.meetings_per_year, 18520.0, speed(10), speed(20)) == pytest.approx(1.5 / 8766)
    assert call(candidates.overtakings_per_year, 18520.0, speed(10), speed(20)) == pytest.approx(0.5 / 8766)


def test_ships_of_one_speed_never_overtake():
    assert call(candidates.overtakings_per_year, 18520.0, speed(12), speed(12)) == 0


@pytest.mark.parametrize("speeds", [(12, 1, 12, 1), (10, 3, 14, 0), (18, 2, 16, 4)])
def test_overtaking_with_spread_matches_drawn_speeds(speeds):
    random = np.random.default_rng(1)
    hours = []
    for mean, sd in (speeds[:2], speeds[2:]):
        log_variance = np.log1p((sd / mean) ** 2)
        hours.append(10 / random.lognormal(np.log(mean) - log_variance / 2, np.sqrt(log_variance), 400_000))
    drawn = np.abs(hours[0] - hours[1]).mean() / 8766
    found = call(candidates.overtakings_per_year, 18520.0, speed(*speeds[:2]), speed(*speeds[2:]))
    assert found == pytest.approx(drawn, rel=0.005)


@pytest.mark.parametrize("angle_deg", [10, 40, 90, 150])
def test_meetings_and_crossings_with_spread_match_drawn_speeds(angle_deg):
    cosine, sine = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    one_kn, other_kn = np.random.default_rng(3).lognormal([2.4, 2.5], [0.3, 0.15], (400_000, 2)).T
    one, other = ship(0, 200, 30) | speed(one_kn.mean(), one_kn.std()), ship(0, 80, 12)
    other |= speed(other_kn.mean(), other_kn.std())
    per_year = 1 / (one_kn * other_kn * sine * M_S_PER_KN * SECONDS_PER_YEAR)
    beams = 30 * abs(one_kn - other_kn * cosine) + 12 * abs(other_kn - one_kn * cosine)
    touching = np.mean((beams + (200 * other_kn + 80 * one_kn) * sine) * per_year)
    close = np.mean(2 * 500 * abs(one_kn - other_kn * (cosine + 1j * sine)) * per_year)

    meetings = call(candidates.meetings_per_year, 18520.0, one, other)
    assert meetings == pytest.approx(np.mean(10 / one_kn + 10 / other_kn) / 8766, rel=0.002)
    assert call(candidates.crossings_per_year, cosine, one, other) == pytest.approx(touching, rel=0.003)
    found = call(candidates.close_crossings_per_candidate, cosine, one, other, 500.0)
    assert found == pytest.approx(close / touching, rel=0.01)


@pytest.mark.parametrize("gap_m", [0.0, -120.0])
@pytest.mark.parametrize("sds_m", [(100.0, 40.0), (0.0, 90.0)])
@pytest.mark.parametrize("shapes", [(False, False), (False, True), (True, False), (True, True)])
def test_overlap_matches_drawn_offsets(gap_m, sds_m, shapes):
    random = np.random.default_rng(2)
    one, other = (
        sd_m * (random.uniform(-(3**0.5), 3**0.5, 400_000) if is_uniform else random.normal(size=400_000))
        for sd_m, is_uniform in zip(sds_m, shapes, strict=True)
    )
    found = call(
        candidates.hull_overlap_probability, lane(gap_m, sds_m[0], 20, shapes[0]), lane(0, sds_m[1], 30, shapes[1])
    )
    assert found == pytest.approx(np.mean(np.abs(gap_m + one - other) < 25), rel=0.02)


@pytest.mark.parametrize("is_uniform", [False, True])
@pytest.mark.parametrize(("gap_m", "expected"), [(0.0, 1), (19.0, 1), (21.0, 0), (50_000.0, 0)])
def test_ships_with_no_spread_overlap_always_or_never(gap_m, expected, is_uniform):
    found = call(candidates.hull_overlap_probability, lane(gap_m, 0, 20, is_uniform), lane(0, 0, 20, is_uniform))
    assert found == pytest.approx(expected, abs=1e-8)


def test_overlap_stays_accurate_far_in_the_tail():
    # Φ(-9) - Φ(-11), from a table.
    found = call(candidates.hull_overlap_probability, lane(100, 6, 10), lane(0, 8, 10))
    assert found == pytest.approx(1.128588e-19, rel=1e-6, abs=0)


def test_at_right_angles_and_equal_speeds_both_lengths_and_beams_count():
    critical_s = call(candidates.crossings_per_year, 0.0, ship(10, 200, 30), ship(10, 100, 15)) * SECONDS_PER_YEAR
    assert critical_s == pytest.approx(345 / (10 * M_S_PER_KN))


@pytest.mark.parametrize("angle_deg", [15, 60, 125, 165])
def test_crossing_matches_a_simulation_of_ships(angle_deg):
    one, other = Stream(0, 1, 18.0, 280.0, 40.0), Stream(angle_deg, 1, 9.0, 90.0, 15.0)
    found = call(candidates.crossings_per_year, np.cos(np.radians(angle_deg)), ship(*one[2:]), ship(*other[2:]))
    assert found == pytest.approx(simulated_candidates_per_year(one, other), rel=0.04)
