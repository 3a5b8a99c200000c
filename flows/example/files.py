"""Write the example study into a folder, without overwriting anything."""

import json
import os
import time
from pathlib import Path

import pandas as pd
import shapely.geometry

from searoom.flows.errors import InputError
from searoom.flows.example import ais, chart, records, traffic
from searoom.flows.run.files import written_whole
from searoom.flows.study.loader import STUDY_FILE

# A run waits for a file that has only just been written, in case it is still growing.
_BACKDATE_S = 60
_REMEDY = "Name a new or empty folder: `searoom demo DIR`."


def example_files() -> dict[str, bytes]:
    """The content of each file, by its path in the study's folder. The study file comes first."""
    tables = {
        "ships": traffic.ship_register(),
        "links": chart.links(),
        "objects": chart.objects(),
        "tugs": chart.tug("Eldermouth tug", chart.PORT_KM),
        "second_tug": chart.tug("Standby tug", (-2, 8)),
        "channel": chart.channel(),
        "hindcast": records.hindcast(),
        "currents": records.currents(),
        "water_levels": records.water_levels(),
        "incidents": records.incidents(),
        "casualties": records.casualties(),
    }
    shapes = {"wind_farms": chart.farm_outlines(), "shoals": chart.shoals(), "coastline": chart.coastline()}
    return {
        STUDY_FILE: Path(__file__).with_name(STUDY_FILE).read_bytes(),
        **{f"{name}.csv": _csv(table) for name, table in tables.items()},
        **{f"{name}.geojson": _geojson(features) for name, features in shapes.items()},
        **{f"ais/{day}.csv": ais.ais_file(ais.ais_day(day)) for day in ais.DAYS},
    }


def write_example(folder: Path, *, output: Path | None = None) -> Path:
    """Write those of the example's files that `folder` lacks. Raises InputError where it holds something else.

    `output` is a run's folder, which may already lie inside it.
    """
    try:
        _require_room(folder, output)
        files = example_files()
        _require_unchanged(folder, files)
        for name, content in files.items():
            if not (folder / name).exists():
                _write_backdated(folder / name, content)
    except OSError as error:
        raise InputError(f"The example cannot be written to {folder}: {error.strerror}. Name another folder.") from None
    return folder


def _require_room(folder: Path, output: Path | None) -> None:
    if folder.is_file():
        raise InputError(f"{folder} is a file. {_REMEDY}")
    if not (folder / STUDY_FILE).exists():
        others = sorted(path.name for path in folder.glob("[!.]*") if path != output)
        if others:
            raise InputError(f"{folder} holds something other than the example, such as {others[0]}. {_REMEDY}")


def _require_unchanged(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        if (folder / name).exists() and (folder / name).read_bytes() != content:
            raise InputError(
                f"{folder / name} differs from the example's, and is left as it is. "
                f"{_REMEDY} To run that study as it stands, use `searoom run`."
            )


def _write_backdated(path: Path, content: bytes) -> None:
    """An interruption leaves no half file, which the next try would take for the user's own."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with written_whole(path) as unfinished:
        unfinished.write_bytes(content)
        os.utime(unfinished, (time.time() - _BACKDATE_S,) * 2)


def _csv(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False, lineterminator="\n", float_format="%.10g").encode()


def _geojson(rows: list[dict[str, object]]) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {name: value for name, value in row.items() if name != "geometry"},
            "geometry": shapely.geometry.mapping(row["geometry"]),
        }
        for row in rows
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()
