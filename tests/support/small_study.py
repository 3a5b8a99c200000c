"""Small made-up studies for tests of whole runs."""

import subprocess
import sys

import duckdb
import numpy as np
import pandas as pd

from support.contact_case import westerlies
from support.sea import Sea
from support.studies import write_study, write_table

FLOWS = [
    {"direction": "forward", "ship_type": "container", "size_class": 6, "speed_kn": 18, "offset_mean_m": 700},
    {"direction": "forward", "ship_type": "cargo", "size_class": 4, "speed_kn": 11, "offset_mean_m": 900},
    {"direction": "reverse", "ship_type": "tanker", "size_class": 5, "speed_kn": 13, "offset_mean_m": 500},
]
LINKS_M = {"main": ((0, -9000), (0, 9000)), "side": ((-7000, -5000), (7000, -3000))}
COARSE = {"contact": {"resolution": 0.25}}
"""For tests of a run, whose figures need only be there."""


def tables(sea=Sea(), links_m=LINKS_M, ships_per_year=4000):  # noqa: B008
    """Two links that cross, and a farm of six turbines beside a platform."""
    turbines = [
        {"object_id": f"T{column}{row}", "wind_farm_id": "Farm", "diameter_m": 8}
        | sea.at(2200 + 600 * column, 1000 + 700 * row)
        for column in range(2)
        for row in range(3)
    ]
    platform = {
        "object_id": "P",
        "length_m": 90,
        "width_m": 30,
        "heading_deg": 20 + sea.turn_deg,
        **sea.at(-3000, 4000),
    }
    return {
        "links": [{"link_id": name, **sea.ends(*ends)} for name, ends in links_m.items()],
        "traffic": [
            {"link_id": name, **flow, "ships_per_year": ships_per_year, "offset_sd_m": 450}
            for name in links_m
            for flow in FLOWS
        ],
        "objects": [*turbines, platform],
        "wind_rose": [
            row | {"direction_from_deg": (row["direction_from_deg"] + sea.turn_deg) % 360} for row in westerlies()
        ],
    }


def write_small_study(folder, ships_per_year=4000, **keys):
    return write_study(folder, tables(ships_per_year=ships_per_year), **COARSE | keys)


def change(study):
    """A new input that few models depend on, so that the next run is short."""
    write_table(study / "water_levels.csv", [{"time": "2024-01-01", "lon": 3.7, "lat": 52, "level_m": 0.5}])
    text = (study / "study.toml").read_text()
    (study / "study.toml").write_text(text.replace("[inputs]", '[inputs]\nwater_levels = "water_levels.csv"'))


def searoom_command(*arguments, **options):
    command = [sys.executable, "-m", "searoom", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def marts_of(output):
    """Every mart as a sorted frame, but for those that are about the run itself."""
    with duckdb.connect(output / "warehouse.duckdb", read_only=True) as warehouse:
        names = warehouse.sql("select table_name from duckdb_tables() where schema_name = 'marts'").fetchall()
        frames = {name: warehouse.sql(f"from marts.{name}").to_arrow_table().to_pandas() for (name,) in names}
    return {name: _sorted(frame) for name, frame in frames.items() if name not in ("run_info", "risk_history")}


def _sorted(frame):
    numbers = frame.select_dtypes(np.floating)
    keys = pd.concat(
        [frame.drop(columns=numbers.columns).map(repr), numbers.clip(-1e38, 1e38).astype(np.float32)], axis=1
    )
    return frame.loc[keys.sort_values(list(keys.columns)).index].reset_index(drop=True)
