import numpy as np
import pytest
import shapely
from shapely import LineString, box

from searoom.udfs import parallel
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import ModelInputError
from searoom.udfs.trajectory.land import is_on_land
from searoom.udfs.trajectory.surroundings import Surroundings
from support.drifting import OPEN_SEA, SPEED_M_S, WEST_WIND, cycle, entered, farm, line, position, table

WALL = box(8, -40, 40, 40)
ACROSS = LineString([(4, -40), (4, 40)])
CALM = WEST_WIND | {"wind_speed_m_s": 0.0}
WEDGE = shapely.Polygon([(7, 1), (12, -1), (10, 1), (11, 5)])


def test_entries_match_a_brute_force_simulation():
    moves_m = np.random.default_rng(1).normal([SPEED_M_S * 3600, 0], np.sqrt(200 * 3600), (20_000, 8, 2))
    paths_km = np.concatenate([np.zeros((20_000, 1, 2)), moves_m.cumsum(axis=1)], axis=1) / 1000
    expected = [shapely.intersects(WEDGE, shapely.linestrings(paths_km[:, : hour + 1])).mean() for hour in (4, 8)]
    assert entered([farm(WEDGE)], step_s=3600, count=100_000)[0, [3, 7]] == pytest.approx(expected, abs=0.012)


def test_the_standard_error_is_the_spread_between_seeds():
    found = np.array([entered([farm(WEDGE)], step_s=3600, count=1000, seed=seed)[:, -1] for seed in range(60)])
    assert found[:, 0].std() == pytest.approx(found[:, 1].mean(), rel=0.25)


def test_the_result_depends_on_no_other_farm_and_on_no_threads(monkeypatch):
    alone = entered([farm(WEDGE)])
    monkeypatch.setattr(parallel, "map_batches", lambda function, jobs: list(map(function, jobs)))
    assert np.array_equal(entered([farm(WEDGE), farm(box(-40, 0, -35, 5), "upwind")]), alone)


def test_ships_walked_apart_go_where_they_go_together():
    assert entered([farm(WEDGE)], jibes_per_hour=1) == pytest.approx(entered([farm(WEDGE)]), abs=0.004)


@pytest.mark.parametrize("plane", [Plane(179.95, -40), Plane(-0.01, 75.9)])
def test_the_same_sea_anywhere_on_earth(plane):
    found = entered([farm(box(9, -0.15, 11, 0.15), plane=plane)], plane=plane, diffusivity_m2_s=0)[0]
    assert found.tolist() == (np.arange(1, 9) * 3600 * SPEED_M_S > 9000).tolist()


def test_a_start_inside_has_entered():
    assert entered([farm(box(-30, -30, 30, 30))])[0] == pytest.approx(1)


@pytest.mark.parametrize(
    ("lines", "share"),
    [
        ([line("shore", ACROSS)], 0),
        ([line("shoal", box(4, -40, 5, 40), 9.0)], 0),
        ([line("shoal", box(4, -40, 5, 40), 10.0)], 1),
        ([line("shore", LineString([(12, -40), (12, 40)]))], 1),
        ([line("barrier", ACROSS, stop_share=0.6)], 0.4),
        ([line("barrier", ACROSS, stop_share=0.5)] * 2, 0.25),
    ],
)
def test_what_lies_in_the_way(lines, share):
    assert entered([farm(WALL)], lines=lines)[0, -1] == pytest.approx(share * entered([farm(WALL)])[0, -1])


def test_the_tide_carries_a_ship_by_its_integral():
    tide = cycle("a", 0, np.cos(2 * np.pi * np.arange(13) / 13))
    excursion_km = 12.5 * 3.6 / (2 * np.pi)
    for from_km, expected in ((0.99, 2 / 4), (1.01, 1 / 4), (1.99, 1 / 4), (2.01, 0)):
        wall = farm(box(from_km * excursion_km, -9, 30, 9))
        assert entered([wall], cycles=tide, weather=CALM, diffusivity_m2_s=0, hours=7)[0, -1] == pytest.approx(expected)


def test_the_current_is_that_at_the_ships_position():
    turning = cycle("a", 0, 1) + cycle("b", 10, 1j)
    assert entered([farm(box(4, 10, 7, 12))], cycles=turning, weather=CALM, diffusivity_m2_s=0)[0, -1] == pytest.approx(
        1
    )


def test_an_endless_job_is_refused():
    with pytest.raises(ModelInputError, match="hours of one core"):
        entered([farm(WALL)], count=10**14)


@pytest.mark.parametrize(
    ("coast", "on_land"),
    [
        (LineString([(4, -300), (4, 300)]), True),
        (ACROSS, False),
        (box(-2, -2, 2, 2), True),
        (box(-2, -2, 2, 2).exterior, True),
        (box(2, -2, 5, 2).exterior, False),
    ],
)
def test_land_is_across_the_coast_from_the_farms(coast, on_land):
    start = table(position(0, 0.3))
    surroundings = Surroundings(table(farm(WALL)), table(line("shore", coast)))
    assert is_on_land(start["lon"], start["lat"], surroundings, OPEN_SEA.places_at_sea).tolist() == [on_land]
