"""The speed of trajectories through `searoom run`, and of OpenDrift where it is installed. The studies are made up.

Usage: python benchmarks/trajectories.py [throughput] [map] [replay] [opendrift]. The default is all four.
"""

import importlib.util
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import shapely
from measure import Cost, measure

from searoom.udfs.geo.geodesy import Plane

PLANE = Plane(3.7, 52.6)
FARM = shapely.Polygon(np.array([(-6, -9), (2, -8), (7, 3), (4, 9), (-3, 7), (-7, -1)]) * 1000)


def write_study(folder: Path, *, years: float, starts_km: list[tuple[float, float]], **settings: int) -> None:
    """One farm in a changeable westerly climate. With no `starts_km`, all the sea round it is a fairway."""
    random, hours = np.random.default_rng(1), int(years * 8766)
    slow = [np.convolve(random.normal(size=hours + 23), np.ones(24), "valid") / 24**0.5 for _ in range(3)]
    east_m_s, north_m_s = 2.5 + 6 * slow[0], 1.5 + 6 * slow[1]
    hs_m = (0.3 + 0.012 * (east_m_s**2 + north_m_s**2)) * np.exp(0.25 * slow[2])
    times, flow_m_s = pd.date_range("2019-01-01", periods=hours, freq="h"), np.cos(2 * np.pi * np.arange(hours) / 12.42)
    station = {"time": times, "lon": 3.7, "lat": 52.6}
    tables = {
        "hindcast": {**station, "u10": east_m_s, "v10": north_m_s, "hs_m": hs_m, "tm02_s": 2.5 + 2.2 * hs_m**0.5},
        "currents": {**station, "u_east_m_s": 0.3 * flow_m_s, "v_north_m_s": 0.02 + 0.7 * flow_m_s},
        "drift_ships": {"ship_id": ["container"], "length_m": 200, "beam_m": 30, "draught_m": 10, "height_m": 25},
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


def opendrift(_: Path) -> None:
    if importlib.util.find_spec("opendrift") is None:
        print("OpenDrift is not installed.")
        return
    count, model = 50_000, importlib.import_module("opendrift.models.shipdrift").ShipDrift(loglevel=50)
    sea = {"x_wind": 12, "y_wind": 5, "x_sea_water_velocity": 0.2, "y_sea_water_velocity": 0.4, "land_binary_mask": 0}
    for name, value in {**sea, "sea_surface_wave_significant_height": 2.5}.items():
        model.set_config(f"environment:constant:{name}", value)
    model.seed_elements(
        lon=3.7, lat=52.6, number=count, time=datetime(2022, 1, 1), length=200, beam=30, height=25, draft=10
    )
    start_s = time.process_time()
    model.run(steps=8, time_step=3600)
    print(f"OpenDrift: {count / (time.process_time() - start_s):,.0f} trajectories per CPU second")


if __name__ == "__main__":
    parts = {"throughput": throughput, "map": whole_map, "replay": replay, "opendrift": opendrift}
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or parts:
            parts[part](Path(scratch) / part)
