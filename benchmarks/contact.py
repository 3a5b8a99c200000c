"""Drift and ram for 1,000 turbines and 200 links of 40 flows each, with the full rose and tide.

Usage: python benchmarks/contact.py [DIR]. The study is made up. Every flow has its own hull and its own lane.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure

from searoom.udfs.geo.geodesy import Plane

PLANE = Plane(3.5, 54.0)
TYPES = ("container", "bulk", "product_tanker", "general_cargo", "roro")


def objects() -> pd.DataFrame:
    """Ten farms of ten by ten, each in a mesh of the network."""
    farm, row, column = np.indices((10, 10, 10)).reshape(3, -1)
    east_m = (2 * (farm % 4) - 3) * 15_000 + (column - 4.5) * 1000
    north_m = (3 * (farm // 4) - 3) * 15_000 + (row - 4.5) * 1000
    lon, lat = PLANE.to_lon_lat(east_m, north_m)
    return pd.DataFrame({"wind_farm_id": [f"farm {one}" for one in farm], "lon": lon, "lat": lat, "diameter_m": 8})


def links(random: np.random.Generator) -> pd.DataFrame:
    """A net of 15 km meshes over 150 by 150 km."""
    nodes_m = 15_000 * (np.indices((11, 11)).transpose(1, 2, 0) - 5.5) + random.uniform(-800, 800, (11, 11, 2))
    start_m = np.concatenate([nodes_m[:10, :10].reshape(-1, 2)] * 2)
    end_m = np.concatenate([nodes_m[1:, :10].reshape(-1, 2), nodes_m[:10, 1:].reshape(-1, 2)])
    ends = np.column_stack([*PLANE.to_lon_lat(*start_m.T), *PLANE.to_lon_lat(*end_m.T)])
    return pd.DataFrame(ends, columns=["from_lon", "from_lat", "to_lon", "to_lat"]).rename_axis("link_id").reset_index()


def traffic(random: np.random.Generator) -> pd.DataFrame:
    levels = {"link_id": range(200), "direction": ("forward", "reverse"), "ship_type": TYPES, "size_class": range(3, 7)}
    flows = pd.MultiIndex.from_product(levels.values(), names=list(levels)).to_frame(index=False)
    return flows.assign(
        ships_per_year=random.uniform(20, 300, len(flows)),
        speed_kn=random.uniform(9, 19, len(flows)),
        offset_mean_m=random.uniform(200, 900, len(flows)),
        offset_sd_m=random.uniform(200, 700, len(flows)),
        length_m=(flows.size_class * 55 - 95) * random.uniform(0.85, 1.15, len(flows)),
    )


def wind_rose() -> pd.DataFrame:
    sector, force = np.indices((12, 12)).reshape(2, -1)
    weight = (1.4 + np.cos(np.radians(30 * sector - 240))) * np.exp(-((force - 4.3) ** 2) / 7)
    return pd.DataFrame({"direction_from_deg": 30 * sector, "beaufort": force, "probability": weight / weight.sum()})


def tide() -> pd.DataFrame:
    step = np.tile(np.arange(13), 2)
    along_m_s = np.repeat([1.0, 0.6], 13) * np.cos(2 * np.pi * step / 13)
    columns = {"tide": np.repeat(["spring", "neap"], 13), "step": step + 1}
    return pd.DataFrame({**columns, "u_east_m_s": 0.5 * along_m_s, "v_north_m_s": 0.87 * along_m_s})


def write_study(folder: Path) -> None:
    random = np.random.default_rng(1)
    tables = {"objects": objects(), "links": links(random), "traffic": traffic(random)}
    tables |= {"wind_rose": wind_rose(), "tide": tide()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        rows.to_csv(folder / f"{name}.csv", index=False)
    inputs = "".join(f'{name} = "{name}.csv"\n' for name in tables)
    (folder / "study.toml").write_text(f'name = "A thousand turbines"\nmade_up = true\n[inputs]\n{inputs}')


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        write_study(folder)
        cost = measure("run", folder, "--out", Path(scratch) / "output")
        print(f"The whole run, with collisions and the report: {cost}\n{cost.slowest_models(12)}")


if __name__ == "__main__":
    main()
