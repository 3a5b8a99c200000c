"""The stations that a plan may choose from: those of a file, or a grid at sea."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from searoom.flows.advice.last_run import LastRun
from searoom.flows.errors import InputError
from searoom.flows.readers.dispatch import read_source
from searoom.flows.readers.source import Source
from searoom.flows.study.options import InputOptions
from searoom.udfs.decision.open_water import Waters
from searoom.udfs.geo.geodesy import Plane

MAX_STATIONS = 3000
TUG_COLUMNS = ["tug_id", "lon", "lat", "speed_kn", "extra_time_h", "max_size_class", "max_size_class_off_route"]

_SHAPES = """
    select layer = 'coastline' as is_coast, geometry from marts.map_layers
    where layer = 'coastline' or (variant = $1 and layer in ('wind_farm', 'object'))
    union all
    select false, geometry from intermediate.int_structures__seabed where variant = $1 and depth_m < $2
"""


def chart_waters(finished: LastRun, variant: str, constants: Mapping[str, float]) -> tuple[Plane, Waters]:
    objects = finished.table(
        "select lon, lat from intermediate.int_structures__objects where variant = ? order by all", [variant]
    )
    plane = Plane.around(objects["lon"], objects["lat"])
    found = finished.table(_SHAPES, [variant, constants["min_depth_m"]])
    shapes, is_coast = plane.project(shapely.from_wkb(found["geometry"])), found["is_coast"]
    objects_m = np.column_stack(plane.to_xy(objects["lon"], objects["lat"]))
    return plane, Waters(objects_m, shapes[is_coast], shapes[~is_coast], constants["clearance_m"])


def grid_stations(plane: Plane, waters: Waters, spacing_m: float, notes: list[str]) -> pd.DataFrame:
    if waters.count_at(spacing_m) > MAX_STATIONS:
        raise InputError(
            f"A grid of {spacing_m / 1000:g} km has over {MAX_STATIONS:,} stations here. "
            f"Give --grid-km {waters.spacing_for(MAX_STATIONS) / 1000 + 0.1:g} or more."
        )
    lon, lat = plane.to_lon_lat(*waters.grid_m(spacing_m).T)
    if not len(lon):
        raise InputError(
            f"No place of a {spacing_m / 1000:g} km grid is open water. Give a smaller --grid-km, or --stations."
        )
    notes.append(f"Chosen among {len(lon)} stations on a {spacing_m / 1000:g} km grid around the objects.")
    if not len(waters.coast):
        notes.append("The study has no coastline, so check that the stations lie at sea.")
    names = [f"station {number}" for number in range(1, len(lon) + 1)]
    return pd.DataFrame({"tug_id": names, "lon": lon.round(5), "lat": lat.round(5)})


def file_stations(path: Path, tug: Mapping[str, Any], notes: list[str]) -> pd.DataFrame:
    """The file is read as a `tugs` input, which may leave out all but the positions."""
    if not path.is_file():
        raise InputError(f"{path} does not exist. Name a file with the lon and lat of each station.")
    options = InputOptions(path=str(path), fill={key: tug[key] for key in ("speed_kn", "extra_time_h")})
    with tempfile.TemporaryDirectory(prefix="searoom-") as scratch:
        rows_path = Path(scratch, "rows.parquet")
        source = Source("tugs", path, path.name, "stations", options)
        report = read_source(source, rows_path, Path(scratch, "set_aside.parquet"))
        rows = pd.read_parquet(rows_path)
    if not 0 < len(rows) <= MAX_STATIONS:
        raise InputError(f"{path} has {len(rows):,} stations. Give from 1 to {MAX_STATIONS:,}.")
    if rows["beaufort"].notna().any():
        raise InputError(f"{path} has rows for one wind force. Give each station one row, with no beaufort.")
    notes += [*report.warnings, f"Chosen among the {len(rows)} stations of {path.name}."]
    rows["tug_id"] = rows["tug_id"].astype(object).fillna("station on line " + rows["line"].astype(str))
    return rows[TUG_COLUMNS]


def with_tugs(stations: pd.DataFrame, tug: Mapping[str, Any], taken_ids: set[str]) -> pd.DataFrame:
    """Each station with a name of its own, and with `tug` for whatever it does not state itself."""
    filled = stations.reindex(columns=TUG_COLUMNS).fillna(
        {key: value for key, value in tug.items() if value is not None}
    )
    filled["max_size_class_off_route"] = filled["max_size_class_off_route"].fillna(filled["max_size_class"])
    taken, names = set(taken_ids), []
    for given in filled["tug_id"]:
        name, number = given, 1
        while name in taken:
            number += 1
            name = f"{given} #{number}"
        taken.add(name)
        names.append(name)
    return filled.assign(tug_id=names).astype({"max_size_class": "int64", "max_size_class_off_route": "int64"})
