"""A made-up lane west of a row of turbines, in a steady west wind, with variants for the cases."""

import pandas as pd
import pytest

from support.drifting import position
from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow

MARTS = ("method_comparison", "trajectory_object_risk", "threat_map", "threat_by_farm", "threat_by_sector")
MARTS += ("object_risk", "threat_by_condition", "drift_replay", "drift_probability")


def ends(from_km, to_km):
    places = {"from": position(0, from_km), "to": position(0, to_km)}
    return {f"{end}_{axis}": value for end, place in places.items() for axis, value in place.items()}


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trajectories")
    flow = {"link_id": "lane", "direction": "forward", "ship_type": "bulk", "size_class": 5, "ships_per_year": 1000}
    flow |= {"speed_kn": 12, "offset_mean_m": 500, "offset_sd_m": 1000, "length_m": 200, "beam_m": 30, "draught_m": 10}
    wind = {**position(0, 0), "wind_speed_m_s": 15, "wind_from_deg": 270, "hs_m": 3, "tm02_s": 6.5}
    tables = {
        "links": [{"link_id": "lane", **ends(-12, 12)}],
        "traffic": [flow | {"wind_area_m2": 3000}],
        "objects": [
            {"object_id": f"T{n}", "wind_farm_id": "row", **position(3 + n / 2, 2 * n - 3), "diameter_m": 8}
            for n in range(4)
        ],
        "hindcast": [{"time": time, **wind} for time in pd.date_range("2024-01-01", periods=300, freq="h")],
    }
    tug = write_table(folder / "tug.csv", [{"tug_id": "t", **position(4, 15), "speed_kn": 12, "extra_time_h": 0.5}])
    half = write_table(folder / "half.csv", [{"hazard": "drift", "factor": 0.5}])
    parts = [{"link_id": str(to_km), **ends(from_km, to_km)} for from_km, to_km in ((12, 1), (1, -0.5), (-0.5, -12))]
    back = [tables["traffic"][0] | {"link_id": part["link_id"], "direction": "reverse"} for part in parts]
    cut = {"links": write_table(folder / "parts.csv", parts), "traffic": write_table(folder / "back.csv", back)}
    study = write_study(
        folder,
        tables,
        metocean={"sectors": 72},
        trajectory={
            "drift_model": "samson",
            "diffusivity_m2_s": 0,
            "contact_count": 200_000,
            "count": 4,
            "replay_points": 1,
        },
        variants=[
            {"name": "busier", "traffic_factor": 1.3},
            {"name": "half", "inputs": {"causation_factors": half}},
            {"name": "cut and reversed", "inputs": cut},
            {"name": "tug", "inputs": {"tugs": tug}},
            {"name": "too deep to anchor", "drift": {"anchor_max_depth_m": 20, "repair": "exponential"}},
        ],
    )
    with build_models(study, "object_risk", *MARTS) as connection:
        yield lambda query: connection.sql(query).fetchall()


def test_turbine_frequencies_agree_with_the_link_model(rows):
    pairs = rows("""
        select simulated.frequency_per_year, standard_error_per_year, samson.frequency_per_year
        from trajectory_object_risk as simulated inner join object_risk as samson using (variant, object_id)
        where hazard = 'drift' and variant != 'busier'
    """)
    assert len(pairs) == 20
    for simulated, error, samson in pairs:
        assert error < 0.05 * samson
        assert simulated == pytest.approx(samson, abs=4 * error)


def test_collide_agrees_where_nothing_is_shielded(rows):
    assert rows("select ratio_to_samson from method_comparison where (variant, method) = ('base', 'collide')") == [
        (pytest.approx(1, abs=0.1),)
    ]


def test_variants_reweigh_one_simulation(rows):
    base, busier, half, tug = (
        [
            value
            for (value,) in rows(
                f"select frequency_per_year from method_comparison where variant = '{name}' order by method, event"
            )
        ]
        for name in ("base", "busier", "half", "tug")
    )
    assert busier == pytest.approx([1.3 * value for value in base], rel=1e-9)
    assert half == pytest.approx([0.5 * value for value in base], rel=1e-9)
    assert all(0 < with_tug < without for with_tug, without in zip(tug, base, strict=True))
    for model in ("threat_call", "contact_call"):
        assert rows(f"select len(variants) from intermediate.int_trajectory__{model}") == [(6,)]


def test_a_link_that_is_cut_and_reversed_is_the_same_threat(rows):
    (whole, whole_error, whole_threat), (cut, cut_error, cut_threat) = rows("""
        select frequency_per_year, standard_error_per_year, p_allision
        from method_comparison inner join threat_by_farm using (variant, wind_farm_id)
        where variant in ('base', 'cut and reversed') and (method, event, hour) = ('trajectories', 'contact', 8)
    """)
    assert cut == pytest.approx(whole, abs=3 * (whole_error**2 + cut_error**2) ** 0.5)
    assert cut_threat == pytest.approx(whole_threat, rel=0.01)


def test_the_threat_adds_up_from_mart_to_mart(rows):
    marts = ("threat_map", "threat_by_farm", "threat_by_sector", "threat_by_condition")
    totals = [rows(f"select sum(p_allision) from {mart} where variant = 'base' and hour = 8")[0][0] for mart in marts]
    assert 0.15 < totals[0] < 0.35  # The row is abeam of a quarter of the lane.
    assert totals == pytest.approx([totals[0]] * 4)
    assert rows("select distinct wind_quadrant, tide_start from threat_by_condition") == [("NW", None)]


def test_a_replay_of_steady_weather_is_the_scenario(rows):
    assert rows("select max(abs(difference)), max(replay_probability), min(replayed_starts) from drift_replay") == [
        (pytest.approx(0), pytest.approx(1), 98)
    ]
