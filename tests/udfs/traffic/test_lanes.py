import numpy as np
import pandas as pd
import pytest

from searoom.udfs.geo.cells import cell_box
from searoom.udfs.traffic.lanes import best_lanes
from searoom.udfs.traffic.spreading import spread_over_cells
from support.contact_case import table
from support.sea import Sea


def histogram(offsets_m):
    bins = pd.Series(offsets_m).groupby(offsets_m // 25)
    return np.array([bins.size(), bins.mean(), bins.agg(lambda values: (values**2).mean())])


def test_two_lanes_become_two_flows():
    random = np.random.default_rng(3)
    offsets_m = np.concatenate([random.normal(-400, 100, 600), random.normal(900, 250, 1400)])

    lanes = best_lanes(histogram(offsets_m), 3)

    assert lanes == pytest.approx(np.array([[0.3, -400, 100], [0.7, 900, 250]]), rel=0.06)


@pytest.mark.parametrize("seed", range(5))
def test_one_lane_stays_one(seed):
    offsets_m = np.random.default_rng(seed).normal(500, 300, 150)

    assert best_lanes(histogram(offsets_m), 3) == pytest.approx(np.array([[1, offsets_m.mean(), offsets_m.std()]]))


def test_a_given_flow_is_spread_to_starboard_of_its_link():
    sea = Sea()
    lane = {"lane_no": 1, **sea.ends((0, -20_000), (0, 20_000)), "offset_mean_m": 2000.0, "offset_sd_m": 1500.0}

    cells = spread_over_cells(lanes=table([lane], is_uniform=False))["cells"]

    east_m = (cell_box(cells["cell_id"])["lon"] - sea.lon) / (sea.at(1, 0)["lon"] - sea.lon)
    mean_m = np.average(east_m, weights=cells["share"])
    assert cells["share"].sum() == pytest.approx(1)
    assert mean_m == pytest.approx(2000, rel=0.01)
    assert np.average((east_m - mean_m) ** 2, weights=cells["share"]) == pytest.approx(1500**2 + 1000**2 / 12, rel=0.03)
