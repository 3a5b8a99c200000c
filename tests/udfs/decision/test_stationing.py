from itertools import combinations

import numpy as np
import pytest
import shapely

from searoom.udfs.decision.open_water import Waters
from searoom.udfs.decision.stationing import best_stations, total_saved


def exhaustive(savings, count):
    return max(savings[:, list(choice)].max(axis=1).sum() for choice in combinations(range(savings.shape[1]), count))


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_equals_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    # Sparse savings without any geometry often have a fractional relaxation.
    savings = 1e-7 * random.lognormal(size=(30, 12)) * (random.random((30, 12)) < 0.25)
    count = 1 + seed % 4

    chosen = best_stations(savings, count)

    assert len(chosen) <= count
    assert total_saved(savings, chosen) == pytest.approx(exhaustive(savings, count), rel=1e-7)


def test_the_best_pair_need_not_hold_the_best_single_station():
    savings = np.array([[10.0, 6, 0], [0, 6, 10]])

    assert list(best_stations(savings, 1)) == [1]
    assert list(best_stations(savings, 2)) == [0, 2]


def test_a_tug_that_adds_nothing_is_left_out():
    assert list(best_stations(np.array([[3.0, 1, 2, 0], [3, 2, 1, 0]]), 3)) == [0]
    assert len(best_stations(np.zeros((2, 3)), 2)) == 0


def test_the_grid_keeps_off_land_islands_farms_and_shoals():
    shore, island = shapely.LineString([(3000, -1e5), (3000, 1e5)]), shapely.Point(-3000, 3000).buffer(1500)
    farm, shoal = shapely.box(-1000, -1000, 1000, 1000), shapely.box(-4000, -4000, -2000, -2000)
    objects_m = shapely.get_coordinates(farm)[:4]
    waters = Waters(objects_m, np.array([shore, island.exterior]), np.array([farm, shoal]), clearance_m=400)

    places = shapely.points(waters.grid_m(500))

    assert shapely.get_x(places).max() == 2500
    assert min(shapely.distance(places, shape).min() for shape in (island, farm, shoal)) >= 400
    assert {(0, 1500), (-5000, 0), (0, -5000)} <= set(map(tuple, shapely.get_coordinates(places)))
