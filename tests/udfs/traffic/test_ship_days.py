"""Days of the lake, grouped by ship, against the same grouping done row by row in pandas."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from searoom import dbt_project
from searoom.flows.inputs.schemas import lake_schema
from searoom.flows.run import smallest_inputs
from searoom.udfs.traffic import cleaning, ship_days, spells, stretches, time_order
from searoom.udfs.traffic.draughts import voyage_draughts
from searoom.udfs.traffic.fixes import FILE, FIX_FIELDS, LAT, LINE, LON, TIME
from searoom.udfs.traffic.spells import STATUSES
from searoom.udfs.traffic.time_order import sort_by_time
from support.tracks import NO_AREA, clean_rows, lists_of

DAYS = pd.to_datetime(["2024-03-01", "2024-03-02"])
FILES = ["one", "other"]
RULES = {"max_gap_s": 1800.0, "max_speed_m_s": 25.7, "thin_s": 60.0}
ACROSS_180 = {"west": 179.9, "south": -1.0, "span_deg": 0.15, "north": 0.07}
HOUR = pd.Timedelta(hours=1)


def made_up_reports(seed, count=3000):
    draw = np.random.default_rng(seed)
    ship, seconds = draw.integers(9, size=count), draw.integers(-9000, 9000, count) + draw.choice([0, 0.25], count)
    lon = (179.98 + seconds * 1e-5 * (ship % 3) + 180) % 360 - 180
    is_static = (draw.random(count) < 0.1) | (ship == 8)

    def sometimes(*values):
        return pd.Series(draw.choice(np.array([*values, None]), count)).where(ship != 1, None)

    return pd.DataFrame({
        "file_id": draw.choice(FILES, count), "line": np.arange(count), "mmsi": [f"{90 + 3 * at}" for at in ship],
        "time": DAYS[1] + pd.to_timedelta(seconds, "s"), "lon": np.where(is_static, np.nan, lon),
        "lat": np.where(is_static, np.nan, ship / 100 + 3e-4), "speed_kn": 2.0 * (ship % 3), "course_deg": None,
        "heading_deg": sometimes(0.0), "status": np.array([None, "under_way", *STATUSES] * 2)[ship],
        "ship_type": sometimes("tanker", "cargo"), "length_m": sometimes(100.0, 99.5), "beam_m": sometimes(20.0),
        "draught_m": sometimes(5.0) + (ship % 2) * (seconds > 600), "gross_tonnage": None,
        "message_type": sometimes(1.0, 18.0, 24.0, 27.0),
    })  # fmt: skip


def cleaned(folder, reports, surroundings=NO_AREA, part=0, parts=1):
    for name, own in reports.groupby("file_id"):
        pq.write_table(pa.Table.from_pandas(own, lake_schema("ais")), folder / f"{name}.parquet", row_group_size=400)
    hours = [
        [
            {"file_id": name, "file_no": number, "hour": day + at * HOUR}
            for number, name in enumerate(FILES, 1)
            for at in range(-1, 25)
        ]
        for day in DAYS
    ]
    lake = {"folder": str(folder), "part": part, "parts": parts}
    arguments = [lake] * 2, hours, [rules_of(day) for day in DAYS], [surroundings] * 2, [NO_AREA] * 2
    return ship_days.clean_days(*map(pa.array, arguments)).to_pylist()


def rules_of(day):
    return RULES | {"day_start_s": day.timestamp()}


def by_hand(reports, day):
    reports = reports[(reports.time >= day - HOUR) & (reports.time < day + 25 * HOUR)]
    reports = reports.assign(
        time_s=(reports.time - pd.Timestamp(0)).dt.total_seconds(),
        file_no=reports.file_id.map({"one": 1, "other": 2}),
        is_coarse=reports.message_type == 27,
        status_no=reports.status.map({"under_way": 0, "at_anchor": 1, "moored": 2, "aground": 3, "fishing": 4}),
    )
    for mmsi, own in reports.groupby("mmsi"):
        classes = own.message_type[own.message_type.notna() & ~own.is_coarse]
        draughts = own[own.draught_m.notna()].sort_values("time_s")[["time_s", "draught_m"]]
        draughts = draughts if draughts.draught_m.nunique() > 1 else draughts[:1]
        yield {
            "mmsi": mmsi,
            "class_b_share": (classes != 1).mean() if len(classes) else None,
            **{
                f"{name}_counts": sorted(own[name].value_counts().items()) or None
                for name in ("ship_type", "length_m", "beam_m", "gross_tonnage")
            },
            "draughts": voyage_draughts(lists_of(draughts.to_dict("records"), draughts.columns))[0].as_py(),
            **clean_rows(own[own.lon.notna()].astype({"heading_deg": float}), rules_of(day)),
        }


@pytest.mark.parametrize(("seed", "order"), [(1, "time"), (2, "line"), (3, "mmsi")])
def test_each_ship_gets_its_own_reports_of_each_day(tmp_path, monkeypatch, seed, order):
    monkeypatch.setattr(ship_days, "_REPORTS_A_JOB", 700)
    reports = made_up_reports(seed).sort_values(order)
    days = cleaned(tmp_path, reports)
    assert days == [list(by_hand(reports, day)) for day in DAYS]
    assert [len(ships) for ships in days] == [9, 9] and max(len(ship["draughts"]) for ship in days[1]) == 2


def test_positions_outside_the_surroundings_are_left_out_and_static_reports_are_not(tmp_path):
    reports = made_up_reports(4)
    near = reports[reports.lon.isna() | ((reports.lat <= 0.07) & ((reports.lon >= 179.9) | (reports.lon <= -179.95)))]
    assert len(near) < 0.9 * len(reports) and (near.lon < 0).any()
    assert cleaned(tmp_path, reports, ACROSS_180) == [list(by_hand(near, day)) for day in DAYS]


def test_the_parts_of_a_day_add_up_to_it(tmp_path):
    reports = made_up_reports(5)
    parts = [cleaned(tmp_path, reports, part=part, parts=3)[1] for part in range(3)]
    assert max(map(len, parts)) < 9
    ships = sorted((ship for part in parts for ship in part), key=lambda ship: ship["mmsi"])
    assert ships == cleaned(tmp_path, reports)[1]


def test_a_day_with_no_report_nearby_has_no_ship(tmp_path):
    assert cleaned(tmp_path, made_up_reports(6).dropna(subset="lon"), ACROSS_180 | {"west": 10.0}) == [[], []]


@pytest.mark.parametrize(("time_count", "disorder"), [(10**6, 0), (300, 0), (300, 3), (5, 0), (10**6, 999), (5, 999)])
def test_fixes_end_in_one_order_however_far_they_are_from_it(time_count, disorder):
    draw = np.random.default_rng(0)
    fixes = draw.integers(3, size=(len(FIX_FIELDS), 600)).astype(float)
    fixes[TIME], fixes[LINE] = np.sort(draw.integers(time_count, size=600)), draw.permutation(600)
    fixes = fixes.take(np.argsort(np.arange(600) + disorder * draw.random(600)), axis=1)
    expected = [
        sorted(own.tolist(), key=lambda fix: [fix[key] for key in (TIME, LON, LAT, FILE, LINE)])
        for own in np.split(fixes.T, [250])
    ]
    sort_by_time(np.array([0, 250, 250, 600]), fixes)
    assert fixes.T.tolist() == expected[0] + expected[1]


@pytest.mark.slow
def test_the_warm_up_compiles_these_very_kernels(tmp_path):
    assert smallest_inputs.tracks() > 0 and cleaned(tmp_path, made_up_reports(7))[1]
    kernels = stretches._choose, stretches._deal, stretches._note_runs, time_order._mend_order
    assert [len(kernel.signatures) for kernel in (*kernels, cleaning._clean_all, spells._find_all)] == [1] * 6


def test_sql_numbers_the_statuses_alike():
    macros = (Path(dbt_project.__path__[0]) / "macros" / "tracks.sql").read_text(encoding="utf-8")
    assert re.search(r"macro statuses\(\).*return\((.*)\)", macros)[1] == str(list(STATUSES))
