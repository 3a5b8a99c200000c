"""What a forecast of one drift starts from: a study's last run or an open sea, and conditions that are typed in."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from searoom.flows.advice.last_run import LastRun, last_run
from searoom.flows.errors import InputError
from searoom.flows.seeds import SEEDS_FOLDER
from searoom.flows.study.sections import section_models, with_defaults
from searoom.udfs.drifting.leeway import heading_from
from searoom.udfs.metocean.waves import assumed_tm02_s
from searoom.udfs.runtime.declarations import DeclaredColumns
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Record, Table
from searoom.udfs.trajectory import tables
from searoom.udfs.trajectory.casualty import Forcing
from searoom.udfs.trajectory.model import SECTIONS, SEEDS, DriftModel
from searoom.udfs.trajectory.surroundings import Surroundings
from searoom.udfs.units import SECONDS_PER_HOUR


class ForecastInputs(NamedTuple):
    model: DriftModel
    surroundings: Surroundings
    places_at_sea: Table
    tugs: Table
    forcing: Forcing


def open_sea(**trajectory: int) -> ForecastInputs:
    """The default settings but for these of [trajectory], the built-in seeds, and as yet no weather."""
    sections = {name: section_models()[name](**with_defaults(name, {})).model_dump() for name in SECTIONS}
    model = DriftModel(**sections, seeds={name: _built_in_seed(name) for name in SEEDS})
    return ForecastInputs(
        model=model.with_settings(**trajectory),
        surroundings=Surroundings(tables.no_rows(tables.FARMS), tables.no_rows(tables.LINES)),
        places_at_sea=tables.no_rows(tables.PLACES_AT_SEA),
        tugs=tables.no_rows(tables.TUGS),
        forcing=Forcing(*map(tables.no_rows, (tables.HINDCAST, tables.CURRENTS, tables.CYCLES, tables.SPANS))),
    )


def _built_in_seed(name: str) -> Table:
    rows = pd.read_csv(SEEDS_FOLDER / f"{name}.csv")
    return {column: rows[column].to_numpy() for column in rows}


def from_last_run(
    study: str | Path, out: str | Path | None, variant: str, start_s: float, **trajectory: int
) -> ForecastInputs:
    """The variant's settings but for these of [trajectory], and its records round a drift that starts then."""
    with last_run(study, out, "drift_command") as run:
        run.require_variant(variant)
        query = "from intermediate.int_trajectory__variant_settings where variant = ?"
        settings = take(run.table(query, [variant]), 0)
        seeds = {name: run.table(f"from seeds.{name} order by all") for name in SEEDS}
        model = DriftModel(**{name: settings[name] for name in SECTIONS}, seeds=seeds).with_settings(**trajectory)
        return ForecastInputs(
            model=model,
            surroundings=Surroundings(
                farms=_rows(run, tables.FARMS, "int_structures__farms where variant = ?", variant),
                lines=_rows(run, tables.LINES, "int_trajectory__lines where variant = ?", variant),
                objects=_rows(run, tables.OBJECTS, "int_structures__objects where variant = ?", variant),
            ),
            places_at_sea=_rows(run, tables.PLACES_AT_SEA, "int_trajectory__places_at_sea where variant = ?", variant),
            tugs=_rows(run, tables.TUGS, "int_structures__tugs where variant = ?", variant),
            forcing=_recorded_forcing(run, settings["weather_variant"], model.record_period_s(start_s, start_s)),
        )


def _rows(run: LastRun, wanted: DeclaredColumns, source: str, *parameters: object) -> Table:
    """Sorted as a model hands them to a UDF."""
    names = ", ".join("epoch(time) as time_s" if name == "time_s" else name for name in wanted.names)
    return run.table(f"select {names} from intermediate.{source} order by all", parameters)


def _recorded_forcing(run: LastRun, weather_variant: str, period_s: tuple[float, float]) -> Forcing:
    during = "where weather_variant = ? and time_s between ? and ?"
    spans = """
        select input, epoch(min(time)) as first_s, epoch(max(time)) as last_s
        from (
            select 'hindcast' as input, weather_variant, time from intermediate.int_metocean__weather
            union all
            select 'currents', weather_variant, time from intermediate.int_metocean__currents
        )
        where weather_variant = ?
        group by input
    """
    return Forcing(
        hindcast=_rows(run, tables.HINDCAST, f"int_metocean__weather {during}", weather_variant, *period_s),
        currents=_rows(run, tables.CURRENTS, f"int_metocean__currents {during}", weather_variant, *period_s),
        cycles=_rows(run, tables.CYCLES, "int_trajectory__current_cycles where weather_variant = ?", weather_variant),
        spans=run.table(spans, [weather_variant]),
    )


def steady_weather(forcing: Forcing, ship: Record, given: Record, model: DriftModel) -> tuple[Forcing, list[str]]:
    """With typed weather in place of the hindcast, and what had to be assumed."""
    weather, notes, tp_s = dict(given), [], np.nan
    if weather["wind_speed_m_s"] is None or weather["wind_from_deg"] is None:
        raise InputError("Typed weather needs both --wind-speed-m-s and --wind-from-deg.")
    if weather["hs_m"] is None:
        force = take(model.seeds["beaufort"], model.beaufort_of(weather["wind_speed_m_s"]))
        weather["hs_m"], weather["tm02_s"], tp_s = force["hs_m"], weather["tm02_s"] or None, force["tp_s"]
        notes.append(
            f"With no --hs-m, the waves are the Beaufort table's {force['hs_m']:g} m: too high for a sheltered sea."
        )
    if weather["tm02_s"] is None:
        ratios = model.constants("metocean_constants")
        weather["tm02_s"] = assumed_tm02_s(tp_s, ratios["tm02_per_tp"], weather["hs_m"], ratios["tm02_per_root_hs"])
        if given["hs_m"]:
            notes.append(f"With no --tm02-s, the wave period is taken as {weather['tm02_s']:.1f} s.")
    if weather["wave_from_deg"] is None:
        weather["wave_from_deg"] = weather["wind_from_deg"]
    record = _steady_record(weather, ship, model)
    return forcing._replace(hindcast=record, spans=_with_span(forcing.spans, "hindcast", record)), notes


def steady_current(forcing: Forcing, ship: Record, given: Record, model: DriftModel) -> Forcing:
    """With a typed current in place of the record or the tide table."""
    speed_m_s, to_deg = given["current_speed_m_s"], given["current_to_deg"]
    if speed_m_s is None or (speed_m_s > 0 and to_deg is None):
        raise InputError("A typed current needs both --current-speed-m-s and --current-to-deg.")
    flow_m_s = -speed_m_s * heading_from(to_deg or 0)
    record = _steady_record({"u_east_m_s": flow_m_s.real, "v_north_m_s": flow_m_s.imag}, ship, model)
    return forcing._replace(currents=record, spans=_with_span(forcing.spans, "currents", record))


def _steady_record(values: Record, ship: Record, model: DriftModel) -> Table:
    """One station at the ship's start, which has these values all through the drift."""
    settings = model.trajectory
    times_s = ship["time_s"] + np.arange(0, settings["hours"] * SECONDS_PER_HOUR + 1, settings["step_s"])
    columns = {"lon": ship["lon"], "lat": ship["lat"], **values}
    record = {name: np.full(len(times_s), value, np.float64) for name, value in columns.items()}
    return {**record, "station_id": np.full(len(times_s), "typed", object), "time_s": times_s}


def _with_span(spans: Table, name: str, record: Table) -> Table:
    own = {"input": np.array([name], object), "first_s": record["time_s"][:1], "last_s": record["time_s"][-1:]}
    return joined([take(spans, spans["input"] != name), own])
