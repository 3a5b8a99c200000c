"""What a forecast of one drift is handed: from the warehouse, or from the built-in seeds and typed conditions."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from searoom.flows.errors import InputError, suggest
from searoom.flows.run.output import output_of
from searoom.flows.seeds import read_seed
from searoom.flows.settings.trajectory import Settings
from searoom.flows.study.sections import with_defaults
from searoom.flows.warehouse.reading import open_warehouse
from searoom.udfs.drifting.leeway import WEATHER, beaufort_of, heading_from
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Record, Table
from searoom.udfs.trajectory.casualty import Forcing
from searoom.udfs.units import SECONDS_PER_HOUR

_CURRENT = ("u_east_m_s", "v_north_m_s")
_RECORDS = {"hindcast": ("weather", WEATHER), "currents": ("currents", _CURRENT)}


class Setting(NamedTuple):
    model: Record
    farms: Table
    lines: Table
    objects: Table | None
    sea: Table
    tugs: Table
    forcing: Forcing


def study_setting(study: str | Path, out: str | Path | None, variant: str, time_s: float, hours: int | None) -> Setting:
    with open_warehouse(output_of(Path(study), None if out is None else Path(out))) as warehouse:
        known = [name for (name,) in warehouse.sql("select variant from staging.stg_variants").fetchall()]
        if variant not in known:
            raise InputError(f"There is no variant '{variant}'. {suggest(variant, known)}")
        query = "select * from intermediate.int_trajectory__settings where variant = ?"
        row: Any = warehouse.sql(query, params=[variant]).to_arrow_table()
        model, weather_variant = row["model"][0].as_py(maps_as_pydicts="strict"), row["weather_variant"][0].as_py()
        model["hours"] = hours or model["hours"]
        period_s = [time_s - model["max_gap_s"], time_s + model["hours"] * SECONDS_PER_HOUR + model["max_gap_s"]]
        records, spans = [], []
        for name, (table, columns) in _RECORDS.items():
            rows = f"from intermediate.int_metocean__{table} where weather_variant = ?"
            query = f"select station_id, epoch(time) as time_s, lon, lat, {', '.join(columns)} {rows}"
            found = warehouse.sql(
                f"{query} and time_s between ? and ? order by all", params=[weather_variant, *period_s]
            )
            records.append(_columns(found.to_arrow_table()))
            query = f"select '{name}', epoch(min(time)), epoch(max(time)) {rows} having count(*) > 0"
            spans += warehouse.execute(query, [weather_variant]).fetchall()
    farms, lines, objects, sea, tugs, cycles = (
        _columns(pa.Table.from_struct_array(row[name][0].values))
        for name in ("farms", "lines", "objects", "sea", "tugs", "cycles")
    )
    return Setting(model, farms, lines, objects, sea, tugs, Forcing(records[0], records[1], cycles, _spans(spans)))


def _columns(table: pa.Table) -> Table:
    return {name: np.array(table[name].to_numpy(zero_copy_only=False)) for name in table.column_names}


def _spans(rows: list[Any]) -> Table:
    return dict(zip(("input", "first_s", "last_s"), np.array(rows, object).reshape(-1, 3).T, strict=True))


def _empty(*numbers: str, texts: tuple[str, ...] = ()) -> Table:
    return {**dict.fromkeys(numbers, np.empty(0)), **dict.fromkeys(texts, np.empty(0, object))}


def _constants(seed: str) -> dict[str, float]:
    return {row["name"]: float(row["value"]) for row in read_seed(seed)}


def typed_setting(hours: int | None) -> Setting:
    """An open sea with the default settings, and as yet no weather."""
    metocean, model = with_defaults("metocean", {}), Settings(**with_defaults("trajectory", {})).model_dump()
    block = next(float(row["block_coefficient"]) for row in read_seed("ship_types") if row["ship_type"] == "unknown")
    model |= {
        "hours": hours or model["hours"],
        "max_gap_s": float(metocean["max_sample_h"]) * SECONDS_PER_HOUR,
        "far_station_km": float(metocean["far_station_km"]),
        "samson": _constants("samson_constants"),
        "tm02_per_tp": _constants("metocean_constants")["tm02_per_tp"],
        "beaufort_from_m_s": [float(row["from_m_s"]) for row in read_seed("beaufort")],
        "fixed_wave_coefficient": [float(row["fixed_wave_coefficient"]) for row in read_seed("beaufort")],
        "size_class_from_gt": [float(row["from_gt"]) for row in read_seed("size_classes")],
        "gt_per_box_m3": _constants("hull_constants")["gt_per_m3"] * block,
    }
    record = _empty("time_s", "start_no", "lon", "lat", *WEATHER, *_CURRENT, texts=("station_id",))
    return Setting(
        model=model,
        farms=_empty(texts=("wind_farm_id", "geometry")),
        lines=_empty("depth_m", "stop_share", texts=("kind", "line_id", "geometry")),
        objects=None,
        sea=_empty("lon", "lat", texts=("kind",)),
        tugs=_empty("beaufort", texts=("tug_id",)),
        forcing=Forcing(record, record, record, _spans([])),
    )


def steady_weather(forcing: Forcing, ship: Record, given: Record, model: Record) -> tuple[Forcing, list[str]]:
    """With typed weather in place of the hindcast, and what had to be assumed."""
    weather, notes = dict(given), []
    if weather["wind_speed_m_s"] is None or weather["wind_from_deg"] is None:
        raise InputError("Typed weather needs both --wind-speed-m-s and --wind-from-deg.")
    if weather["hs_m"] is None:
        force = read_seed("beaufort")[int(beaufort_of(weather["wind_speed_m_s"], model))]
        weather["hs_m"] = float(force["hs_m"])
        weather["tm02_s"] = weather["tm02_s"] or float(force["tp_s"]) * model["tm02_per_tp"]
        notes.append(
            f"With no --hs-m, the waves are the Beaufort table's {force['hs_m']} m: too high for a sheltered sea."
        )
    if weather["tm02_s"] is None:
        weather["tm02_s"] = _constants("metocean_constants")["tm02_per_root_hs"] * weather["hs_m"] ** 0.5
        notes += [f"With no --tm02-s, the wave period is taken as {weather['tm02_s']:.1f} s."] * (weather["hs_m"] > 0)
    if weather["wave_from_deg"] is None:
        weather["wave_from_deg"] = weather["wind_from_deg"]
    record, spans = _steady("hindcast", weather, forcing.spans, ship, model)
    return forcing._replace(weather=record, spans=spans), notes


def steady_current(forcing: Forcing, ship: Record, given: Record, model: Record) -> Forcing:
    speed_m_s, to_deg = given["current_speed_m_s"], given["current_to_deg"]
    if speed_m_s is None or (speed_m_s > 0 and to_deg is None):
        raise InputError("A typed current needs both --current-speed-m-s and --current-to-deg.")
    flow_m_s = -speed_m_s * heading_from(to_deg or 0)
    values = dict(zip(_CURRENT, (flow_m_s.real, flow_m_s.imag), strict=True))
    record, spans = _steady("currents", values, forcing.spans, ship, model)
    return forcing._replace(currents=record, spans=spans)


def _steady(name: str, values: Record, spans: Table, ship: Record, model: Record) -> tuple[Table, Table]:
    times_s = ship["time_s"] + np.arange(0, model["hours"] * SECONDS_PER_HOUR + 1, model["step_s"])
    columns = {"lon": ship["lon"], "lat": ship["lat"], **values}
    record = {key: np.full(len(times_s), value, np.float64) for key, value in columns.items()}
    others = zip(*take(spans, spans["input"] != name).values(), strict=True)
    return (
        {**record, "station_id": np.full(len(times_s), "typed", object), "time_s": times_s},
        _spans([*others, (name, times_s[0], times_s[-1])]),
    )
