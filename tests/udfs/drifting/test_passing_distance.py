import numpy as np

from searoom.udfs.drifting.passing_distance import offsets_kept_clear_m


def test_a_ship_in_a_gap_moves_to_its_nearer_edge():
    found = offsets_kept_clear_m(np.array([-200.0, -50, 150, 900]), np.array([[-100.0, 300]]))

    assert list(found) == [-200, -100, 300, 900]
