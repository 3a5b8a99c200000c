"""The speed of trajectories through `searoom run`, beside that of OpenDrift. The studies are made up.

python benchmarks/trajectories.py [stations] [throughput] [map] [replay] [--opendrift PYTHON] [--beside PYTHON]

The default is all four. `stations` leaves every setting at its default. --opendrift names a Python that has OpenDrift,
and --beside one that has another Searoom. Each takes turns with this one on `stations`.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import shapely
from measure import Cost, Turns, measure

from searoom.udfs.geo.geodesy import Plane

PLANE = Plane(3.7, 52.6)
FARM = shapely.Polygon(np.array([(-6, -9), (2, -8), (7, 3), (4, 9), (-3, 7), (-7, -1)]) * 1000)
STATIONS_KM = list(product(range(-40, 41, 20), repeat=2))
SHIPS = {
    "ship_id": ["container", "tanker", "coaster"],
    "length_m": [200, 150, 100],
    "beam_m": [30, 24, 16],
    "draught_m": [10, 8, 5.5],
    "height_m": [25, 16, 12],
}


def currents(times: pd.DatetimeIndex, places_km: list[tuple[int, ...]]) -> pd.DataFrame:
    """A tide that runs north along a coast in the east, and is stronger there."""
    stations = []
    for x_km, y_km in places_km:
        flow_m_s = (1 + x_km / 150) * np.cos(2 * np.pi * (np.arange(len(times)) / 12.42 - y_km / 500))
        lon, lat = map(float, PLANE.to_lon_lat(x_km * 1000, y_km * 1000))
        flow = {"u_east_m_s": 0.3 * flow_m_s, "v_north_m_s": 0.02 + 0.7 * flow_m_s}
        stations.append(pd.DataFrame({"time": times, "lon": lon, "lat": lat, **flow}))
    return pd.concat(stations)


def write_study(
    folder: Path, *, years: float, starts_km: list[tuple[float, float]], is_wide: bool = False, **settings: int
) -> None:
    """One farm in a changeable westerly climate. With no `starts_km`, all the sea round it is a fairway.

    A wide study has 25 current stations of 40 days, and three ships, as a study with traffic does.
    """
    random, hours = np.random.default_rng(1), int(years * 8766)
    slow = [np.convolve(random.normal(size=hours + 23), np.ones(24), "valid") / 24**0.5 for _ in range(3)]
    east_m_s, north_m_s = 2.5 + 6 * slow[0], 1.5 + 6 * slow[1]
    hs_m = (0.3 + 0.012 * (east_m_s**2 + north_m_s**2)) * np.exp(0.25 * slow[2])
    times = pd.date_range("2019-01-01", periods=hours, freq="h")
    station = {"time": times, "lon": 3.7, "lat": 52.6}
    tables = {
        "hindcast": {**station, "u10": east_m_s, "v10": north_m_s, "hs_m": hs_m, "tm02_s": 2.5 + 2.2 * hs_m**0.5},
        "currents": currents(times[: 40 * 24], STATIONS_KM) if is_wide else currents(times, [(0, 0)]),
        "drift_ships": {name: values[: None if is_wide else 1] for name, values in SHIPS.items()},
    }
    shapes = {"wind_farms": FARM}
    if starts_km:
        lon, lat = PLANE.to_lon_lat(*np.transpose(starts_km) * 1000)
        tables["start_points"] = {"start_id": np.arange(len(lon)), "lon": lon, "lat": lat}
    else:
        shapes["fairways"] = FARM.buffer(26_000)
    folder.mkdir(parents=True)
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    for name, shape in shapes.items():
        outline = shapely.to_geojson(PLANE.unproject(shape))
        feature = f'{{"type": "Feature", "properties": {{"wind_farm_id": "farm"}}, "geometry": {outline}}}'
        (folder / f"{name}.geojson").write_text(f'{{"type": "FeatureCollection", "features": [{feature}]}}')
    lines = ['name = "Trajectories"', "made_up = true", "[inputs]", *(f'{name} = "{name}.csv"' for name in tables)]
    lines += [*(f'{name} = "{name}.geojson"' for name in shapes), "[trajectory]"]
    (folder / "study.toml").write_text("\n".join(lines + [f"{key} = {value}" for key, value in settings.items()]))


def run(folder: Path) -> tuple[Cost, int, int]:
    """The cost, the trajectories that the map stands for, and those that were followed and not skipped."""
    cost = measure("run", folder)
    with duckdb.connect(folder / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        efforts = "select trajectory_count, followed_count from intermediate.int_trajectory__simulations"
        ((total, followed),) = warehouse.sql(efforts).fetchall()
    return cost, total, followed


def model_time(cost: Cost, model: str) -> str:
    return next(line.strip() for line in cost.output.splitlines() if line.endswith(f" s int_trajectory__{model}"))


def stations(folder: Path, opendrift: str | None, turns: Turns) -> None:
    write_study(folder, years=1, starts_km=[], is_wide=True)
    rates, opendrift_rates = [], []

    def one_round(python: str) -> dict[str, Cost]:
        shutil.rmtree(folder / "output", ignore_errors=True)
        if python != sys.executable:
            return {"25 current stations": measure("run", folder, python=python)}
        cost, total, followed = run(folder)
        rates.append(followed / cost.cpu_seconds)
        print(f"25 current stations, the whole run: {cost}; {model_time(cost, 'threat_call')}")
        print(f"  Of {total / 1e6:.0f} M trajectories, {followed / 1e6:.0f} M were in reach and were followed")
        if opendrift:
            script = Path(__file__).with_name("opendrift_rate.py")
            opendrift_rates.append(float(subprocess.check_output([opendrift, script, folder / "currents.csv"])))
        return {"25 current stations": cost}

    turns.compare(one_round, warms_up=True)
    rate = statistics.median(rates[-turns.rounds :])
    print(f"{rate / 1e6:.2f} M trajectories followed per CPU second of the whole run")
    if opendrift:
        theirs = statistics.median(opendrift_rates[-turns.rounds :])
        print(f"{rate / theirs:,.0f} times OpenDrift, which follows {theirs:,.0f} per CPU second")


def throughput(folder: Path) -> None:
    ring_km = [(12 * np.sin(turn), 14 * np.cos(turn)) for turn in np.arange(24) * np.pi / 12]
    write_study(folder, years=1, starts_km=ring_km, count=200_000, step_s=3600, replay_points=0)
    cost, total, followed = run(folder)
    print(f"Eight one-hour steps, the whole run: {cost}; {model_time(cost, 'threat_call')}")
    print(f"  {followed / cost.cpu_seconds / 1e6:.1f} M trajectories followed per CPU second of the whole run")
    print(f"  {total / cost.cpu_seconds / 1e6:.1f} M with those that were skipped as out of reach")


def whole_map(folder: Path) -> None:
    write_study(folder, years=5, starts_km=[], step_s=3600)
    cost, total, _ = run(folder)
    print(f"Eppenga's map, {total / 1e6:.0f} M trajectories: {cost}; {model_time(cost, 'threat_call')}")


def replay(folder: Path) -> None:
    write_study(folder, years=5, starts_km=[(-12, -3)], replay_every_h=1, replay_count=300, step_s=3600)
    cost, _, _ = run(folder)
    print(f"Five years of hourly replay, 300 trajectories each: {cost}; {model_time(cost, 'replay_call')}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--opendrift", metavar="PYTHON")
    given, turns = Turns.parse(parser)
    parts = {
        "stations": lambda folder: stations(folder, given.opendrift, turns),
        "throughput": throughput,
        "map": whole_map,
        "replay": replay,
    }
    with tempfile.TemporaryDirectory() as scratch:
        for part in given.parts or parts:
            parts[part](Path(scratch) / part)


if __name__ == "__main__":
    main()
