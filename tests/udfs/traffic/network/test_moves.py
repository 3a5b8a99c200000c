import numpy as np
import pytest

from searoom.udfs.traffic.detours import find_detour
from searoom.udfs.traffic.network.moves import move_links
from support.encounters import placed
from support.networks import CENTRE, EAST, ENDS, NORTH, ORIGIN, SETTINGS, SOUTH, WEST, in_metres, legs_of, table


def moved(lines, link_id, origin=ORIGIN, **move):
    """Each link's ends in metres, and the nodes that the moved one has lost."""
    legs = legs_of(lines, origin)
    row = {"link_id": link_id, **dict.fromkeys(ENDS, np.nan), "starboard_m": 0.0, **move}
    found = move_links(legs=legs, moves=table([row]), settings=SETTINGS)["legs"]
    ends = [np.where(np.isnan(found[name]), legs[name], found[name]) for name in ENDS]
    ends_m = np.column_stack([*in_metres(*ends[:2], origin), *in_metres(*ends[2:], origin)])
    return dict(zip(legs["link_id"], ends_m.tolist(), strict=True)), max(found["lost_nodes"])


@pytest.mark.parametrize("origin", [ORIGIN, (180, -20)])
@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([SOUTH, CENTRE], (0, -9000, 0, 1000)),
        ([SOUTH, (0, -150)], (0, -9000, 0, 850)),
        ([(9100, 50), (15000, 5000)], (9100, 1050, 15000, 5000)),
        ([SOUTH, NORTH], (0, -9000, 0, 9000)),
        ([SOUTH, (0, 600)], (0, -9000, 0, 1400)),
        ([SOUTH, (0, -600)], (0, -9000, 0, -600)),
    ],
)
def test_what_met_a_moved_link_still_does(other, expected, origin):
    ends_m, lost = moved({"main": [WEST, EAST], "other": other}, "main", origin, starboard_m=-1000)
    assert ends_m["main"] == pytest.approx([-9000, 1000, 9000, 1000], abs=3)
    assert ends_m["other"] == pytest.approx(expected, abs=3)
    assert lost == 0


def test_a_feeder_of_a_feeder_follows_it():
    lines = {"main": [WEST, EAST], "feeder": [(-8000, -8000), CENTRE], "spur": [(4000, -4000), (-4000, -4000)]}
    assert moved(lines, "main", starboard_m=-1000)[0]["spur"] == pytest.approx([4000, -4000, -4000, -3500], abs=3)


def test_a_moved_feeder_slides_along_the_route_that_it_joins():
    ends_m, _ = moved({"main": [WEST, EAST], "feeder": [(-5000, -5000), CENTRE]}, "feeder", starboard_m=1000)
    assert ends_m["main"] == pytest.approx([*WEST, *EAST], abs=0.01)
    assert ends_m["feeder"][2:] == pytest.approx([1000 * 2**0.5, 0], abs=3)


def test_an_end_that_is_given_a_place_stays_there_and_its_node_is_counted_as_lost():
    lon, lat = placed(ORIGIN, 0, -3000)
    ends_m, lost = moved({"main": [WEST, EAST], "feeder": [SOUTH, CENTRE]}, "feeder", to_lon=lon, to_lat=lat)
    assert ends_m["feeder"] == pytest.approx([*SOUTH, 0, -3000], abs=0.01)
    assert lost == 1


def test_a_detour_leads_through_ends_that_nearly_meet():
    legs = legs_of({"closed": [WEST, EAST], "a": [(-9000, 50), NORTH], "b": [EAST, (100, 9000)]})
    legs |= {"length_m": np.full(3, 12_000), "is_closed": legs["link_id"] == "closed"}
    found = find_detour(variant="base", closed_link_id="closed", via=[], legs=legs, tolerance_m=200)["links"]
    assert found == {"link_id": ["a", "b"], "is_same_way": [True, False]}
