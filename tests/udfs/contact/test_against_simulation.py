import numpy as np
import pytest
from shapely import LineString, box

from support.contact_case import Case, flow, tide_starts

SMALL = flow(length_m=70, beam_m=12, draught_m=4, wind_area_m2=500, air_draught_m=18, size_class=3, offset_mean_m=-200)
FARM = [{"at": (1800 + 500 * column, 450 * row), "diameter_m": 60} for column in range(3) for row in range(2)]
PLATFORM = {"at": (900, 1000), "diameter_m": 500}
BANK = {"shape": LineString([(2500, -9000), (2200, 0), (3500, 14000)]), "depth_m": 6}
TUG = {"at": (9000, 9000), "speed_kn": 14, "extra_time_h": 0.5, "max_size_class": 4}

CASES = {
    "a rectangle in the lane and a mast past its end": Case(
        [{"at": (500, 0), "length_m": 260, "width_m": 60, "heading_deg": 70}, {"at": (400, 7000), "diameter_m": 40}]
    ),
    "a long rectangle end-on and close": Case(
        [{"at": (400, 0), "length_m": 330, "width_m": 60, "heading_deg": 90}], [flow(offset_mean_m=0, offset_sd_m=30)]
    ),
    "a farm that shields itself": Case(FARM, [flow(), SMALL]),
    "a uniform lane": Case([PLATFORM], [flow(is_uniform=True), SMALL]),
    "a lane with no spread": Case([PLATFORM], [flow(offset_sd_m=0, offset_mean_m=0)]),
    "the passing distance": Case([PLATFORM], [flow(), SMALL], gaps_m=[(-276.0, 2076.0)]),
    "tide and tug": Case(
        [{"at": (4000, 3000), "diameter_m": 900}], [flow(), SMALL], currents=tide_starts(), tugs=[TUG]
    ),
    "a narrow sector": Case(
        FARM,
        rose=[
            {"direction_from_deg": 255, "sector_width_deg": 2, "beaufort": 9, "probability": 1}
            | {"wind_speed_m_s": 22.6, "hs_m": 7, "tp_s": 12.44}
        ],
    ),
    "a shoal between two objects": Case(
        [BANK, {"at": (1500, 3000), "diameter_m": 400}, {"at": (3600, 4000), "diameter_m": 600}],
        [flow(), SMALL],
        currents=tide_starts(),
        tugs=[TUG | {"max_size_class": 8}],
    ),
    "a stranding line across the link": Case([{"shape": LineString([(-4000, 0), (5000, 3000)]), "depth_m": 2}]),
    "nested shoals": Case(
        [{"shape": box(2200, -3000, 6000, 9000), "depth_m": 8}, {"shape": box(2700, -1000, 4000, 8000), "depth_m": 3}],
        [flow(), SMALL],
    ),
    "a span that stops only the higher ship": Case(
        [
            {"shape": LineString([(-500, 2000), (3000, 2500)]), "clearance_m": 25},
            {"at": (800, 3500), "diameter_m": 300},
        ],
        [flow(), SMALL],
    ),
    "a barrier": Case(
        [{"at": (2400, 0), "diameter_m": 400}, BANK | {"shape": LineString([(3000, -9000), (3000, 9000)])}],
        barriers=[(LineString([(1900, -2500), (1900, 500)]), 0.7)],
    ),
}


@pytest.mark.parametrize("hazard", ["drift", "ram"])
@pytest.mark.parametrize("name", CASES)
def test_frequencies_are_those_of_simulated_ships(name, hazard):
    case = CASES[name]
    found = case.drifted() if hazard == "drift" else case.rammed()
    expected, error = case.simulate(hazard)
    # A shoal has no unshielded figure of its own.
    is_checked = np.array([[True] * len(case.targets), ["depth_m" not in target for target in case.targets]])

    assert error[0].sum() < 0.06 * expected[0].sum()
    assert (abs(found - expected) <= 3.5 * error + 0.015 * expected + 1e-7)[is_checked].all(), found / expected
