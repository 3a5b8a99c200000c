import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import shapely

from searoom.udfs.geo.geodesy import Plane, earth_centred_m
from searoom.udfs.traffic import close_passes
from searoom.udfs.traffic.close_passes import find_close_spells
from searoom.udfs.traffic.neighbours import Sightings, near_pairs
from searoom.udfs.traffic.visits import find_zone_spells
from support.close_ships import KN, MIDNIGHT_S, brute_force, reports, straight, wanderers
from support.sea import Sea

SEAS = [Sea(), Sea(180, -72, 30)]
NO_PIECE = {"start_s": 0.0, "end_s": 0.0, "leg_no": 0, "is_forward": True}


def tracks(*frames, draughts=(), pieces=None):
    ships = [
        {"mmsi": mmsi, "points": track[["time_s", "lon", "lat"]].assign(track_no=0).to_dict("records")}
        | {"draughts": list(draughts) or [dict.fromkeys(("first_s", "last_s", "draught_m"), 5.0)]}
        | {"pieces": pieces.get(int(mmsi)) if pieces else [NO_PIECE]}
        for frame in frames
        for mmsi, track in frame.groupby("mmsi")
    ]
    return pa.array([ships])


def spells(*frames, distance_m=926.0, pieces=None):
    rules = {"distance_m": distance_m, "apart_s": 1800.0, "stationary_below_m_s": 0.5 * KN, "company_m_s": 0.5 * KN}
    day = {"from_s": MIDNIGHT_S - 43_200, "to_s": MIDNIGHT_S + 43_200}
    return pd.DataFrame(find_close_spells(tracks(*frames, pieces=pieces), pa.array([rules | day]))[0].as_py())


def stays(ships, geometry, margin_m=0.0):
    zones = pa.array([[{"geometry": geometry, "margin_m": margin_m}]])
    return pd.DataFrame(find_zone_spells(ships, zones)[0].as_py())


@pytest.mark.parametrize(("sea", "distance_m"), list(zip(SEAS, (926.0, 300.0), strict=True)))
def test_the_spells_are_those_of_brute_force_however_the_work_is_cut(sea, distance_m, monkeypatch):
    ships = wanderers(sea, seed=1)
    expected = brute_force(ships, distance_m)
    whole = spells(ships, distance_m=distance_m)
    monkeypatch.setattr(close_passes, "_SEGMENTS_AT_ONCE", 10)

    assert len(expected) > 15
    assert list(zip(whole.mmsi, whole.other_mmsi, strict=True)) == list(
        zip(expected.mmsi, expected.other_mmsi, strict=True)
    )
    assert whole.distance_m.to_numpy() == pytest.approx(expected.distance_m, abs=1.5)
    assert whole.time_s.to_numpy() == pytest.approx(expected.time_s, abs=2)
    assert whole.close_s.to_numpy() == pytest.approx(expected.close_s, abs=5)
    pd.testing.assert_frame_equal(spells(ships, distance_m=distance_m), whole, rtol=1e-12)


@pytest.mark.parametrize("sea", SEAS)
def test_two_ships_meet_port_to_port_between_positions_half_an_hour_apart(sea):
    north = straight(sea, 1, 0, 150 - 9260j, 150 + 9260j, 20, step_s=1800)
    (spell,) = spells(north, straight(sea, 2, 0, -150 + 9260j, -150 - 9260j, 20, step_s=1800)).itertuples()
    half_chord_m = np.sqrt(926**2 - 300**2)

    assert (spell.distance_m, spell.angle_deg, spell.step_s) == pytest.approx((300, 180, 1800), rel=0.01)
    assert (spell.relative_m_s, spell.close_s) == pytest.approx((40 * KN, 2 * half_chord_m / (40 * KN)), rel=0.01)
    ends_m = spell.first_ahead_m, spell.first_abeam_m, spell.last_ahead_m, spell.last_abeam_m
    assert ends_m == pytest.approx((half_chord_m, -300, -half_chord_m, -300), abs=5)


@pytest.mark.parametrize(("away_s", "count"), [(1790, 1), (1810, 2)])
def test_a_pair_counts_again_after_thirty_minutes_apart(away_s, count):
    time_s = np.array([0, 300, 600, 600 + away_s / 2, 600 + away_s, 900 + away_s])
    other_m = np.array([500, 500, 926, 2000, 926, 500])

    assert (
        len(spells(*(reports(Sea(), *ship) for ship in ((1, time_s, time_s * 1j), (2, time_s, other_m + time_s * 1j)))))
        == count
    )


@pytest.mark.parametrize(
    ("spans_s", "leg_no"),
    [
        ([(0, 500), (500, 700), (700, 900)], 2),
        ([(700, 900), (500, 700)], 2),
        ([(0, 500), (700, 900)], None),
        ([(0, 900), (300, 400)], 1),
        ([(0, 100)], None),
        ([(800, 900)], None),
    ],
)
def test_each_ship_is_on_the_leg_of_its_own_piece_at_the_moment_of_passing(spans_s, leg_no):
    north, south = straight(Sea(), 1, 0, -3087j, 3087j, 10), straight(Sea(), 2, 0, 99 + 3087j, 99 - 3087j, 10)
    own = [
        {"start_s": MIDNIGHT_S + start, "end_s": MIDNIGHT_S + end, "leg_no": number, "is_forward": False}
        for number, (start, end) in enumerate(spans_s, 1)
    ]

    (first,), (second,) = (spells(north, south, pieces={mmsi: own}).itertuples() for mmsi in (1, 2))

    assert first.time_s == pytest.approx(MIDNIGHT_S + 600, abs=1)
    assert (first.leg_no, first.is_forward, first.other_leg_no) == (leg_no, leg_no and False, None)
    assert (second.other_leg_no, second.other_is_forward, second.leg_no) == (leg_no, leg_no and False, None)


@pytest.mark.parametrize("lat", [0.0, 45.0, 89.99])
def test_the_near_pairs_are_those_of_trying_all_pairs_even_in_a_crowd(lat):
    random = np.random.default_rng(3)
    places = Plane(100, lat).to_lon_lat(*random.normal(0, 1, (2, 600)) * random.choice([300, 9000], 600))
    corners_m = earth_centred_m(*places)
    boxes_m = np.hstack([corners_m, corners_m + random.exponential(300, (600, 3))])
    slots = random.integers(7, 9, 600)
    gaps_m = np.maximum(np.maximum(boxes_m[:, None, :3] - boxes_m[:, 3:], boxes_m[:, :3] - boxes_m[:, None, 3:]), 0)
    expected = np.argwhere(np.triu((np.linalg.norm(gaps_m, axis=2) <= 926) & (slots[:, None] == slots), 1))

    found = near_pairs(Sightings(None, None, np.arange(600), slots, boxes_m), 926)

    assert len(expected) > 8 * 600
    assert sorted(np.sort(found).tolist()) == expected.tolist()


@pytest.mark.parametrize("turn_s", [450, 600])
def test_a_ship_that_is_nearest_as_it_turns_away_has_the_course_that_it_came_on_in_any_sea(turn_s):
    time_s = turn_s + np.array([-400.0, 0, 400])
    for turn_deg in range(0, 360, 30):
        sea = Sea(turn_deg - 170, 40, turn_deg)
        north = reports(sea, 1, time_s, np.array([-2000j, 0, 2000j]))
        (spell,) = spells(north, reports(sea, 2, time_s, np.array([2500 - 2000j, 500, 1500 + 2000j]))).itertuples()

        assert (spell.distance_m, spell.angle_deg) == pytest.approx((500, 45), abs=0.5)


def test_a_ship_meets_neither_itself_nor_one_that_lies_still():
    north, south = straight(Sea(), 1, 0, -3000j, 3000j, 10), straight(Sea(), 1, 0, 3000j, -3000j, 10)
    still = straight(Sea(), 2, 0, 100, 100 + 300j, 0.4)

    assert spells(north, south, still).empty
    assert len(spells(north, south, straight(Sea(), 2, 0, 100, 100 + 300j, 0.6))) == 1


@pytest.mark.parametrize("sea", SEAS)
@pytest.mark.parametrize("margin_m", [0.0, 700.0])
def test_the_time_in_a_zone_is_that_of_brute_force(sea, margin_m):
    outline = shapely.Polygon(
        [(-2500, -2000), (2500, -2000), (2500, 2000), (900, 200), (-2500, 2000)],
        [shapely.box(-1800, -1700, 0, 0).exterior],
    ) | shapely.box(3000, 0, 3200, 4000)
    ships = wanderers(sea, seed=2, count=6)
    in_metres = wanderers(FlatSea(), seed=2, count=6)
    found = stays(tracks(ships), sea.wkb(outline), margin_m)

    for mmsi, track in in_metres.groupby("mmsi"):
        clock = np.arange(track.time_s.min(), track.time_s.max(), 2.0)
        places = shapely.points(*(np.interp(clock, track.time_s, track[axis]) for axis in ("lon", "lat")))
        is_in = shapely.dwithin(outline, places, margin_m)
        own = found[found.mmsi == mmsi]
        assert len(own) == (np.diff(is_in.astype(int), prepend=0) == 1).sum()
        assert (own.to_s - own.from_s).sum() == pytest.approx(2 * is_in.sum(), abs=4 * len(own))
    assert len(found) > 6


class FlatSea:
    def place(self, east_m, north_m):
        return east_m, north_m


def test_a_site_between_two_positions_is_visited_with_the_draught_of_that_voyage():
    there = straight(Sea(), 1, 0, -9260, 9260, 20, step_s=1800)
    back = straight(Sea(), 1, 2000, 9260, -9260, 20, step_s=1800)
    voyages = [
        {"first_s": MIDNIGHT_S + at, "last_s": MIDNIGHT_S + at, "draught_m": m} for at, m in ((0, 9.0), (2000, 6.0))
    ]

    found = stays(tracks(pd.concat([there, back]), draughts=voyages), Sea().wkb(shapely.box(-463, -500, 463, 500)))

    assert list(found.draught_m) == [9, 6]
    assert list(found.from_s - MIDNIGHT_S) == pytest.approx([855, 2855], abs=0.5)
    assert list(found.to_s - found.from_s) == pytest.approx([90, 90], abs=0.5)


def test_a_day_on_which_no_ship_has_a_track_has_no_spells():
    kind = tracks(straight(Sea(), 1, 0, 0, 900, 10)).type
    ships = pa.array([[{"mmsi": "1", "points": [], "draughts": []}, {"mmsi": "2"}]], kind)
    names = ("distance_m", "apart_s", "stationary_below_m_s", "company_m_s", "from_s")
    rules = dict.fromkeys(names, 900.0) | {"to_s": 86_400.0}

    assert find_close_spells(ships, pa.array([rules])).to_pylist() == [[]]
    assert stays(ships, Sea().wkb(shapely.box(0, 0, 900, 900))).empty
