"""No figure depends on how a lane is cut into strips."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from shapely import LineString, box

from searoom.udfs.contact.arguments import DriftInputs
from searoom.udfs.contact.drift import DriftStudy, drift_contacts
from support.contact_case import Case, flow, table, westerlies
from support.sea import Sea

TARGETS = [
    {"at": (500, -3000), "diameter_m": 200},
    {"at": (560, 0), "diameter_m": 300},
    {"at": (500, 7000), "diameter_m": 500},
    {"shape": LineString([(-400, 0), (100, 0)]), "depth_m": 1},
    {"shape": box(-600, 1000, 200, 4000), "depth_m": 5},
]
CUTS_M = {"in two, abeam of the targets": [-6000, 0, 6000], "in sixty": np.linspace(-6000, 6000, 61)}


def cut(case, cuts_m, **changes):
    """A geometric weight is the passages, and any other goes by the miles."""
    flows = []
    for start_m, end_m in pairwise(cuts_m):
        weight = 1.0 if case.ram.get("model") == "geometric" else (end_m - start_m) / 12_000
        piece = {"object_weight": weight, "shoal_weight": weight, "turn_share": float(end_m == cuts_m[-1])}
        flows += [one | piece | case.sea.ends((0, start_m), (0, end_m)) | changes for one in case.flows]
    return replace(case, flows=flows)


@pytest.mark.parametrize("cuts", CUTS_M)
@pytest.mark.parametrize("model", ["drift", "samson", "geometric"])
def test_a_lane_is_the_sum_of_its_strips(model, cuts):
    whole = Case(TARGETS, ram={} if model == "drift" else {"model": model}, sea=Sea(turn_deg=17))

    found, expected = (
        case.drifted() if model == "drift" else case.rammed() for case in (cut(whole, CUTS_M[cuts]), whole)
    )

    assert found == pytest.approx(expected, rel=0.02, abs=1e-4 * expected.max())


@pytest.mark.parametrize("sd_m", [0, 10, 200])
def test_a_track_in_short_off_route_strips_is_that_track_on_a_link(sd_m):
    targets = [{"at": (600, 0), "diameter_m": 10}, {"shape": box(-1500, -2000, -700, 3000), "depth_m": 5}]
    whole = Case(targets, [flow(offset_mean_m=0, offset_sd_m=sd_m)])

    pieces = cut(whole, np.linspace(-6000, 6000, 401), is_off_route=True)

    assert pieces.rammed() == pytest.approx(whole.rammed(), rel=0.02)
    assert pieces.drifted() == pytest.approx(whole.drifted(), rel=0.02)


def test_drift_onto_a_shoal_has_the_wind_of_the_station_nearest_to_each_failure():
    case = Case([{"shape": LineString([(3000, -20_000), (3000, 20_000)]), "depth_m": 0}])
    onshore = westerlies()[0] | {"direction_from_deg": 270, "probability": 1}
    south = onshore | {"station_no": 1} | case.sea.at(0, -10_000)
    north = onshore | {"station_no": 2, "direction_from_deg": 90} | case.sea.at(0, 16_000)
    case = replace(case, drift={"repair": "none", "anchor": "none", "speed_kn": 2})

    found = case.totals(drift_contacts(**case.drift_arguments() | {"rose": table([south, north])}))

    assert found[0, 0] == pytest.approx(9000 / 12_000, rel=0.005)


def test_opposed_streams_with_mirrored_gaps_share_a_strip():
    case = Case(TARGETS[:1], [flow(), flow(offset_mean_m=-300) | Sea().ends((0, 6000), (0, -6000))])
    arguments = case.drift_arguments()
    arguments["streams"]["gaps_m"] = np.array([[-526.0, 1526], [-1526, 526]])

    (sources,) = DriftStudy.of(DriftInputs(**arguments)).scene.kept_clear

    assert len(sources.strips) == 1
    one_way = replace(case, flows=[flow()], gaps_m=[(-526.0, 1526.0)]).drifted()
    assert case.totals(drift_contacts(**arguments)) == pytest.approx(2 * one_way, rel=1e-4)
