"""Coarse and spoofed positions sail no miles, and true ones keep theirs."""

import numpy as np
import pandas as pd
import pytest

from searoom.udfs.geo.geodesy import distance_m
from support.sea import Sea
from support.tracks import clean_rows

SEA = Sea()
RULES = {"max_gap_s": 1800.0, "max_speed_m_s": 25.7, "thin_s": 60.0, "day_start_s": 0.0}


def fixes(minutes, places_m, speed_kn):
    minutes, places_m = np.broadcast_arrays(np.array(minutes, float), np.array(places_m, complex))
    lon, lat = SEA.place(places_m.real + 37, places_m.imag + 41)
    return pd.DataFrame(
        {"time_s": 3600 + 60 * minutes, "lon": lon, "lat": lat, "speed_kn": speed_kn, "is_coarse": False}
    )


def rounded(frame, step_deg, is_coarse):
    return frame.assign(
        is_coarse=is_coarse, **{name: (frame[name] / step_deg).round() * step_deg for name in ("lon", "lat")}
    )


def cleaned(*frames):
    rows = pd.concat(frames).assign(file_no=1, line=1, heading_deg=np.nan, status_no=np.nan)
    return clean_rows(rows, RULES)


def clean(*frames):
    """The metres sailed, and the tally."""
    result = cleaned(*frames)
    points = pd.DataFrame(result["points"])
    steps_m = distance_m(points.lon[:-1], points.lat[:-1], points.lon[1:], points.lat[1:])
    return steps_m[np.diff(points.track_no) == 0].sum(), result["tallies"][0]


@pytest.mark.parametrize(("step_deg", "is_coarse"), [(1 / 600, True), (1 / 600, False), (0.001, False), (0.01, False)])
@pytest.mark.parametrize("first_minute", [-1.5, 1.5])
def test_rounded_positions_do_not_move_a_ship_at_anchor(step_deg, is_coarse, first_minute):
    coarse = rounded(fixes(np.arange(first_minute, 60, 3), 0, 0.0), step_deg, is_coarse)
    assert clean(fixes(range(0, 60, 3), 0, 0.0), coarse)[0] == 0


def test_coarse_positions_count_only_where_there_are_no_others():
    minutes = np.arange(120)
    way = fixes(minutes, 300 * minutes, 9.7)
    sailed_m, tally = clean(way[:40], rounded(way[::3].assign(time_s=way.time_s + 1), 1 / 600, True))
    assert sailed_m == pytest.approx(300 * 117, rel=0.01)
    assert tally["duplicate_count"] == len(range(0, 49, 3))


@pytest.mark.parametrize("step_s", [10, 60, 180])
def test_noise_moves_no_ship_that_says_that_it_lies_still(step_s):
    minutes = np.arange(0, 600, step_s / 60)
    noise_m = np.random.default_rng(5).normal(0, 55, (len(minutes), 2)) @ [1, 1j]
    rows = fixes(minutes, noise_m, 0.0)
    points = pd.DataFrame(cleaned(rows)["points"])
    steps_m = distance_m(points.lon[:-1], points.lat[:-1], points.lon[1:], points.lat[1:])
    assert (steps_m / np.diff(points.time_s)).max() < 0.5 * 1852 / 3600
    assert distance_m(points.lon, points.lat, rows.lon.mean(), rows.lat.mean()).max() < 200


@pytest.mark.parametrize(("speed_m_s", "step_min"), [(6, 1 / 30), (6, 3), (1, 1), (0.15, 1)])
def test_a_ship_that_reports_no_speed_but_gets_somewhere_keeps_its_miles(speed_m_s, step_min):
    minutes = np.arange(0, 60, step_min)
    assert clean(fixes(minutes, 60 * speed_m_s * minutes, 0.0))[0] == pytest.approx(
        60 * speed_m_s * minutes[-1], rel=1e-3
    )


@pytest.mark.parametrize("speed_m_s", [0.3, 0.45, 0.6])
def test_a_slow_drift_that_reports_no_speed_keeps_its_speed(speed_m_s):
    minutes = np.arange(120)
    points = pd.DataFrame(cleaned(fixes(minutes, 60 * speed_m_s * minutes, 0.0))["points"])
    steps_m = distance_m(points.lon[:-1], points.lat[:-1], points.lon[1:], points.lat[1:])
    assert steps_m / np.diff(points.time_s) == pytest.approx(speed_m_s, rel=0.01)


def test_two_means_of_each_period_are_one_unbroken_run():
    minutes = np.arange(0, 200, 10)
    result = cleaned(*(fixes(minutes, 300 * minutes + ahead_m, 9.7) for ahead_m in (0, 250)))
    assert (len(result["runs"]), result["tallies"][0]["duplicate_count"]) == (1, 20)
    assert result["tallies"][0]["sailed_m"] == pytest.approx(300 * 190, rel=0.01)


@pytest.mark.parametrize(("period_min", "step_min"), [(10, 1), (10, 3), (5, 1 / 6), (15, 2), (60, 1)])
def test_times_that_are_rounded_keep_the_miles_and_the_speed(period_min, step_min):
    minutes = np.arange(3.5, 200, step_min)
    way = fixes(minutes, 30_000 * np.exp(1j * minutes / 100), 9.7)
    rounded = way.assign(time_s=way.time_s // (60 * period_min) * 60 * period_min).sample(frac=1, random_state=1)
    sailed_m, tally = clean(rounded)
    assert sailed_m == pytest.approx(300 * np.ptp(minutes), rel=0.005)
    assert tally["reported_m"] == pytest.approx(tally["sailed_m"], rel=0.04)
    assert (tally["kept_count"], tally["twin_count"]) == (len(minutes), 0)


def test_two_ships_on_one_number_are_no_rounded_times():
    minutes = np.arange(0, 200, 10)
    sailed_m, _ = clean(*(fixes(minutes, 300 * minutes + aside_m, 9.7) for aside_m in (0, 9000j)))
    assert sailed_m == pytest.approx(2 * 300 * 190, rel=0.01)


def circle(minutes, speed_m_s):
    minutes = np.array(minutes)
    return fixes(minutes, 60_000 + 800 * np.exp(1j * speed_m_s * 60 * minutes / 800), speed_m_s * 1.944)


BEFORE, AFTER = fixes(range(0, 30, 3), 0, 0.0), fixes(range(70, 100, 3), 0, 0.0)
AWAY = np.arange(30, 70)


@pytest.mark.parametrize(
    "frames",
    [
        (BEFORE, circle(AWAY, 6), AFTER),
        (BEFORE, circle(AWAY, 6)),
        (BEFORE[-2:], circle(AWAY, 6)),
        (circle(AWAY, 6), AFTER),
        (BEFORE, fixes(AWAY + 0.5, 0, 0.0), circle(AWAY, 6)),
        (BEFORE, fixes(AWAY, 90_000 + 300 * AWAY, 9.7), AFTER),
        (BEFORE, fixes(AWAY, 90_000 + 500 * (AWAY % 2), 9.7), AFTER),
    ],
)
def test_a_moored_ship_that_is_spoofed_sails_no_mile(frames):
    sailed_m, tally = clean(*frames)
    assert (sailed_m, tally["spoofed_count"], tally["jump_count"]) == (0, 40, 40)


def test_a_voyage_is_joined_across_a_short_leap_to_one_place():
    minutes = np.r_[0:30, 45:80]
    sailed_m, tally = clean(fixes(minutes, 300j * minutes, 9.7), fixes(range(30, 45), 90_000, 0.0))
    assert (sailed_m, tally["spoofed_count"]) == (pytest.approx(300 * 79, rel=1e-3), 15)


def test_a_ship_may_sail_in_circles():
    sailed_m, tally = clean(circle(AWAY, 6))
    assert (sailed_m, tally["spoofed_count"]) == (pytest.approx(39 * 360, rel=0.01), 0)


def test_a_leap_to_a_voyage_counts_as_a_second_ship():
    sailed_m, tally = clean(BEFORE, fixes(AWAY, 90_000 + 300 * AWAY, 9.7))
    assert (sailed_m, tally["twin_count"]) == (pytest.approx(39 * 300, rel=1e-3), 40)
