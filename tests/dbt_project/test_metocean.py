"""The models of wind, waves and current, on one made-up study with a variant for each case."""

import numpy as np
import pandas as pd
import pytest

from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow


def record(hours, lon=3.0, lat=52.0, **columns):
    times = pd.Timestamp("2024-01-01") + pd.to_timedelta(np.array(hours, float), unit="h")
    return pd.DataFrame({"time": times, "lon": lon, "lat": lat, **columns})


def wind(hours, speed=9.0, from_deg=270.0, **columns):
    return record(hours, wind_speed_m_s=speed, wind_from_deg=from_deg, **columns)


MONTH = np.arange(720.0)
CASES = {
    "edges": {"hindcast": [wind(range(6), [8, 8, 8, 7.99, 40, 0.2], [345, 360, 15, 14.9, 90, 0])]},
    "uneven": {"hindcast": [wind([0, 0.5, 1, 25, 26], from_deg=[0, 0, 90, 180, 180])]},
    "vane": {"hindcast": [wind(range(12), from_deg=[90] + [None] * 10 + [180])]},
    "joined": {
        "hindcast": [
            wind(range(12)),
            wind(range(6, 14), speed=20, lon=3.001),
            record([0, 3, 9, 12], lon=3.1, hs_m=[1, 4, 2, 2], tp_s=[10, None, 10, 10]),
            record([0, 3], lon=4.0, hs_m=9),
        ]
    },
    "two": {
        "hindcast": [pd.concat([wind([0, 1], from_deg=[1, 359], hs_m=1), wind([0, 1], 3, lon=-179.9, hs_m=0)])],
        "currents": [
            record(MONTH, u_east_m_s=0.1 + np.cos(2 * np.pi * MONTH / 12.4206), v_north_m_s=0),
            record(MONTH, lon=3.5, u_east_m_s=0.2 + 0.1 * np.cos(2 * np.pi * MONTH / 120), v_north_m_s=0),
            record(range(5), lon=4.0, u_east_m_s=0.3, v_north_m_s=0),
        ],
    },
    "given": {
        "wind_rose": [[{"direction_from_deg": angle, "beaufort": 6, "probability": 0.5} for angle in (240, 270)]],
        "tide": [
            [
                {"tide": name, "step": step, "u_east_m_s": step * size, "v_north_m_s": 0}
                for name, size in (("spring", 0.1), ("neap", 0.05))
                for step in range(1, 14)
            ]
        ],
        "currents": [record(range(5), u_east_m_s=0.3, v_north_m_s=0)],
    },
}


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("metocean")
    variants = [
        {
            "name": name,
            "inputs": {
                kind: [write_table(folder / f"{name}_{kind}_{at}.csv", table) for at, table in enumerate(tables)]
                for kind, tables in inputs.items()
            },
        }
        for name, inputs in CASES.items()
    ]
    write_study(folder, {"start_points": [{"start_id": "a", "lon": 3, "lat": 53}]}, variants=variants)
    models = ("scenarios", "current_starts", "mean_tide", "warnings", "record_warnings")
    with build_models(folder, "wind_rose", *(f"int_metocean__{model}" for model in models)) as warehouse:

        def select(columns, model, weather_variant, where="true"):
            key = "variant" if model == "warnings" else "weather_variant"
            table = f"intermediate.int_metocean__{model}"
            if model == "warnings":
                table = f"(from {table} union all from intermediate.int_metocean__record_warnings)"
            query = f"select {columns} from {table} where {key} = '{weather_variant}' and {where} order by all"
            return [row[0] if len(row) == 1 else row for row in warehouse.sql(query).fetchall()]

        yield select


def test_a_bin_holds_its_lower_edge_and_force_12_counts_as_11(rows):
    found = rows("direction_from_deg, beaufort, round(probability * 6, 9)", "wind_rose", "edges", "beaufort > 0")
    assert found == [(0, 4, 1), (0, 5, 2), (30, 5, 1), (90, 11, 1)]


def test_calms_are_spread_over_the_sectors(rows):
    assert rows("probability", "wind_rose", "edges", "beaufort = 0") == pytest.approx([1 / 72] * 12)


def test_a_sample_counts_until_the_next_for_at_most_six_hours(rows):
    assert rows("direction_from_deg, round(probability * 9, 9)", "wind_rose", "uneven") == [(0, 1), (90, 6), (180, 2)]


def test_a_direction_is_not_carried_through_a_long_gap(rows):
    assert rows("hour(time)", "weather", "vane") == [0, 1, 2, 3, 4, 5, 6, 11]
    assert "4 samples" in rows("message", "warnings", "vane", "code = 'no_wind_direction'")[0]


def test_without_waves_the_beaufort_table_holds_and_the_run_says_so(rows):
    assert rows("distinct hs_m, tp_s", "wind_rose", "uneven") == [(2, 6.21)]
    assert rows("code", "warnings", "uneven") == ["far_station", "no_current", "no_waves", "short_record"]


def test_overlapping_files_of_one_station_count_once_and_the_first_listed_wins(rows):
    assert rows("station_id, wind_speed_m_s", "weather", "joined") == [
        ("52.0000N 3.0000E", speed) for speed in [9] * 12 + [20] * 2
    ]


def test_waves_come_from_the_nearest_station_and_their_gaps_stay_gaps(rows):
    found = rows("hour(time), hs_m, round(tm02_s, 6), wave_from_deg", "weather", "joined", "hour(time) in (2, 3, 6, 9)")
    assert found == [(2, 1, 7.1, 270), (3, 4, 8, 270), (6, None, None, None), (9, 2, 7.1, 270)]
    assert rows("hs_m, round(probability * 11, 9)", "scenarios", "joined") == [(1, 3), (2, 2), (2, 3), (4, 3)]


def test_each_station_has_its_own_scenarios_and_no_waves_are_not_missing_waves(rows):
    assert rows("lon, round(wind_from_deg), hs_m, probability", "scenarios", "two") == [
        (-179.9, 270, 0, 1),
        (3, 1, 1, 0.5),
        (3, 359, 1, 0.5),
    ]


def test_each_current_station_has_its_own_regime(rows):
    assert rows("lon, regime", "stations", "two", "kind = 'current'") == [
        (3, "tidal"),
        (3.5, "hardly_tidal"),
        (4, "not_fitted"),
    ]
    assert rows("lon, round(u_east_m_s, 1)", "mean_tide", "two", "step = 1") == [(3, 1.1), (3.5, 0.2), (4, 0.3)]
    assert rows("lon, step", "current_starts", "two", "start_no = 1 and step in (13, 25)") == [
        (3, 13), (3.5, 13), (3.5, 25), (4, 13), (4, 25),
    ]  # fmt: skip


def test_a_given_tide_goes_before_the_record_and_each_start_is_a_rotation(rows):
    assert rows("distinct station_id, start_no", "current_starts", "given") == [("given", n) for n in range(1, 27)]
    found = rows("step, round(u_east_m_s, 9)", "current_starts", "given", "start_no = 26 and step <= 2")
    assert found == [(1, 0.65), (2, 0.05)]


def test_a_given_rose_may_leave_out_sectors_and_serves_as_scenarios(rows):
    assert rows("distinct sector_width_deg", "wind_rose", "given") == [30]
    assert rows("wind_from_deg, probability, hs_m", "scenarios", "given") == [(240, 0.5, 3), (270, 0.5, 3)]
    assert "no_waves" in rows("code", "warnings", "given")
