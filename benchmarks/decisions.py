"""Time a study with ten variants against its base run, and the placing of three tugs among 200 stations.

    python benchmarks/decisions.py STUDY

The study needs a farm, links and wind. It is left as it is. Run any study first, so that the kernels are compiled.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import tomli_w

import searoom
from searoom.flows.study.loader import study_file


def timed(label: str, *arguments: str | Path) -> tuple[float, float]:
    """Wall and CPU seconds of one command."""
    started_s, before = time.perf_counter(), os.times()
    subprocess.run([sys.executable, "-m", "searoom", *map(str, arguments)], check=True, capture_output=True)
    wall_s, after = time.perf_counter() - started_s, os.times()
    cpu_s = after.children_user + after.children_system - before.children_user - before.children_system
    print(f"{label:<34}{wall_s:7.1f} s {cpu_s:7.1f} CPU s", flush=True)
    return wall_s, cpu_s


def with_full_paths(entry: Any, folder: Path) -> Any:
    if isinstance(entry, list):
        return [with_full_paths(one, folder) for one in entry]
    return entry | {"path": str(folder / entry["path"])} if isinstance(entry, dict) else str(folder / entry)


def ten_variants(folder: Path, objects: pd.DataFrame) -> list[dict[str, Any]]:
    """One of each kind. Seven of them need the drift model again."""
    (farm, *_), (link, *_), (ship_type, *_) = (
        searoom.sql(folder, f"select {column} from {mart} group by 1 order by sum({amount}) desc")[column]
        for column, mart, amount in (
            ("wind_farm_id", "wind_farm_risk", "frequency_per_year"),
            ("link_id", "links", "ships_per_year"),
            ("ship_type", "link_traffic", "ships_per_year"),
        )
    )
    own = objects[objects["wind_farm_id"] == farm]
    west = float(own["lon"].min()) - 0.02
    line = [[west, float(own["lat"].min())], [west, float(own["lat"].max())]]
    tug = {"lon": [west], "lat": [own["lat"].mean()], "speed_kn": [14], "extra_time_h": [0.5]}
    pd.DataFrame(tug).to_csv(folder / "standby.csv", index=False)
    changes = {
        "more traffic": {"traffic_factor": 1.3},
        "more of one type": {"traffic_factor": {"ship_type": {ship_type: 1.5}}},
        "more on one link": {"traffic_factor": {"link": {link: 1.5}}},
        "one farm less": {"without_farms": [farm]},
        "link moved": {"move_links": {link: {"starboard_m": 1000}}},
        "barrier": {"barriers": [{"line": line, "stop_share": 0.8}]},
        "another tug": {"inputs": {"tugs": "standby.csv"}},
        "other repair": {"drift": {"repair": "exponential"}},
        "fewer errors": {"ram": {"errors_per_nm": 5e-5}},
        "other causation": {"collision": {"causation": 1.3e-4}},
    }
    return [{"name": name, **change} for name, change in changes.items()]


def write_stations(path: Path, objects: pd.DataFrame) -> None:
    lon, lat = np.meshgrid(
        np.linspace(objects["lon"].min() - 0.05, objects["lon"].max() + 0.05, 10),
        np.linspace(objects["lat"].min() - 0.03, objects["lat"].max() + 0.03, 20),
    )
    pd.DataFrame({"lon": lon.ravel(), "lat": lat.ravel()}).to_csv(path, index=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", type=study_file)
    original = parser.parse_args().study
    study = tomllib.loads(original.read_text(encoding="utf-8")) | {"variants": []}
    study["inputs"] = {name: with_full_paths(entry, original.parent) for name, entry in study["inputs"].items()}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
        base = timed("Base run", "run", folder)
        objects = searoom.sql(folder, "select distinct wind_farm_id, lon, lat from object_risk")
        variants = ten_variants(folder, objects)
        write_stations(folder / "stations.csv", objects)
        timed("Three tugs among 200 stations", "tugs", folder, "--count", "3", "--stations", folder / "stations.csv")
        (folder / "study.toml").write_text(tomli_w.dumps(study | {"variants": variants}), encoding="utf-8")
        varied = timed("With ten variants", "run", folder, "--out", folder / "varied")
    print(f"{'Times the base run':<34}{varied[0] / base[0]:7.1f}   {varied[1] / base[1]:7.1f}")


if __name__ == "__main__":
    main()
