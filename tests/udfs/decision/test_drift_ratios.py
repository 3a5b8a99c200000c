"""Objects at the edge of the ships' reach do not blow up a farm's ratio.

Ships drift east for 7408 m, or 9260 m when faster. An object wholly in reach is hit as often wherever it stands.
At the usual speed only a very faint stream reaches the edge.
"""

import numpy as np
import pytest

from searoom.udfs.decision.drift_ratios import drift_ratios
from searoom.udfs.decision.factors import DRIFT_PARAMETERS, RATES
from support.contact_case import Case, flow, table, westerlies
from support.sea import Sea

NEAR_M, EDGE_M, BEYOND_M = 2000, 7700, 20_000
FAINT = flow(offset_mean_m=0, offset_sd_m=50, object_weight=1e-6, link_no=2, **Sea().ends((1000, -6000), (1000, 6000)))


def faster_ratio(distances_m, shares, sampling_weights, sampled_objects):
    """`shares` are what the full run found, as shares of the frequency of an object in reach."""
    places_m = [(NEAR_M, -2000), *zip(distances_m, (-2000, 2000), strict=False)]
    in_reach, case = (
        Case(
            [{"at": at, "diameter_m": 100} for at in chosen],
            [flow(offset_mean_m=0, offset_sd_m=50), FAINT],
            rose=[westerlies()[0] | {"direction_from_deg": 270, "probability": 1}],
            currents=np.zeros((1, 13, 2)),
            drift={"repair": "none", "anchor": "none", "speed_kn": 2, "max_hours": 2},
        )
        for chosen in (places_m[:1], places_m[1:])
    )
    threats = {
        "target_no": np.arange(len(shares)),
        "group_no": np.ones(len(shares), int),
        "frequency_per_year": in_reach.drifted()[0, 0] * np.array(shares),
        "sampling_weight": np.array(sampling_weights, float),
    }
    factors = table(
        [
            {"parameter": name, "p95_factor": 1.25 if name == "drift_speed" else 1}
            for name in (*RATES, *DRIFT_PARAMETERS)
        ],
        distribution="lognormal",
        p05_factor=1.0,
    )
    found = drift_ratios(threats=threats, factors=factors, sampled_objects=sampled_objects, **case.drift_arguments())
    (ratio,) = found["ratios"]["ratio"]
    return ratio


def test_a_second_object_coming_into_reach_doubles_the_risk():
    assert faster_ratio([NEAR_M, EDGE_M], [1, 0.01], [1, 1], 2) == pytest.approx(2, rel=0.05)


def test_a_shared_sample_that_misses_the_risk_is_drawn_again():
    assert faster_ratio([NEAR_M, BEYOND_M], [1, 1e-9], [1, 100], 1) == pytest.approx(1, rel=0.05)


def test_a_steep_rise_that_the_full_run_belies_is_held_to_the_fourth_power():
    assert faster_ratio([EDGE_M], [1], [1], 1) == pytest.approx(1.25**4)
