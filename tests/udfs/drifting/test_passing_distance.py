import numpy as np
import pytest

from searoom.udfs.drifting.passing_distance import offsets_kept_clear_m, passing_gaps
from searoom.udfs.trajectory.failures import _passing_gaps_m
from support.contact_case import Case


def gaps_of_both_engines(*objects):
    arguments = Case(list(objects)).drift_arguments()
    legs = arguments["streams"] | {"leg_no": np.array([1])}
    gaps = passing_gaps(legs=legs, objects=arguments["targets"], passing_distance_m=926)["gaps"]
    return (
        np.column_stack([gaps["port_m"], gaps["starboard_m"]]),
        _passing_gaps_m(arguments["streams"], arguments["targets"], 926)[0],
    )


@pytest.mark.parametrize(("heading_deg", "half_width_m"), [(0, 15), (90, 45), (30, 22.5 + 15 * 0.75**0.5)])
def test_both_engines_pass_a_rectangle_at_the_same_distance_from_its_edge(heading_deg, half_width_m):
    platform = {"at": (500, 0), "length_m": 90, "width_m": 30, "heading_deg": heading_deg}

    for gaps_m in gaps_of_both_engines(platform):
        assert gaps_m == pytest.approx(np.array([[500 - half_width_m - 926, 500 + half_width_m + 926]]), abs=0.01)


def test_gaps_that_overlap_are_one_and_an_object_far_past_the_end_opens_none():
    masts = [{"at": at, "diameter_m": 8} for at in [(0, 0), (1500, 6900), (-900, 7000)]]

    for gaps_m in gaps_of_both_engines(*masts):
        assert gaps_m == pytest.approx(np.array([[-930, 2430]]), abs=0.05)


def test_a_ship_in_a_gap_moves_to_its_nearer_edge():
    found = offsets_kept_clear_m(np.array([-200.0, -50, 150, 900]), np.array([[-100.0, 300]]))

    assert list(found) == [-200, -100, 300, 900]
