"""Links found in simulated tracks, against the routes that the tracks were drawn from."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.traffic.routes.links import find_links

RULES = {
    "resolution_m": None,
    "max_width_m": 8000,
    "min_passages": 3,
    "min_share": 0.003,
    "max_course_difference_deg": 30,
}
NORTH_SEA = Plane(3, 56)
# In units of the sea's width: a lane with a bend, a branch that merges into it, and a lane that crosses it.
SOUTH, JUNCTION, BEND, NORTH, PORT, WEST, EAST = -0.5j, -0.15j, 0.25j, 0.25 + 0.5j, 0.4 - 0.45j, -0.5, 0.5 + 0.1j
ROUTES = [([SOUTH, JUNCTION, BEND, NORTH], 60), ([PORT, JUNCTION, BEND, NORTH], 25), ([WEST, EAST], 20)]
LINKS = [(SOUTH, JUNCTION), (JUNCTION, BEND), (BEND, NORTH), (PORT, JUNCTION), (WEST, EAST)]


def tracks(routes, *, scale_m, step_m, offset_m, sd_m, seed=0):
    """Segments of ships that keep to starboard of their route, every other one sailing it backwards."""
    random, found = np.random.default_rng(seed), []
    for route, ships in routes:
        for ship in range(ships):
            corners = np.array(route[:: 1 if ship % 2 else -1]) * scale_m
            corners = corners - 1j * np.sign(np.gradient(corners)) * random.normal(offset_m, sd_m)
            sailed = np.r_[0, np.abs(np.diff(corners)).cumsum()]
            fixes = np.interp(np.arange(random.uniform(0, step_m), sailed[-1], step_m), sailed, corners)
            found += pairwise(fixes + random.normal(0, 5, (len(fixes), 2)) @ [1, 1j])
    return np.array(found).reshape(-1, 2)


def links_of(segments, plane=NORTH_SEA, **rules):
    lon, lat = plane.to_lon_lat(segments.real, segments.imag)
    table = {"from_lon": lon[:, 0], "from_lat": lat[:, 0], "to_lon": lon[:, 1], "to_lat": lat[:, 1]}
    links = pd.DataFrame(find_links(table, RULES | rules)["links"])
    for end in ("from", "to"):
        links[end] = np.column_stack(plane.to_xy(links[f"{end}_lon"], links[f"{end}_lat"])) @ [1, 1j]
    return links


def worst_miss_m(links, true_links, scale_m):
    found = links[["from", "to"]].to_numpy()
    both_ways = np.r_[found, found[:, ::-1]]
    return max(np.abs(both_ways - np.array(link) * scale_m).max(axis=1).min() for link in true_links)


@pytest.mark.parametrize(
    ("plane", "scale_m", "step_m", "lane_m"),
    [
        pytest.param(NORTH_SEA, 60_000, 400, 500, id="dense reports"),
        pytest.param(NORTH_SEA, 60_000, 4000, 500, id="ten-minute reports"),
        pytest.param(NORTH_SEA, 5000, 150, 60, id="a strait"),
        pytest.param(NORTH_SEA, 500_000, 4000, 1200, id="a wide sea"),
        pytest.param(Plane(20, 78), 60_000, 1000, 500, id="the Arctic"),
        pytest.param(Plane(179.95, -17), 60_000, 1000, 500, id="the antimeridian"),
    ],
)
@pytest.mark.parametrize("turn_deg", [0, 115])
def test_a_bend_a_merge_and_a_crossing_are_recovered(plane, scale_m, step_m, lane_m, turn_deg):
    turned_m = scale_m * np.exp(1j * np.radians(turn_deg))
    links = links_of(tracks(ROUTES, scale_m=turned_m, step_m=step_m, offset_m=lane_m, sd_m=lane_m / 2), plane)
    assert len(links) == len(LINKS)
    assert worst_miss_m(links, LINKS, turned_m) < 0.03 * scale_m + step_m / 2
    # One waypoint of three links and one of two, to the last digit. The crossing is no waypoint.
    assert sorted(Counter([*links["from"], *links["to"]]).values()) == [1, 1, 1, 1, 1, 2, 3]
    assert links.width_m.between(3 * lane_m, 9 * lane_m).all()
    assert links.link_id.is_unique and links.from_lon.abs().max() <= 180


def test_the_order_of_the_segments_changes_nothing():
    segments = tracks(ROUTES, scale_m=60_000, step_m=2000, offset_m=500, sd_m=250)
    pd.testing.assert_frame_equal(
        links_of(segments), links_of(np.random.default_rng(1).permutation(segments)), check_exact=True
    )


def test_a_link_is_named_after_its_middle_and_keeps_its_name_when_others_appear():
    plane, sizes = Plane(-4.5, -33.25), {"scale_m": 40_000, "step_m": 500, "offset_m": 300, "sd_m": 150}
    lane, busier = ([-0.5, 0.5], 40), ([-0.5 + 0.5j, 0.5 + 0.6j], 80)
    assert list(links_of(tracks([lane], **sizes), plane).link_id) == ["3315S-00430W"]
    both = links_of(tracks([lane, busier], **sizes), plane).link_id
    assert len(both) == 2 and "3315S-00430W" in set(both)
    assert all(re.fullmatch(r"\d{4}S-\d{5}W", name) for name in both)


def test_a_stream_broader_than_the_widest_corridor_gets_links_side_by_side():
    segments = tracks([([-0.5, 0.5], 400)], scale_m=60_000, step_m=2000, offset_m=0, sd_m=4000)
    links = links_of(segments)
    assert links.width_m.max() <= 8000
    assert np.abs(np.angle((links["to"] - links["from"]) ** 2, deg=True)).max() / 2 < 30
    assert np.ptp(np.imag(links[["from", "to"]])) > 8000


def test_a_round_trip_closes_on_itself():
    ring = list(np.exp(2j * np.pi * np.arange(37) / 36))
    links = links_of(tracks([(ring, 30)], scale_m=15_000, step_m=500, offset_m=200, sd_m=100))
    assert set(Counter([*links["from"], *links["to"]]).values()) == {2}
    assert np.abs(links["to"] - links["from"]).sum() == pytest.approx(2 * np.pi * 15_000, rel=0.05)


@pytest.mark.parametrize(
    "segments",
    [
        pytest.param(np.zeros((0, 2), complex), id="nothing"),
        pytest.param(np.zeros((5, 2), complex), id="no motion"),
        pytest.param(np.array([[0, 500j]]), id="one segment"),
        pytest.param(tracks(ROUTES[2:], scale_m=60_000, step_m=500, offset_m=0, sd_m=0)[:100], id="one passage"),
    ],
)
def test_too_little_traffic_gives_no_link(segments):
    assert links_of(segments).empty


def test_traffic_that_goes_every_way_gives_no_link():
    random = np.random.default_rng(0)
    start = random.uniform(0, 30_000, (30_000, 2)) @ [1, 1j]
    assert links_of(np.column_stack([start, start + 700 * np.exp(2j * np.pi * random.random(len(start)))])).empty
