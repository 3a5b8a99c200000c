import numpy as np
import pytest

from searoom.udfs.drifting.current import carried_along_m


def test_the_current_holds_for_each_step_repeats_and_counts_only_along_the_line():
    east_then_north_m_s = np.array([[2, 1j]])

    found = carried_along_m(east_then_north_m_s, 100, np.array([0.0, 50, 150, 250]), np.radians([90, 180]))

    assert found[:, 0] == pytest.approx(np.array([[0, 100, 200, 300], [0, 0, -50, -100]]), abs=1e-9)
