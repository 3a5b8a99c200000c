import numpy as np
import pytest

from searoom.udfs.traffic.hulls import complete_hull, estimated_gross_tonnage

TYPE = {
    "length_per_beam": 5,
    "block_coefficient": 0.8,
    "draught_per_length": 0.05,
    "draught_base_m": 1,
    "depth_per_length": 0.1,
    "depth_base_m": -1,
    "topside_per_length": 0.02,
    "ballast_share": 0.25,
}
CONSTANTS = {
    "gt_per_m3": 0.25,
    "min_freeboard_per_length": 0.01,
    "mast_height_per_length": 0.1,
    "ballast_draught_share": 0.5,
}


def hull_of_100_m(**known):
    given = dict.fromkeys(("beam_m", "draught_m", "wind_area_m2", "air_draught_m", "ballast_share"), np.nan)
    given |= {"length_m": 100} | known
    hull = complete_hull({name: np.array([value], float) for name, value in given.items()}, TYPE, CONSTANTS, 1000)
    return {name: column[0] for name, column in hull.items()} | {"loadings": hull["loadings"][0].as_py()}


def test_a_hull_follows_from_its_length_laden_and_in_ballast():
    # 20 m wide and 6 m deep, with a side of 9 + 2 m, of which 5 m stand above the water.
    hull = hull_of_100_m()
    assert hull["beam_m"] == 20
    assert [list(loading.values()) for loading in hull["loadings"]] == [
        pytest.approx([0.75, 6, 500, 15, 9600]),
        pytest.approx([0.25, 3, 800, 18, 4800]),
    ]
    assert estimated_gross_tonnage(100, 20, TYPE, CONSTANTS) == pytest.approx(0.25 * 0.8 * 100 * 20 * 11)


def test_a_ship_deeper_than_its_hull_keeps_the_least_freeboard():
    assert hull_of_100_m(draught_m=12)["wind_area_m2"] == pytest.approx(100 * (1 + 2))


def test_a_ship_that_gives_its_draught_and_wind_area_has_that_one_condition():
    [loading] = hull_of_100_m(draught_m=4, wind_area_m2=900)["loadings"]
    assert list(loading.values()) == pytest.approx([1, 4, 900, 19, 6400])


def test_a_known_draught_gets_ballast_only_where_that_is_asked_for():
    def conditions(**known):
        return [(one["share"], one["draught_m"]) for one in hull_of_100_m(**known)["loadings"]]

    assert conditions(draught_m=4) == [(1, 4)]
    assert conditions(draught_m=4, ballast_share=0.5) == [(0.5, 4), (0.5, 2)]
    assert conditions(ballast_share=0) == [(1, 6)]
