import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from searoom.udfs.collision.off_route import HAZARDS, off_route_encounters
from searoom.udfs.geo.cells import cell_at
from support.encounters import Stream, simulated_candidates_per_year
from support.sea import Sea

YEAR_S, KN = 365.25 * 86400, 1852 / 3600
SHIP = {"speed_kn": 10.0, "length_m": 100.0, "beam_m": 20.0}
WEIGHTS = dict.fromkeys(HAZARDS, 1.0)
# One ship a year each way, on 6 km.
MEETINGS = 6000 * 2 / (10 * KN) / YEAR_S


def track(sea, ship_no, start, end, **ship):
    """One passage a year, in twelve pieces."""
    ship, run = SHIP | ship, (complex(*end) - complex(*start)) / 12
    middles = complex(*start) + run * (np.arange(12) + 0.5)
    lon, lat = sea.place(middles.real, middles.imag)
    hours = abs(run) / 1852 / ship["speed_kn"]
    pieces = {"cell_id": cell_at(lon, lat), "lon": lon, "lat": lat, "east_m": run.real, "north_m": run.imag}
    return pd.DataFrame(pieces | ship | {"ship_no": ship_no, "class_no": 1, "hours_per_year": hours})


def flow(**changes):
    lane = {"offset_mean_m": 0.0, "offset_sd_m": 200.0, "is_uniform": False, "speed_sd_kn": 0.0}
    numbers = {"variant_no": 0, "party_no": 2, "fleet_no": 1, "stream_no": 2, "ships_per_year": 1.0}
    return Sea().ends((0, -3000), (0, 3000)) | SHIP | WEIGHTS | lane | numbers | changes


def candidates(tracks, flows=(), own_shares=(), distance_m=0, shared_hours=()):
    frames = {
        "pieces": pd.concat(tracks),
        "parties": pd.DataFrame([{"variant_no": 0, "class_no": 1, "party_no": 1, "stream_no": 1} | WEIGHTS]),
        "flows": pd.DataFrame(flows, columns=list(flow())),
        "own_shares": pd.DataFrame(own_shares, columns=["ship_no", "fleet_no", "share"], dtype=float),
        "shared_hours": pd.DataFrame(
            shared_hours, columns=["stream_no", "other_stream_no", "hours_factor"], dtype=float
        ),
    }
    tables = {name: {key: frame[key].to_numpy() for key in frame} for name, frame in frames.items()}
    result = off_route_encounters(**tables, min_angle_deg=10, distance_m=distance_m)
    by_cell, by_pair = (pd.DataFrame(result[name]).groupby("hazard").frequency_per_year.sum() for name in result)
    assert by_cell.to_dict() == pytest.approx(by_pair.to_dict())
    return by_cell.to_dict()


@pytest.mark.parametrize("angle_deg", [15, 60, 125])
def test_a_track_crosses_a_flow_or_another_track_as_simulated_ships_do(angle_deg):
    big = {"speed_kn": 18.0, "length_m": 280.0, "beam_m": 40.0}
    end = 2900 * np.array([np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))])
    across = track(Sea(), 1, -end, end, **big)
    simulated = simulated_candidates_per_year(Stream(angle_deg, 1, 18, 280, 40), Stream(0, 1, 10, 100, 20))

    for found in (candidates([across], [flow()]), candidates([across, track(Sea(), 2, (0, -3000), (0, 3000))])):
        assert found == pytest.approx({"crossing": simulated}, rel=0.04)


@pytest.mark.parametrize(("angle_deg", "hazard"), [(9, "overtaking"), (11, "crossing"), (171, "head_on")])
def test_courses_cross_from_the_least_angle(angle_deg, hazard):
    end = 2900 * np.array([np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))])

    assert list(candidates([track(Sea(), 1, -end, end, speed_kn=12.0)], [flow()])) == [hazard]


def test_along_a_lane_a_track_meets_it_as_on_a_link():
    against = [track(Sea(), 1, (300, 3000), (300, -3000))]
    overlap = norm.cdf(320 / 200) - norm.cdf(280 / 200)

    assert candidates(against, [flow()])["head_on"] == pytest.approx(MEETINGS * overlap, rel=0.01)
    uniform = flow(is_uniform=True, offset_sd_m=1000 / np.sqrt(12))
    assert candidates(against, [uniform])["head_on"] == pytest.approx(MEETINGS * 40 / 1000, rel=0.01)
    assert candidates(against, [flow()], [(1, 1, 0.25)])["head_on"] == pytest.approx(
        0.75 * MEETINGS * overlap, rel=0.01
    )


@pytest.mark.parametrize("sea", [Sea(), Sea(4.0071, 52.6043), Sea(180, 70)])
def test_two_lanes_of_tracks_meet_as_on_a_link_wherever_the_cells_fall(sea):
    offsets_m = norm.ppf((np.arange(60) + 0.5) / 60, 150, 200)
    north = [track(sea, number, (x, -3000), (x, 3000)) for number, x in enumerate(offsets_m)]
    south = [track(sea, 60 + number, (-x, 3000), (-x, -3000)) for number, x in enumerate(offsets_m)]
    overlap = np.diff(norm.cdf([280, 320], scale=200 * np.sqrt(2)))[0]

    found = candidates(north + south)

    assert found["head_on"] == pytest.approx(60 * 60 * MEETINGS * overlap, rel=0.02)
    assert found.get("overtaking", 0) < 1e-6 * found["head_on"]


@pytest.mark.parametrize("distance_m", [0, 300])
@pytest.mark.parametrize("angle_deg", [0, 20, 90, 180])
def test_a_flow_with_a_spread_of_speeds_is_the_sum_of_its_ships(angle_deg, distance_m):
    end = 2900 * np.array([np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))])
    tracks, speeds_kn = [track(Sea(), 1, -end, end)], 11 * np.exp(0.2 * norm.ppf((np.arange(200) + 0.5) / 200))
    each = [flow(speed_kn=speed_kn, ships_per_year=1 / 200) for speed_kn in speeds_kn]

    found = candidates(tracks, [flow(speed_kn=speeds_kn.mean(), speed_sd_kn=speeds_kn.std())], distance_m=distance_m)

    assert found == pytest.approx(candidates(tracks, each, distance_m=distance_m), rel=0.02 if distance_m else 0.005)


def test_shared_hours_multiply_only_their_own_pair_of_streams():
    tracks = [track(Sea(), 1, (0, 3000), (0, -3000)), track(Sea(), 2, (3000, 5000), (-3000, 5000))]
    tracks.append(track(Sea(), 3, (2000, 3500), (2000, 9500)))
    evenly = candidates(tracks, [flow()])

    found = candidates(tracks, [flow()], shared_hours=[(1, 1, 3), (1, 2, 2), (1, 3, 7)])

    assert found == pytest.approx({"crossing": 3 * evenly["crossing"], "head_on": 2 * evenly["head_on"]})


def test_a_ship_never_meets_itself():
    assert candidates([track(Sea(), 1, (0, -3000), (0, 3000)), track(Sea(), 1, (-3000, 0), (3000, 0))]) == {}


@pytest.mark.parametrize("angle_deg", [40, 90, 150])
def test_a_track_passes_within_a_distance_as_often_as_a_circle_sweeps(angle_deg):
    heading = np.exp(1j * np.radians(angle_deg))
    end = 2900 * np.array([heading.imag, heading.real])
    across = track(Sea(), 1, -end, end, speed_kn=18.0)
    # The delays at which two ships pass within 500 m, by their least distance.
    delays_s, relative = np.arange(-900, 900, 0.1), (18 * heading - 10) * KN
    window_s = 0.1 * (np.abs((10 * KN * delays_s / relative).imag) * abs(relative) < 500).sum()

    for others in ([[], [flow(offset_sd_m=50.0)]], [[track(Sea(), 2, (0, -3000), (0, 3000))], []]):
        found = candidates([across, *others[0]], others[1], distance_m=500)
        assert found == pytest.approx({"crossing": window_s / YEAR_S}, rel=0.01)


@pytest.mark.parametrize(("gap_m", "share"), [(2500, 1), (3100, 0)])
def test_tracks_several_cells_apart_meet_within_a_wide_distance(gap_m, share):
    tracks = [track(Sea(), 1, (0, -3000), (0, 3000)), track(Sea(), 2, (gap_m, 3000), (gap_m, -3000))]

    assert candidates(tracks, distance_m=2800).get("head_on", 0) == pytest.approx(share * MEETINGS, rel=0.01)
