import numpy as np
import pytest

from searoom.udfs.drifting.tugs import holding_table, tug_arrival_h
from support.sea import Sea


def test_a_tug_takes_its_extra_time_and_its_straight_run():
    tug = Sea().at(0, 0) | {"speed_kn": 10, "extra_time_h": 0.5}

    assert tug_arrival_h(tug, *Sea().place(12 * 1852, 16 * 1852)) == pytest.approx(2.5)


def test_a_tug_holds_ships_up_to_its_class_and_has_another_limit_off_the_routes():
    tugs = {"max_size_class": np.array([4, 8]), "max_size_class_off_route": np.array([2, 8])}

    assert holding_table(tugs, 8)[:, 1:].sum(axis=1).tolist() == [[4, 8], [2, 8]]
