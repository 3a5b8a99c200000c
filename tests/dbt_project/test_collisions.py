"""One made-up study holds many small networks, each in a sea of its own. A link's id starts with its network's name."""

import numpy as np
import pandas as pd
import pytest

from support.encounters import Stream, placed, simulated_candidates_per_year
from support.networks import parallel_to
from support.studies import build_models, write_study

pytestmark = pytest.mark.slow

YEAR_S, KN = 365.25 * 86400, 1852 / 3600
CAUSATION = {"head_on": 1e-4, "overtaking": 2e-4, "crossing": 3e-4, "merging": 5e-4, "bend": 7e-4}
WEST, EAST, SOUTH, NORTH, CENTRE = (-9000, 0), (9000, 0), (0, -9000), (0, 9000), (0, 0)
# Two of these ships at right angles: both lengths and both beams, over the speed.
RIGHT_ANGLE = (100 + 100 + 20 + 20) / (10 * KN) / YEAR_S
AIS_ORIGIN, AIS_SPEED_KN, AIS_SPAN_S = (100, -10), 10, 86400


def flow(ships_per_year, direction="forward", **changes):
    usual = {"ship_type": "cargo", "size_class": 4, "speed_kn": 10, "length_m": 100, "beam_m": 20}
    offsets = {} if "offset_min_m" in changes else {"offset_mean_m": 0, "offset_sd_m": 200}
    return {"direction": direction, "ships_per_year": ships_per_year, **usual, **offsets, **changes}


def both_ways(forward, reverse):
    return [flow(forward), flow(reverse, "reverse")]


def reversed_flows(flows):
    return [one | {"direction": {"forward": "reverse", "reverse": "forward"}[one["direction"]]} for one in flows]


def towards(angle_deg, length_m):
    return length_m * np.cos(np.radians(angle_deg)), length_m * np.sin(np.radians(angle_deg))


BIG = {"ship_type": "tanker", "size_class": 6, "speed_kn": 18, "length_m": 280, "beam_m": 40}
MAIN = [flow(3000, speed_sd_kn=2, offset_mean_m=150), flow(900, **BIG), flow(2000, "reverse", offset_mean_m=100)]
SIDE = both_ways(700, 400)
# A crossing at the centre, a T-junction east of it, and a bend at the east end.
WHOLE = {
    "main": (WEST, EAST, MAIN),
    "across": ((-3000, -6000), (3000, 6000), SIDE),
    "spur": ((6000, -7000), (4000, 0), SIDE),
    "on": (EAST, (14000, 5000), MAIN),
}


def keeping_right(points, *flows):
    """Links 500 m to starboard of a line, each with its own flows."""
    corners = parallel_to(points, -500)
    return {f"{points} {at}": (*corners[at : at + 2], one) for at, one in enumerate(flows)}


def two_way(forward, reverse):
    return [flow(forward, offset_mean_m=500), flow(reverse, "reverse", offset_mean_m=500)]


BENT = [WEST, CENTRE, towards(35, 9000), (20_000, 2000)]
AROUND = {"west": ((-6500, -6000), (-6500, 6000), SIDE), "east": ((5000, -6000), (5000, 6000), SIDE)}
SAME_SHIPS = {"speed_sd_kn": 1, "self_overtaking_share": 0.25, "self_meeting_share": 1}
NETWORKS = {
    "bent_as_one": {str(at): (*BENT[at : at + 2], two_way(3000, 1000)) for at in range(3)},
    "bent_as_two": keeping_right(BENT, *[[flow(3000)]] * 3) | keeping_right(BENT[::-1], *[[flow(1000)]] * 3),
    # A two-way route from which ships turn off, and which others join.
    "tee_as_one": {
        "west": (WEST, CENTRE, two_way(3000, 2000)),
        "east": (CENTRE, EAST, two_way(2300, 2000)),
        "south": (CENTRE, SOUTH, two_way(700, 0)),
    },
    "tee_as_two": keeping_right([WEST, CENTRE, SOUTH], [flow(3000)], [flow(700)])
    | {"on": ((-500, -500), (9000, -500), [flow(2300)]), "back": ((9000, 500), (-9000, 500), [flow(2000)])},
    "join_as_one": {
        "main": (WEST, CENTRE, [flow(1000, offset_mean_m=500), flow(2000, offset_mean_m=-500)]),
        "on": (CENTRE, EAST, [flow(1400, offset_mean_m=500), flow(2000, offset_mean_m=-500)]),
        "feeder": ((-6000, -6000), CENTRE, [flow(400)]),
    },
    "join_as_two": {
        "main": ((-9000, -500), (0, -500), [flow(1000)]),
        "on": ((0, -500), (9000, -500), [flow(1400)]),
        "far": ((-9000, 500), (9000, 500), [flow(2000)]),
        "feeder": ((-6000, -6500), (0, -500), [flow(400)]),
    },
    "whole": WHOLE,
    "rotated": WHOLE,
    "arctic": WHOLE,
    "dateline": WHOLE,
    "doubled": {
        name: (*ends, [one | {"ships_per_year": 2 * one["ships_per_year"]} for one in flows])
        for name, (*ends, flows) in WHOLE.items()
    },
    "cut": WHOLE | {"main": (WEST, (-4000, 0), MAIN), "rest": ((-4000, 0), EAST, MAIN)},
    "cut_at_crossing": WHOLE | {"main": (WEST, CENTRE, MAIN), "rest": (CENTRE, EAST, MAIN)},
    "cut_at_junction": WHOLE | {"main": (WEST, (4000, 0), MAIN), "rest": ((4000, 0), EAST, MAIN)},
    "cut_beside_crossing": WHOLE | {"main": (WEST, (120, 0), MAIN), "rest": ((120, 0), EAST, MAIN)},
    "cut_short": WHOLE
    | {"main": (WEST, (3950, 0), MAIN), "bit": ((3950, 0), (4030, 0), MAIN), "rest": ((4030, 0), EAST, MAIN)},
    "cut_and_reversed": WHOLE | {"main": (WEST, CENTRE, MAIN), "rest": (EAST, CENTRE, reversed_flows(MAIN))},
    # Each lane of the main route and of its bend on a link of its own.
    "lane_by_lane": WHOLE
    | {"main": (WEST, EAST, MAIN[:1]), "big": (WEST, EAST, MAIN[1:2]), "back": (EAST, WEST, reversed_flows(MAIN[2:]))}
    | {"on": (EAST, (14000, 5000), MAIN[:2]), "on back": ((14000, 5000), EAST, reversed_flows(MAIN[2:]))},
    "one_link": {"a": (WEST, EAST, [flow(1000), flow(500, "reverse", offset_mean_m=400)])},
    "two_links": {"a": (WEST, EAST, [flow(1000)]), "b": ((9000, 400), (-9000, 400), [flow(500)])},
    "gentle": {"a": (WEST, CENTRE, both_ways(1000, 500)), "b": (CENTRE, towards(3, 9000), both_ways(1000, 500))},
    "not_bent": {"a": (WEST, EAST, both_ways(1000, 500))},
    **{
        f"at_{angle_deg}": {
            "a": ((-40_000, 0), (40_000, 0), [flow(1000)]),
            "b": (towards(angle_deg, 40_000), towards(angle_deg, -40_000), [flow(500)]),
        }
        for angle_deg in (3, 9.99, 10.01)
    },
    "uniform": {
        "a": (WEST, EAST, [flow(1000, offset_min_m=-500, offset_max_m=500), flow(500, "reverse", offset_sd_m=0)])
    },
    "spread": {"a": (WEST, EAST, [flow(1000, speed_sd_kn=0.5, offset_sd_m=0)])},
    "straight": {"a": (WEST, CENTRE, both_ways(1000, 500)), "b": (CENTRE, EAST, both_ways(800, 700))},
    "bend": {"a": (WEST, CENTRE, both_ways(1000, 500)), "b": (CENTRE, NORTH, both_ways(1000, 500))},
    "merge": {
        "a": (WEST, CENTRE, [flow(1000, **BIG)]),
        "b": ((-6000, -6000), CENTRE, [flow(500)]),
        "c": (CENTRE, EAST, [flow(1000, **BIG), flow(500)]),
    },
    "fork": {"a": (WEST, CENTRE, [flow(1500)]), "b": (CENTRE, EAST, [flow(1000)]), "c": (CENTRE, NORTH, [flow(500)])},
    "ends": {"a": (WEST, CENTRE, [flow(1000)]), "b": (SOUTH, CENTRE, [flow(500)])},
    "tee": {"a": (WEST, EAST, both_ways(3000, 1000)), "b": (SOUTH, CENTRE, [flow(400)])},
    "given": {"a": (WEST, EAST, [flow(1000)]), "b": (SOUTH, NORTH, [flow(500)])},
    "own": {"a": (WEST, EAST, both_ways(1000, 0)), "b": (SOUTH, NORTH, [flow(500, ship_type="passenger")])},
    # Ships are missing near the crossing, which has a cut beside it.
    "own_cut": {
        "far": ((-600, 0), WEST, [flow(400, "reverse"), flow(600, "reverse", from_share=0.05)]),
        "a": ((-600, 0), EAST, [flow(400), flow(600, from_share=0.1)]),
        "b": (SOUTH, NORTH, [flow(500)]),
    },
    "shared": {
        "a": (WEST, CENTRE, [flow(1000)]),
        "b": (SOUTH, CENTRE, [flow(500)]),
        "c": (CENTRE, EAST, [flow(1200)]),
        "d": (CENTRE, NORTH, [flow(300)]),
    },
    "parts": AROUND
    | {
        "a": (WEST, EAST, [*(one | {"to_share": 0.25} for one in SIDE), *(one | {"from_share": 0.25} for one in MAIN)]),
        "b": ((9000, 700), (-7000, 100), [flow(800, to_share=0.5), flow(300, "reverse")]),
    },
    "parts_as_links": AROUND
    | {"a": (WEST, (-4500, 0), SIDE), "a on": ((-4500, 0), EAST, MAIN)}
    | {
        "b": ((9000, 700), (1000, 400), both_ways(800, 300)),
        "b on": ((1000, 400), (-7000, 100), [flow(300, "reverse")]),
    },
    "shuttle": {"a": (WEST, EAST, [one | {"speed_sd_kn": 1} for one in both_ways(1000, 500)])},
    "same_ships": {"a": (WEST, EAST, [one | SAME_SHIPS for one in both_ways(1000, 500)])},
    "slowed": {"a": (WEST, EAST, [one | {"speed_sd_kn": 1, "pace_factor": 1.2} for one in both_ways(1000, 500)])},
    "tracked": {"a": (WEST, CENTRE, []), "b": (SOUTH, CENTRE, []), "c": (CENTRE, EAST, []), "d": (CENTRE, NORTH, [])},
}
ORIGINS = {name: (2 * at, 40) for at, name in enumerate(NETWORKS)}
ORIGINS |= {"arctic": (20, 70), "dateline": (180, -30), "tracked": AIS_ORIGIN}
# Waypoints and number of ships: on the links of `tracked`, then off the routes, far to the north of it.
VOYAGES = [
    ([WEST, CENTRE, EAST], 3),
    ([WEST, CENTRE, NORTH], 1),
    ([SOUTH, CENTRE, NORTH], 2),
    ([(-3000, 30_000), (3000, 30_000)], 4),
    ([(400, 27_000), (400, 33_000)], 5),
    ([(-3000, 50_000), (3000, 50_000)], 6),
    ([(-2000, 70_000), (2000, 70_000), (300, 68_000), (300, 72_000)], 1),
    ([(5400, -3000), (5400, 3000)], 2),
]


def ais_rows():
    voyages = [points for points, count in VOYAGES for _ in range(count)]
    for ship, points in enumerate(voyages):
        corners = np.array([complex(*point) for point in points])
        times_s = np.r_[0, np.cumsum(np.abs(np.diff(corners)))] / (AIS_SPEED_KN * KN)
        start_s = (AIS_SPAN_S - times_s[-1]) * ship / (len(voyages) - 1)
        for time_s in np.linspace(0, times_s[-1], 21):
            place = np.interp(time_s, times_s, corners)
            lon, lat = placed(AIS_ORIGIN, place.real, place.imag)
            time = pd.Timestamp("2024-05-01") + pd.Timedelta(seconds=round(start_s + time_s))
            hull = {"ship_type": "cargo", "length_m": 100, "beam_m": 20}
            yield {"mmsi": 219000001 + ship, "time": time, "lon": lon, "lat": lat, **hull}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    links, traffic = [], []
    for network, drawn in NETWORKS.items():
        for name, (start, end, flows) in drawn.items():
            link_id = f"{network}/{name}"
            ends = [
                value for at in (start, end) for value in placed(ORIGINS[network], *at, 137 * (network == "rotated"))
            ]
            own = {"causation": 12e-4, "risk_reduction": 0.25**2} if link_id in ("own/a", "own_cut/a") else {}
            links.append(
                {
                    "link_id": link_id,
                    **dict(zip(("from_lon", "from_lat", "to_lon", "to_lat"), ends, strict=True)),
                    **own,
                }
            )
            traffic += [{"link_id": link_id, **one} for one in flows]
    tables = {
        "links": links,
        "traffic": traffic,
        "ais": list(ais_rows()),
        "turns": [
            {"from_link_id": "given/a", "to_link_id": "given/b", "share": 0.2},
            {"from_link_id": "given/a", "to_link_id": "fork/b", "share": 0.1},
        ],
        "causation_factors": [{"ship_type": "passenger", "factor": 1 / 25}],
    }
    variants = [{"name": "busy", "traffic_factor": 3}]
    study = write_study(
        tmp_path_factory.mktemp("collisions"), tables, collision={"causation": CAUSATION}, variants=variants
    )
    marts = ["node_risk", "collision_by_class", "off_route_collisions"]
    return build_models(study, *marts, "int_collision__frequencies", "int_collision__warnings")


def totals(warehouse, links, variant="base"):
    """By hazard, on the links whose id starts so."""
    query = """
        select hazard, sum(frequency_per_year) from intermediate.int_collision__frequencies
        where variant = ? and starts_with(link_id, ?) group by hazard
    """
    return dict.fromkeys(CAUSATION, 0) | dict(warehouse.execute(query, [variant, links]).fetchall())


def node_candidates(warehouse, links):
    found = totals(warehouse, links)
    return [found[hazard] / CAUSATION[hazard] for hazard in ("crossing", "merging", "bend")]


@pytest.mark.parametrize(
    "network", ["rotated", "arctic", "dateline", "lane_by_lane", *(name for name in NETWORKS if name.startswith("cut"))]
)
def test_neither_place_nor_cutting_a_link_changes_a_total(warehouse, network):
    whole = totals(warehouse, "whole/")
    assert min(whole.values()) > 0
    assert totals(warehouse, f"{network}/") == pytest.approx(whole, rel=1e-4)


def test_two_lanes_meet_alike_on_one_link_and_on_two_and_each_link_takes_half(warehouse):
    head_on = totals(warehouse, "one_link/")["head_on"]
    assert totals(warehouse, "two_links/") == pytest.approx(totals(warehouse, "one_link/"), rel=1e-3)
    assert totals(warehouse, "two_links/b")["head_on"] == pytest.approx(head_on / 2, rel=1e-3)


@pytest.mark.parametrize("network", ["bent", "tee", "join"])
def test_two_lanes_bend_cross_and_merge_alike_on_one_link_and_on_two(warehouse, network):
    as_one = node_candidates(warehouse, f"{network}_as_one/")
    assert sum(as_one) > 0
    assert node_candidates(warehouse, f"{network}_as_two/") == pytest.approx(as_one, rel=1e-3)


def test_a_gently_bent_lane_does_not_meet_itself(warehouse):
    assert totals(warehouse, "gentle/") == pytest.approx(totals(warehouse, "not_bent/"), rel=1e-6)


@pytest.mark.parametrize("angle_deg", [3, 9.99, 10.01])
def test_lanes_that_cross_at_a_small_angle_count_each_candidate_once(warehouse, angle_deg):
    found = totals(warehouse, f"at_{angle_deg}/")
    critical_s = (2 * 20 / np.tan(np.radians(angle_deg) / 2) + 2 * 100) / (10 * KN)
    candidates = sum(found[hazard] / CAUSATION[hazard] for hazard in CAUSATION)
    assert candidates == pytest.approx(1000 * 500 * critical_s / YEAR_S, rel=0.004)


def test_collisions_go_with_the_square_of_the_traffic(warehouse):
    whole, everything = totals(warehouse, "whole/"), totals(warehouse, "")
    assert totals(warehouse, "doubled/") == pytest.approx({key: 4 * value for key, value in whole.items()}, rel=1e-4)
    assert totals(warehouse, "", "busy") == pytest.approx({key: 9 * value for key, value in everything.items()})


def test_head_on_between_a_uniform_lane_and_a_single_track(warehouse):
    meetings = 1000 * 500 * 2 * 18000 / (10 * KN) / YEAR_S
    assert totals(warehouse, "uniform/")["head_on"] == pytest.approx(meetings * 40 / 1000 * 1e-4)


def test_ships_of_one_flow_overtake_each_other_once_a_pair(warehouse):
    mean_speed_gap = 2 * 0.5 * KN / np.sqrt(np.pi)
    overtakings = 1000**2 / 2 * 18000 * mean_speed_gap / (10 * KN) ** 2 / YEAR_S
    assert totals(warehouse, "spread/")["overtaking"] == pytest.approx(overtakings * 2e-4, rel=0.005)


@pytest.mark.parametrize(
    ("links", "crossing", "merging", "bend"),
    [
        ("straight/", 0, 0, 0),
        ("fork/", 0, 0, 0),
        ("bend/", 0, 0, 0.01 * 1000 * 500),
        ("bend/a", 0, 0, 0.01 * 1000 * 500 / 2),
        ("ends/", 1000 * 500, 0, 0),
        # Of the 400, 300 join the 3,000 and 100 join the 1,000.
        ("tee/", 300 * 1000 + 100 * 3000, 300 * 3000 + 100 * 1000, 0),
        # 200 turn from a onto b, so 200 of b's must take their place on a.
        ("given/", 800 * 300 + 200 * 200, 200 * 300 + 800 * 200, 0),
        # All of a go straight on, as do the 300 of b for which d has room.
        ("shared/", 1000 * 300, 1000 * 200, 0),
        # The root of four times the causation, of a sixteenth for the link and of a twenty-fifth for the type.
        ("own/", 1000 * 500 * 2 / 4 / 5, 0, 0),
        ("own_cut/", 1000 * 500 * 2 / 4, 0, 0),
        ("own_cut/far", 0, 0, 0),
    ],
)
def test_pairs_of_movements_at_right_angles(warehouse, links, crossing, merging, bend):
    expected = [pairs * RIGHT_ANGLE for pairs in (crossing, merging, bend)]
    assert node_candidates(warehouse, links) == pytest.approx(expected, rel=1e-4)


def test_merging_matches_a_simulation_and_counts_half_on_each_arriving_link(warehouse):
    simulated = simulated_candidates_per_year(Stream(90, 1000, 18, 280, 40), Stream(45, 500, 10, 100, 20))
    for link, share in (("a", 0.5), ("b", 0.5), ("c", 0)):
        assert node_candidates(warehouse, f"merge/{link}") == pytest.approx([0, share * simulated, 0], rel=0.02)


def test_turns_come_from_the_tracks_where_there_are_some(warehouse):
    shares = warehouse.sql("""
        select from_link_id[-1] || to_link_id[-1], share from intermediate.int_traffic__movements
        where variant = 'base' and origin = 'ais'
    """).fetchall()
    assert dict(shares) == pytest.approx({"ac": 0.75, "ad": 0.25, "bd": 1})


def test_off_route_ships_cross_each_other_and_the_links_but_neither_those_ahead_nor_their_own_track(warehouse):
    by_place = warehouse.sql(f"""
        select round((lat - {AIS_ORIGIN[1]}) * 11.06), sum(frequency_per_year) from marts.off_route_collisions
        where variant = 'base' and hazard = 'crossing' and frequency_per_year > 1e-9 group by all
    """).fetchall()
    one_pair = (YEAR_S / AIS_SPAN_S) ** 2 * RIGHT_ANGLE * CAUSATION["crossing"]
    assert dict(by_place) == pytest.approx({3: 4 * 5 * one_pair, 0: 2 * 3 * one_pair}, rel=0.02)
    assert totals(warehouse, "off-route")["crossing"] == pytest.approx((4 * 5 + 2 * 3 / 2) * one_pair, rel=0.02)


def test_a_node_is_named_by_its_place(warehouse):
    query = "select node_id, hazard from marts.node_risk where variant = 'base' and link_ids = 'bend/a, bend/b'"
    assert warehouse.sql(query).fetchall() == [(f"40.00000N {ORIGINS['bend'][0]}.00000E", "bend")]


def test_a_turn_between_links_that_do_not_meet_is_reported(warehouse):
    [(message,)] = warehouse.sql(
        "select message from intermediate.int_collision__warnings where variant = 'base'"
    ).fetchall()
    assert "given/a to fork/b" in message


def test_flows_on_parts_of_a_link_are_like_links_of_their_own(warehouse):
    found = totals(warehouse, "parts/")

    assert min(found["head_on"], found["overtaking"], found["crossing"]) > 0
    assert found == pytest.approx(totals(warehouse, "parts_as_links/"), rel=0.005, abs=1e-9)


def test_ships_that_take_longer_than_their_speeds_say_pass_each_other_more_often(warehouse):
    steady = totals(warehouse, "shuttle/")

    assert totals(warehouse, "slowed/") == pytest.approx({key: 1.2 * value for key, value in steady.items()}, rel=1e-6)


def test_a_ship_never_meets_itself_on_a_link(warehouse):
    found, strangers = totals(warehouse, "same_ships/"), totals(warehouse, "shuttle/")

    assert found["head_on"] == 0 < strangers["head_on"]
    assert found["overtaking"] == pytest.approx(0.75 * strangers["overtaking"], rel=1e-6)
