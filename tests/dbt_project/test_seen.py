"""Encounters and the survey, in a sea on the antimeridian south of the equator. Its busy days are built in parts."""

import re

import numpy as np
import pandas as pd
import pytest
import shapely

from support.close_ships import KN, MIDNIGHT_S, as_ais, brute_force, reports, straight, wanderers
from support.sea import Sea
from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow

SEA, DAY_S = Sea(180, -40), 86_400
CARGO = {"ship_type": "cargo", "length_m": 120, "draught_m": 7.0}
# From and to, ships a day, and their mean speed. `beside` is a lane of its own, 750 m off, and the last has no link.
STREAMS = [
    (300 - 9000j, 300 + 9000j, 170, 13),
    (-300 + 9000j, -300 - 9000j, 170, 13),
    (-9000 + 3000j, 9000 + 3000j, 130, 11),
    (-9000 - 7500j, 9000 - 7500j, 60, 12),
    (9000 - 8250j, -9000 - 8250j, 60, 12),
    (6000 - 5000j, -6000 + 7000j, 130, 10),
]
HARBOUR_M = (-7000, 4500, 2000, 9500)
LINKS = {
    "main": ((0, -9000), (0, 9000)),
    "across": ((-9000, 3000), (9000, 3000)),
    "south": ((-9000, -7500), (9000, -7500)),
    "beside": ((9000, -8250), (-9000, -8250)),
}
ROUND = {"direct": (-5000j, 5000j), "out": (-5000j, 9000), "back": (9000, 5000j)}


def poisson_traffic():
    random, ships = np.random.default_rng(5), []
    for from_m, to_m, per_day, speed_kn in STREAMS:
        to_starboard = -1j * (to_m - from_m) / abs(to_m - from_m)
        for start_s in random.uniform(0, 2.9 * DAY_S, random.poisson(2.9 * per_day)):
            offset_m = to_starboard * random.normal(0, 250 if per_day > 60 else 30)
            ends_m, own_kn = (from_m + offset_m, to_m + offset_m), speed_kn * random.lognormal(0, 0.17)
            ships.append(straight(SEA, 245_000_000 + len(ships), start_s, *ends_m, own_kn, step_s=280, **CARGO))
    return pd.concat(ships)


def tow_and_overtaker():
    """A tow turns back at midnight, and hours later a ship creeps past another."""
    time_s = np.arange(-5400, 5400, 120)
    tow = [
        reports(SEA, 246_000_001 + n, time_s, 30_000 + 9000 * np.exp(1j * (time_s - 120 * n) / 3400)) for n in (0, 1)
    ]
    slow, fast = (
        straight(SEA, 246_000_003, 9000, 20_000, 50_000, 8),
        straight(SEA, 246_000_004, 9500, 20_000 + 100j, 50_000 + 100j, 9),
    )
    return pd.concat([*tow, slow, fast])


def tug_and_double():
    """A tug meets its ship, goes along for 90 minutes and turns home. Further south one ship has two ids."""
    time_s = np.arange(0, 7201, 120)
    tug_m = np.interp(time_s, [0, 600, 6000, 7200], [4000 + 100j, 2000 + 50j, 18_200 + 50j, 14_000 + 200j])
    ships = [reports(SEA, 249_000_001 + n, time_s + 9000, m - 30_000j) for n, m in enumerate((3 * time_s, tug_m))]
    ids = {249_000_003: 120, 249_000_004: 170}
    return pd.concat([*ships, *(straight(SEA, n, 9000, -40_000j, 18_520 - 40_000j, 10, ids[n]) for n in ids)])


def fork_and_day_boats():
    """Two routes part by 30°. Far from them, two streams of boats cross for six hours of each day."""
    random, ships = np.random.default_rng(1), []
    routes = [np.array([-9000j, 0, end_m]) for end_m in (9000j, 4500 + 7794j)]
    for way_m in (*routes, *(route[::-1] for route in routes)):
        ahead = np.diff(way_m) / abs(np.diff(way_m))
        to_starboard = -1j * np.array([ahead[0], ahead.sum() / abs(ahead.sum()), ahead[1]])
        for start_s in random.uniform(0, 2 * DAY_S, 160):
            corners_m = way_m + to_starboard * random.normal(250, 150)
            corner_s = np.r_[0, abs(np.diff(corners_m)).cumsum()] / (12 * KN * random.lognormal(0, 0.1))
            time_s = np.r_[np.linspace(*corner_s[:2], 7)[:-1], np.linspace(*corner_s[1:], 7)].round()
            place_m = np.interp(time_s, corner_s, corners_m)
            ships.append(reports(SEA, 250_000_000 + len(ships), round(start_s) + time_s, place_m, **CARGO))
    for half_m in (3000, 3000j):
        for start_s in random.uniform(0, DAY_S / 4, 80) + DAY_S * np.repeat([0.3, 1.3], 40):
            ends_m = 30_000 - half_m, 30_000 + half_m
            ships.append(straight(SEA, 250_000_000 + len(ships), start_s, *ends_m, 10, step_s=280, **CARGO))
    return pd.concat(ships)


def daylight_traffic():
    """The same streams, but all ships set out in the same eight hours of each day."""
    random, ships = np.random.default_rng(6), []
    for from_m, to_m, per_day, speed_kn in (*STREAMS[:3], STREAMS[-1]):
        to_starboard = -1j * (to_m - from_m) / abs(to_m - from_m)
        for start_s in random.uniform(0.25, 0.25 + 1 / 3, per_day) + np.arange(per_day) % 3:
            offset_m, own_kn = to_starboard * random.normal(0, 250), speed_kn * random.lognormal(0, 0.17)
            ends_m = from_m + offset_m, to_m + offset_m
            ships.append(straight(SEA, 251_000_000 + len(ships), start_s * DAY_S, *ends_m, own_kn, step_s=280, **CARGO))
    time_s = np.arange(0, 3 * DAY_S, 600)
    return pd.concat([*ships, reports(SEA, 248_000_000, time_s, np.full(len(time_s), 14_000), ship_type="fishing")])


def day_boats_and_a_way_round():
    """Wandering ferries sail `direct` by day. On the way round it, more of their type sail at all hours."""
    random, ships = np.random.default_rng(2), []
    for (from_m, to_m), count, day_share in zip(ROUND.values(), (60, 150, 150), (0.25, 1, 1), strict=True):
        for start_s in DAY_S * (np.arange(count) % 3 + random.uniform(0, day_share, count)):
            time_s = np.linspace(0, abs(to_m - from_m) / (12 * KN * random.lognormal(0, 0.1)), 13).round()
            place_m = np.linspace(from_m, to_m, 13) + (day_share < 1) * 140 * (-1) ** np.arange(13)
            ferry = CARGO | {"ship_type": "passenger"}
            ships.append(reports(SEA, 252_000_000 + len(ships), round(start_s) + time_s, place_m, **ferry))
    return pd.concat(ships)


def two_seasons():
    """Three and a half days of January with 4 slow ships a day, one of July with 12 fast ones, and one that stays."""
    ships = []
    for first_day, days, per_day, speed_kn, east_m in ((0, 3.5, 4, 8, 100), (182, 1, 12, 16, 400)):
        for number in range(round(days * per_day)):
            start_s, ends_m = (first_day + (number + 0.2) / per_day) * DAY_S, (east_m - 9000j, east_m + 9000j)
            ships.append(straight(SEA, 247_000_000 + len(ships), start_s, *ends_m, speed_kn, **CARGO))
        time_s = first_day * DAY_S + np.r_[np.arange(0, days * DAY_S, 600), days * DAY_S - 1]
        ships.append(reports(SEA, 248_000_000, time_s, np.full(len(time_s), 4000), ship_type="fishing"))
    return pd.concat(ships)


POISSON, FEW = poisson_traffic(), pd.concat([wanderers(SEA, seed=3), tow_and_overtaker(), tug_and_double()])


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seen")
    feeds = {"sample": POISSON[POISSON.mmsi.astype(int) % 2 == 0], "few": FEW, "seasons": two_seasons()}
    feeds |= {"fork": fork_and_day_boats(), "daylight": daylight_traffic(), "round": day_boats_and_a_way_round()}
    # The way round is drawn against its ships.
    ways = [(name, *(ends if name == "direct" else ends[::-1])) for name, ends in ROUND.items()]
    ways = [{"link_id": name, **SEA.ends(*((m.real, m.imag) for m in ends)), "width_m": 900} for name, *ends in ways]
    arms = {"stem": (0, -9000), "north": (0, 9000), "arm": (4500, 7794)}
    fork = [{"link_id": name, **SEA.ends((0, 0), end), "width_m": 2400} for name, end in arms.items()]
    files = {name: {"ais": write_table(folder / f"{name}.csv", as_ais(ships))} for name, ships in feeds.items()}
    variants = [
        {"name": "sample", "inputs": files["sample"], "ais": {"sample_share": 0.5}},
        {"name": "few", "inputs": files["few"]},
        {"name": "seasons", "inputs": files["seasons"]},
        {"name": "weighted", "inputs": files["seasons"], "ais": {"weight_seasons": True}},
        {"name": "grown", "traffic_factor": 2},
        {"name": "near", "traffic_factor": 2, "encounters": {"distance_nm": 0.25}},
        {"name": "fork", "inputs": files["fork"] | {"links": write_table(folder / "fork_links.csv", fork)}},
        {"name": "daylight", "inputs": files["daylight"]},
    ]
    evenly = {"collision": {"shared_hours": False}, "encounters": {"distance_nm": 0.49}}
    variants += [variant | evenly | {"name": f"{variant['name']} evenly"} for variant in variants[-2:]]
    files["round"]["links"] = write_table(folder / "round_links.csv", ways)
    variants += [
        {"name": "round", "inputs": files["round"]},
        {"name": "round closed", "inputs": files["round"], "close_links": ["direct"]},
    ]
    given = {
        "ais": as_ais(POISSON),
        "links": [{"link_id": name, **SEA.ends(*ends), "width_m": 2400} for name, ends in LINKS.items()],
        "harbours": [{"harbour_id": "H", "geometry": shapely.from_wkb(SEA.wkb(shapely.box(*HARBOUR_M))).wkt}],
        "wind_farms": [
            {"wind_farm_id": "Site", "geometry": shapely.from_wkb(SEA.wkb(shapely.box(-900, -900, 900, 900))).wkt}
        ],
    }
    marts = "encounter_comparison encounter_summary site_visits site_days site_survey link_traffic traffic_summary"
    others = "link_profiles shared_hours collision_by_class int_traffic__streams int_encounters__warnings"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SEAROOM_ROWS_PER_ROUND", "4500")
        study = write_study(folder, given, variants=variants, survey={"buffer_nm": 2})
        with build_models(study, *marts.split(), *others.split()) as connection:
            yield connection


def rows(warehouse, query, *parameters):
    return warehouse.execute(query, parameters).fetchall()


def test_the_encounters_are_those_of_brute_force_across_midnight_and_the_antimeridian(warehouse):
    found = warehouse.sql("from marts.encounters where variant = 'few' order by mmsi, other_mmsi, time").df()
    expected = brute_force(FEW)
    is_free = ~found.keeps_company

    assert list(found.mmsi + found.other_mmsi) == list(expected.mmsi + expected.other_mmsi)
    assert found.distance_m.to_numpy() == pytest.approx(expected.distance_m, abs=1.5)
    assert 60 * found.close_min.to_numpy() == pytest.approx(expected.close_s, abs=5)
    assert [time.timestamp() for time in found.time[is_free]] == pytest.approx(list(expected.time_s[is_free]), abs=3)
    assert list(found.has_passed[is_free]) == list(expected.has_passed[is_free])
    assert found.lon.min() < -179.99 < 179.99 < found.lon.max()
    assert (abs(expected.time_s - MIDNIGHT_S) < expected.close_s / 2).sum() > 3


def test_a_tow_keeps_company_and_a_slow_overtaker_does_not(warehouse):
    found = rows(
        warehouse, "select mmsi, keeps_company, close_min from marts.encounters where mmsi ^@ '246' order by 1"
    )

    assert found == [("246000001", True, pytest.approx(178)), ("246000003", False, pytest.approx(59.6, abs=0.3))]


def test_a_tug_that_comes_and_goes_keeps_company(warehouse):
    assert rows(warehouse, "select keeps_company from marts.encounters where mmsi = '249000001'") == [(True,)]


def test_no_encounter_is_lost_or_doubled_where_a_busy_day_is_parted(warehouse):
    ends = POISSON.groupby("mmsi").agg(["first", "last"])
    lane = ends[(ends.lat["first"] - ends.lat["last"]).abs().lt(0.001) & ends.lat["first"].lt(-40.06)]
    first_s, last_s = lane.time_s.to_numpy().T
    is_east = (lane.lon["first"] > 0).to_numpy()
    meetings = (first_s[is_east, None] < last_s[~is_east]) & (last_s[is_east, None] > first_s[~is_east])
    markers = "intermediate.int_encounters__spells where mmsi is null"
    query = "select count(*) from marts.encounters where variant = 'base' and kind = 'head_on' and has_passed"

    assert rows(warehouse, f"{query} and mmsi in ?", list(lane.index)) == [(pytest.approx(meetings.sum(), abs=1),)]
    ((part_count, day_count),) = rows(warehouse, f"select count(*), count(distinct batch_id) from {markers}")
    assert part_count > day_count


@pytest.mark.parametrize("variant", ["base", "sample", "near"])
def test_on_poisson_traffic_the_model_predicts_what_is_seen(warehouse, variant):
    compared = rows(
        warehouse,
        """select place, link_ids, kind, seen_count, predicted_count from marts.encounter_comparison
        where variant = ? and predicted_count > 10""",
        variant,
    )

    assert {(place, kind) for place, _, kind, *_ in compared} >= {
        ("link", "head_on"), ("link", "overtaking"), ("node", "crossing"),
        ("off_route", "crossing"), ("off_route", "overtaking"), ("harbour", "head_on"),
    }  # fmt: skip
    assert (("link", "beside", "head_on") in [row[:3] for row in compared]) == (variant != "near")
    for *where, seen, predicted in compared:
        assert seen == pytest.approx(predicted, abs=3 * predicted**0.5 + 0.03 * predicted), where


def test_the_flows_hold_all_the_hours_of_ships_whose_speeds_spread(warehouse):
    times_s = POISSON.groupby("mmsi").time_s
    query = """select sum(unscaled_hours_per_year) / 8766 * any_value(observed_h) from intermediate.int_traffic__streams
        inner join intermediate.int_ais__observation on variant = tracks_variant where variant = 'base'"""

    assert rows(warehouse, query) == [(pytest.approx((times_s.max() - times_s.min()).sum() / 3600, rel=0.003),)]


def test_an_encounter_in_a_harbour_is_marked_and_compared_there(warehouse):
    found = warehouse.sql("from marts.encounters where variant = 'base'").df()
    harbour = shapely.transform(shapely.from_wkb(SEA.wkb(shapely.box(*HARBOUR_M))), lambda ends: ends % [360, -360])
    is_inside = shapely.contains_xy(harbour, found.lon % 360, found.lat)
    is_pass = found.has_passed & ~found.keeps_company
    query = """select sum(seen_count) filter (place = 'harbour'), sum(seen_count) from marts.encounter_comparison
        where variant = 'base'"""

    assert list(found.harbour_id == "H") == list(is_inside)
    assert rows(warehouse, query) == [(pytest.approx((is_inside & is_pass).sum(), abs=3), is_pass.sum())]


def test_the_passes_at_a_fork_are_not_counted_on_its_stem_too(warehouse):
    query = "select seen_count, predicted_count from marts.encounter_comparison where (variant, place) = (?, ?)"
    ((seen, predicted),) = rows(warehouse, query, "fork", "node")

    assert seen > 150
    assert seen == pytest.approx(predicted, rel=0.25)


def test_where_shared_hours_are_left_out_the_run_says_how_much_more_often_boats_meet(warehouse):
    query = "select message from intermediate.int_encounters__warnings where (variant, code) = ('fork evenly', ?)"
    ((message,),) = rows(warehouse, query, "encounters_above_model")

    (ratio,) = re.findall(r"chance: crossing off the routes, ([\d.]+) times as many \(\d+ for \d+\)\.", message)
    assert float(ratio) == pytest.approx(24 / 6, rel=0.2)


def test_ships_that_keep_the_same_hours_are_predicted_to_meet_as_often_as_they_do(warehouse):
    query = """select variant, place, kind, sum(seen_count), sum(predicted_count) from marts.encounter_comparison
        where variant = 'daylight' or (variant, place) = ('fork', 'off_route')
        group by all having sum(seen_count) > 50"""
    compared = rows(warehouse, query)

    assert {row[:3] for row in compared} >= {
        ("daylight", "link", "head_on"), ("daylight", "link", "overtaking"), ("daylight", "node", "crossing"),
        ("daylight", "off_route", "crossing"), ("fork", "off_route", "crossing"),
    }  # fmt: skip
    for *where, seen, predicted in compared:
        assert seen == pytest.approx(predicted, abs=3 * predicted**0.5 + 0.05 * predicted), where


def test_they_collide_as_much_more_often_and_poisson_traffic_does_not(warehouse):
    query = "select hazard, sum(frequency_per_year) from marts.collision_by_class where variant = ? group by all"
    shared, evenly = (dict(rows(warehouse, query, variant)) for variant in ("daylight", "daylight evenly"))
    raised = "select distinct variant from marts.shared_hours where variant != 'few' and hours_factor > 1.02"
    listed = sorted(rows(warehouse, raised))

    # Their passages spread the eight hours by about half an hour.
    assert shared == pytest.approx({hazard: 24 / 8.5 * per_year for hazard, per_year in evenly.items()}, rel=0.05)
    assert listed == [("daylight",), ("fork",), ("round",), ("round closed",)]


def test_ships_keep_their_hours_on_a_detour(warehouse):
    query = """select distinct variant, one.home_link_id = 'direct', hours_factor
        from intermediate.int_collision__link_pairs as pairs
        inner join intermediate.int_traffic__leg_flows as one using (variant, flow_id)
        inner join intermediate.int_traffic__leg_flows as other using (variant)
        where variant ^@ 'round' and (other.flow_id, other.home_link_id) = (other_flow_id, one.home_link_id)
        order by all"""
    factors = [factor for *_, factor in rows(warehouse, query)]

    assert factors == [1, pytest.approx(24 / 6.5, rel=0.15)] * 2
    assert factors[1] == factors[3]


def test_the_flows_that_can_be_given_back_state_how_much_longer_wandering_ships_take(warehouse):
    for mart in ("link_traffic", "link_profiles"):
        query = f"select distinct link_id, round(pace_factor, 2) from marts.{mart} where variant = 'round'"

        assert dict(rows(warehouse, query)) == {
            "direct": round(np.hypot(1, 280 / (10_000 / 12)), 2),
            "out": 1,
            "back": 1,
        }


def test_boats_that_follow_each_other_at_one_speed_do_not_pass(warehouse):
    query = """select count(*), count(*) filter (has_passed) from marts.encounters
        where variant = 'fork' and kind = 'overtaking' and link_id = 'off-route' and other_link_id = 'off-route'"""
    ((count, passed),) = rows(warehouse, query)

    assert count > 30
    assert passed == 0


def test_a_sample_counts_squared_and_says_so(warehouse):
    per_year = dict(rows(warehouse, "select variant, encounters_per_year from marts.encounter_summary"))
    warned = rows(warehouse, "select variant, code from intermediate.int_encounters__warnings order by all")

    assert per_year["sample"] == pytest.approx(per_year["base"], rel=0.06)
    assert per_year["grown"] == per_year["base"]
    assert [
        row for row in warned if not row[0].startswith(("fork", "round")) and row != ("few", "encounters_above_model")
    ] == [
        ("daylight evenly", "encounters_above_model"),
        ("few", "encounters_same_ship"),
        ("few", "encounters_sparse"),
        ("sample", "encounters_sample"),
    ]


def test_a_visit_runs_on_across_midnight_and_ends_with_its_track(warehouse):
    query = "select zone, duration_h from marts.site_visits where variant = 'seasons' and mmsi = ? order by start_time"

    assert rows(warehouse, query, "248000000") == [("buffer", pytest.approx(hours, abs=0.01)) for hours in (84, 24)]
    assert rows(warehouse, query, "247000000") == [
        (zone, pytest.approx(way_m / 8 / KN / 3600, rel=1e-3))
        for zone, way_m in (("buffer", 1800 + 4 * 1852), ("site", 1800))
    ]


def survey(warehouse, variant, zone, breakdown):
    query = "select category, ships_per_day from marts.site_survey where (variant, zone, breakdown) = (?, ?, ?)"
    return pytest.approx(dict(rows(warehouse, query, variant, zone, breakdown)), rel=1e-3)


def test_the_survey_is_per_observed_day_with_the_seasons_of_the_south(warehouse):
    assert survey(warehouse, "seasons", "site", "season") == {"summer": 4, "winter": 12}
    assert survey(warehouse, "seasons", "buffer", "month") == {"2024-01": 5, "2024-07": 13}
    assert survey(warehouse, "seasons", "buffer", "ship_type") == {"cargo": 26 / 4.5, "fishing": 1}
    assert survey(warehouse, "seasons", "buffer", "length") == {"100 to 150 m": 26 / 4.5, "unknown": 1}
    assert survey(warehouse, "weighted", "buffer", "draught") == {"6 to 8 m": 8, "unknown": 1}
    days = (
        "select ship_count, round(observed_share, 2) from marts.site_days where (variant, zone) = ('seasons', 'site')"
    )
    assert rows(warehouse, f"{days} order by day") == [(4, 1), (4, 1), (4, 1), (2, 0.5), (12, 1)]
    lacking = (
        "select season from marts.ais_seasons where variant = 'seasons' and observed_days = 0 order by first_month"
    )
    assert rows(warehouse, lacking) == [("autumn",), ("spring",)]


@pytest.mark.parametrize(("variant", "summer"), [("seasons", 3.5 / 4.5), ("weighted", 0.5)])
def test_the_weights_of_the_seasons_reach_the_flows_their_means_and_the_density(warehouse, variant, summer):
    ships = np.array([4 * summer, 12 * (1 - summer)]) * 365.25
    flows = """
        select sum(ships_per_year), weighted_avg(speed_kn, ships_per_year), weighted_avg(offset_mean_m, ships_per_year)
        from marts.link_traffic where variant = ?"""
    hours = "select ship_hours_per_year from marts.traffic_summary where variant = ?"

    assert rows(warehouse, flows, variant) == [
        pytest.approx((ships.sum(), *np.average([[8, 16], [100, 400]], 1, ships)), rel=0.005)
    ]
    assert rows(warehouse, hours, variant) == [(pytest.approx((ships * 18_000 / 1852 / [8, 16]).sum(), rel=0.005),)]
