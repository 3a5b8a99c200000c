"""Where to station tugs, answered from a study's last run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from searoom.dashboards.spreadsheet_text import as_spreadsheet_text
from searoom.flows.advice import tug_stations as candidates
from searoom.flows.advice.last_run import LastRun, last_run
from searoom.flows.errors import InputError
from searoom.flows.readers.specs import spec_of
from searoom.flows.run.output import output_of
from searoom.flows.run.single_files import holds_early, require_replaceable, write_with_receipt
from searoom.udfs.contact.arguments import DriftInputs
from searoom.udfs.contact.drift import DriftStudy, drift_contacts
from searoom.udfs.decision.rescues import QUADRANTS, Rescues, drift_contact_total, find_rescues
from searoom.udfs.decision.stationing import best_stations, total_saved
from searoom.udfs.runtime.arrow import arguments_of, table_of
from searoom.udfs.runtime.types import Ints, Record

MAX_TUGS = 20

_FILE_COLUMNS = [*candidates.TUG_COLUMNS, "beaufort"]


@dataclass(frozen=True)
class TugPlan:
    """The best stations for tugs. Frequencies are of drift contacts with all objects."""

    stations: pd.DataFrame
    """The chosen stations, with the columns of the input `tugs`."""
    fleets: pd.DataFrame
    """For each tug_count from 0: the best stations, frequency_per_year, and the further_prevented_per_year."""
    quadrants: pd.DataFrame
    """For wind_from each quadrant: the best stations, frequency_per_year with no new tug, and the prevented_share."""
    candidates: pd.DataFrame
    """All the stations that could have been chosen."""
    frequency_per_year: float
    """What a run gives with `file` as its `tugs`."""
    file: Path
    """The `tugs` file that was written."""
    notes: list[str]
    """What was assumed, and what limits the plan."""


def plan_tugs(
    study: str | Path,
    out: str | Path | None = None,
    *,
    count: int = 1,
    stations: str | Path | None = None,
    grid_km: float | None = None,
    speed_kn: float | None = None,
    extra_time_h: float | None = None,
    max_size_class: int | None = None,
    max_size_class_off_route: int | None = None,
    replace: bool = False,
    variant: str = "base",
    write: str | Path | None = None,
) -> TugPlan:
    """Find the stations at which tugs prevent the most drift contacts, and write them as a `tugs` file.

    Args:
        study: The study's folder, or its file. It must have been run.
        out: The output folder of that run.
        count: How many tugs to place.
        stations: A file of candidates with lon and lat. By default they lie on a grid at sea.
        grid_km: The spacing of that grid.
        speed_kn: The tugs' speed. The defaults are in the seed `tug_constants`.
        extra_time_h: Their time to be warned, get under way and make fast.
        max_size_class: The largest ships that they hold. By default all.
        max_size_class_off_route: The same for ships on no link. By default `max_size_class`.
        replace: Place them instead of the study's own tugs, and not beside those.
        variant: The variant to plan for.
        write: The file to write. By default `planned_tugs.csv` in the output folder.
    """
    output, notes = output_of(study, out), list[str]()
    given = {
        "speed_kn": speed_kn,
        "extra_time_h": extra_time_h,
        "max_size_class": max_size_class,
        "max_size_class_off_route": max_size_class_off_route,
    }
    file = Path(write).expanduser() if write else output.folder / "planned_tugs.csv"
    stations_file = Path(stations).expanduser() if stations else None
    _check_options(count, stations_file, grid_km, given, file)
    with last_run(study, out, "tugs_command", compares=True) as finished:
        run = _Run.read(finished, variant)
        seed = finished.table("select name, value from seeds.tug_constants")
        constants = dict(zip(seed["name"], seed["value"].tolist(), strict=True))
        plane, waters = candidates.chart_waters(finished, variant, constants)
    tug = _tug(given, constants, len(run.inputs.size_classes["size_class"]), notes)
    if stations_file:
        places = candidates.file_stations(stations_file, tug, notes)
    else:
        spacing_m = grid_km * 1000 if grid_km else waters.spacing_for(constants["grid_places"])
        places = candidates.grid_stations(plane, waters, spacing_m, notes)
    kept = run.tugs.iloc[:0] if replace else run.tugs
    places = candidates.with_tugs(places, tug, set(kept["tug_id"]))

    before = run.frequency_per_year if len(kept) == len(run.tugs) else run.frequency_with(kept)
    rescues = run.rescues_with(kept, places)
    savings = rescues.savings.sum(axis=0)
    choices = [best_stations(savings, size) for size in range(1, count + 1)]
    chosen = places.iloc[choices[-1]].reset_index(drop=True)
    fleet = pd.concat([kept, chosen.merge(run.beaufort_scale, how="cross")], ignore_index=True)
    after = run.frequency_with(fleet) if len(chosen) else before

    is_open = waters.is_open(np.column_stack(plane.to_xy(places["lon"], places["lat"])))
    notes += _notes(run, places["tug_id"].iloc[choices[-1]][~is_open[choices[-1]]], count - len(chosen), replace)
    _write(file, fleet, len(run.beaufort_scale))
    fleets = _fleets(choices, [total_saved(savings, choice) for choice in choices], before, after, places)
    return TugPlan(chosen, fleets, _quadrants(rescues, count, before, places), places, after, file, notes)


@dataclass(frozen=True)
class _Run:
    """What the last run knows of one variant."""

    inputs: DriftInputs
    service_craft: list[tuple[DriftInputs, list[int]]]
    """Each fleet of them, and the targets that it serves. Its contacts with the others count."""
    tugs: pd.DataFrame
    """The study's own, with a row for each force."""
    traffic_factor: float
    frequency_per_year: float

    @classmethod
    def read(cls, finished: LastRun, variant: str) -> "_Run":
        finished.require_variant(variant)
        objects = finished.table(
            "select frequency_per_year from marts.object_risk where hazard = 'drift' and variant = ?", [variant]
        )
        if not len(objects["frequency_per_year"]):
            raise InputError(
                "The last run has no drift contacts to prevent. They need objects, ais or traffic, and hindcast or "
                "wind_rose. Add what is missing, and run the study again."
            )
        calls = finished.warehouse.sql(
            "select inputs from intermediate.int_contact__drift_call where list_contains(variants, ?)", params=[variant]
        ).to_arrow_table()
        if not len(calls):
            raise InputError("This variant has no ships under way, so there are no drift contacts to prevent.")
        fleets = finished.warehouse.sql(
            """select drift_inputs, served_nos from intermediate.int_contact__service_call
            where model = 'drift' and list_contains(variants, ?) order by served_farm_ids""",
            params=[variant],
        ).to_arrow_table()
        tugs = finished.table(
            "select * exclude (variant) from intermediate.int_structures__tugs where variant = ? order by all",
            [variant],
        )
        factors = finished.table(
            "select distinct overall_factor from intermediate.int_traffic__factors where variant = ?", [variant]
        )
        return cls(
            inputs=DriftInputs(**arguments_of(drift_contacts, calls["inputs"][0])),
            service_craft=[
                (DriftInputs(**arguments_of(drift_contacts, inputs)), served_nos.as_py())
                for inputs, served_nos in zip(fleets["drift_inputs"], fleets["served_nos"], strict=True)
            ],
            tugs=pd.DataFrame(tugs),
            traffic_factor=factors["overall_factor"].item(),
            frequency_per_year=float(objects["frequency_per_year"].sum()),
        )

    @property
    def beaufort_scale(self) -> pd.DataFrame:
        return pd.DataFrame({"beaufort": self.inputs.beaufort_scale["beaufort"]})

    def studies_with(self, tugs: pd.DataFrame) -> Iterator[tuple[DriftStudy, list[int]]]:
        table = table_of(pa.Table.from_pandas(tugs))
        for inputs, served_nos in [(self.inputs, []), *self.service_craft]:
            yield DriftStudy.of(inputs._replace(tugs=table)), served_nos

    def rescues_with(self, tugs: pd.DataFrame, places: pd.DataFrame) -> Rescues:
        stations = table_of(pa.Table.from_pandas(places))
        each = (find_rescues(study, stations, served_nos) for study, served_nos in self.studies_with(tugs))
        return reduce(lambda one, other: Rescues(one.savings + other.savings, one.contacts + other.contacts), each)

    def frequency_with(self, tugs: pd.DataFrame) -> float:
        return self.traffic_factor * sum(
            drift_contact_total(study, self.inputs.targets, served_nos) for study, served_nos in self.studies_with(tugs)
        )


def _check_options(count: int, stations: Path | None, grid_km: float | None, tug: Record, file: Path) -> None:
    if not 1 <= count <= MAX_TUGS:
        raise InputError(f"--count is {count}. Give from 1 to {MAX_TUGS} tugs.")
    if grid_km is not None and stations:
        raise InputError("Give --stations or --grid-km, not both.")
    if grid_km is not None and not 0.01 <= grid_km <= 1000:
        raise InputError(f"--grid-km is {grid_km:g}. Give a spacing from 0.01 to 1,000 km.")
    for name, value in tug.items():
        column = spec_of("tugs").columns[name]
        if value is not None and (
            not column.least <= value <= column.most or (column.excludes_least and value == column.least)
        ):
            raise InputError(f"--{name.replace('_', '-')} is {value:g}. Give a number {column.allowed}.")
    if file.suffix.lower() != ".csv" or (stations and file.resolve() == stations.resolve()):
        raise InputError(f"The plan cannot be written to {file}. Give --write a .csv file other than the stations.")
    require_replaceable(file, holds_early(",".join(_FILE_COLUMNS)), "Move it, or name another file with --write.")


def _tug(given: Record, constants: Mapping[str, float], largest_class: int, notes: list[str]) -> dict[str, Any]:
    defaults = {key: constants[key] for key in ("speed_kn", "extra_time_h")} | {"max_size_class": largest_class}
    assumed = {key: value for key, value in defaults.items() if given[key] is None}
    if assumed:
        stated = ", ".join(f"--{key.replace('_', '-')} {value:g}" for key, value in assumed.items())
        notes.append(f"Our assumptions, for a station that states none of its own: {stated}.")
    return {**given, **assumed}


def _fleets(choices: list[Ints], saved: list[float], before: float, after: float, places: pd.DataFrame) -> pd.DataFrame:
    """The figures with no new tug and with all come from the drift model itself, and the savings scale between."""
    frequencies = after + (before - after) * (1 - np.array([0, *saved]) / (saved[-1] or 1))
    return pd.DataFrame(
        {
            "tug_count": np.arange(len(frequencies)),
            "stations": [[], *(list(places["tug_id"].iloc[choice]) for choice in choices)],
            "frequency_per_year": frequencies,
            "further_prevented_per_year": np.append(0, frequencies[:-1] - frequencies[1:]),
        }
    )


def _quadrants(rescues: Rescues, count: int, before: float, places: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, savings, contacts in zip(QUADRANTS, rescues.savings, rescues.contacts, strict=True):
        choice = best_stations(savings, count)
        rows.append(
            {
                "wind_from": name,
                "stations": list(places["tug_id"].iloc[choice]),
                "frequency_per_year": before * contacts / (rescues.contacts.sum() or 1),
                "prevented_share": total_saved(savings, choice) / (contacts or 1),
            }
        )
    return pd.DataFrame(rows)


def _notes(run: _Run, barred_ids: pd.Series, idle_count: int, replace: bool) -> list[str]:
    notes = []
    if len(run.tugs):
        place = "left out" if replace else "kept, and stand in the file too"
        notes.append(f"The study's own tugs are {place}. With only those, {run.frequency_per_year:.2g} a year.")
    if idle_count:
        notes.append(f"Tugs left out, since they would prevent nothing more at any station: {idle_count}.")
    if len(barred_ids):
        notes.append(
            f"Not in open water, but by a farm, a shoal or the shore: {', '.join(barred_ids)}. A tug runs straight, "
            "so put a port's station at sea, and add the time to get there to its extra time."
        )
    if not np.isnan(run.inputs.targets["clearance_m"]).all():
        notes.append("Contacts with a bridge's spans count in the figures, but not in the choice of stations.")
    return notes


def _write(file: Path, fleet: pd.DataFrame, force_count: int) -> None:
    """A tug that is the same in every force gets one row."""
    is_constant = fleet.groupby(candidates.TUG_COLUMNS)["beaufort"].transform("nunique") == force_count
    rows = fleet.assign(
        tug_id=fleet["tug_id"].map(as_spreadsheet_text), beaufort=fleet["beaufort"].astype("Int64").mask(is_constant)
    )
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        write_with_receipt(file, rows[_FILE_COLUMNS].drop_duplicates().to_csv(index=False, lineterminator="\n"))
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}. Name another file with --write.") from None
