"""The pilot's question, answered from a study's last run: how fast, when and how deep may this ship enter?"""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from searoom.flows.errors import InputError, suggest
from searoom.flows.run.output import output_of
from searoom.flows.warehouse.reading import open_warehouse
from searoom.udfs.channel.transits import assess_transits
from searoom.udfs.registry import INPUT_FAULT, ModelInputError
from searoom.udfs.runtime.types import Table
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_HOUR

_MAX_HOURS = 24 * 400
_MARGIN_S = 13 * SECONDS_PER_HOUR  # So that a window across an end of the period is found whole.


@dataclass(frozen=True)
class ChannelAdvice:
    """`speeds` has the columns of the mart channel_risk, and `windows` those of channel_windows."""

    speeds: pd.DataFrame
    windows: pd.DataFrame
    periods: dict[str, tuple[datetime, datetime]]
    """The entry times that were searched, in UTC, for each channel to which water levels apply."""
    notes: list[str]


def _table(rows: list[dict[str, Any]]) -> Table:
    frame = pd.DataFrame(rows)
    return {name: column.to_numpy(object if name == "station_id" else float) for name, column in frame.items()}


def _passages(warehouse: duckdb.DuckDBPyConnection, wanted: dict[str, str | None]) -> list[dict[str, Any]]:
    found = warehouse.sql("select * exclude (result) from intermediate.int_channel__passages order by all")
    passages = found.to_arrow_table().to_pylist()
    if not passages:
        raise InputError("The last run has no channels. Add the input `channels` to the study, and run it again.")
    for key, name in wanted.items():
        known = {passage[key] for passage in passages}
        if name is not None and name not in known:
            raise InputError(f"There is no {key.removesuffix('_id')} '{name}'. {suggest(name, known)}")
        passages = [passage for passage in passages if name in (None, passage[key])]
    return passages


def _levels(warehouse: duckdb.DuckDBPyConnection, passage: dict[str, Any]) -> pd.DataFrame:
    gauges = [segment["station_id"] for segment in passage["segments"] if segment["station_id"]]
    return warehouse.execute(
        "select station_id, epoch(time) as time_s, level_m from intermediate.int_channel__levels "
        "where variant = ? and list_contains(?::varchar[], station_id)",
        [passage["variant"], gauges],
    ).df()


def _utc(time_s: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=time_s)


def _period_s(times_s: pd.Series, start: datetime | None, hours: float) -> tuple[float, float]:
    """The entry times to search. By default from now if the record is a forecast, and else its last stretch."""
    first_s, last_s, span_s = times_s.min(), times_s.max(), hours * SECONDS_PER_HOUR
    if start is None:
        now_s = datetime.now(UTC).timestamp() // 60 * 60
        start_s = max(first_s, now_s if now_s < last_s else last_s - span_s)
    else:
        start_s = (start if start.tzinfo else start.replace(tzinfo=UTC)).timestamp()
    if not times_s.between(start_s, start_s + span_s).any():
        raise InputError(
            f"water_levels has a gap or an end in that period. It runs from {_utc(first_s):%Y-%m-%d %H:%M} to "
            f"{_utc(last_s):%Y-%m-%d %H:%M} UTC. Choose another start, or add a forecast and run the study again."
        )
    return max(start_s, first_s), min(start_s + span_s, last_s)


def _check(**limits: tuple[float | None, float, float]) -> None:
    for name, (value, least, most) in limits.items():
        if value is not None and not (math.isfinite(value) and least <= value <= most):
            raise InputError(f"{name} is {value:g}. Give a number from {least:g} to {most:g}.")


def _named(table: Table, passage: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame({"channel_id": passage["channel_id"], "ship_id": passage["ship_id"], **table})
    return frame.assign(max_draught_m=frame["draught_m"] + frame["spare_clearance_m"])


def _dated(windows: pd.DataFrame, first_s: float, last_s: float) -> pd.DataFrame:
    windows = windows[(windows["opens_s"] <= last_s) & (windows["closes_s"] >= first_s)]
    moments = ("opens", "closes", "best", "high_water")
    times = {f"{moment}_at": pd.to_datetime(windows[f"{moment}_s"], unit="s") for moment in moments}
    dated = windows.assign(**times, open_h=(windows["closes_s"] - windows["opens_s"]) / SECONDS_PER_HOUR)
    return dated.drop(columns=["draught_m", *(f"{moment}_s" for moment in moments)])


def _notes(passage: dict[str, Any], result: dict[str, Table]) -> list[str]:
    ship, by_segment = passage["ship"], result["segments"]
    notes = [f"Acceptable is a chance of touching of at most {ship['acceptable_probability']:g} a transit."]
    levels_m = {f"{one['water_level_m']:+.2f}" for one in passage["segments"] if one["depth_m"] is not None}
    if levels_m:
        notes.append(
            f"The speeds in {passage['channel_id']} hold for a water level of {', '.join(sorted(levels_m))} m."
        )
    if passage["is_built_in"]:
        notes.append("The study has no ship_response: this is the built-in bulk carrier of Quy et al.")
    if np.any(by_segment["is_beyond_response"] & (by_segment["clearance_m"] > 0)):
        notes.append(f"A clearance lies outside the response of {ship['ship_id']}: the nearest one's motion holds.")
    return notes


def advise_channel(
    study: str | Path,
    out: str | Path | None = None,
    *,
    channel_id: str | None = None,
    ship_id: str | None = None,
    variant: str = "base",
    draught_m: float | None = None,
    hs_m: float | None = None,
    water_level_m: float | None = None,
    acceptable_probability: float | None = None,
    start: datetime | None = None,
    hours: float = 48,
) -> ChannelAdvice:
    """At which speeds, at which times of the tide and to what draught a ship may enter a channel.

    What is left out is as in the study's last run, and every channel and ship is assessed.

    Args:
        study: The study's folder, or its file.
        out: The output folder of its run.
        draught_m: The draught to sail at. The ship's motion stays that of its response.
        hs_m: The significant wave height.
        water_level_m: The level for the table of speeds, above the datum of the depths.
        start: The first entry time to search for windows, in UTC if it has no zone. By default now, or the
            last `hours` of water levels that have ended.
        hours: How long to search.
    """
    _check(
        draught_m=(draught_m, 0.1, 40),
        hs_m=(hs_m, 0, 30),
        water_level_m=(water_level_m, -30, 30),
        acceptable_probability=(acceptable_probability, 1e-30, 0.999),
        hours=(hours, 1, _MAX_HOURS),
    )
    asked = {"draught_m": draught_m, "hs_m": hs_m, "acceptable_probability": acceptable_probability}
    with open_warehouse(output_of(study, out)) as warehouse:
        passages = _passages(warehouse, {"variant": variant, "channel_id": channel_id, "ship_id": ship_id})
        records = {passage["channel_id"]: _levels(warehouse, passage) for passage in passages}
    periods_s = {name: _period_s(levels["time_s"], start, hours) for name, levels in records.items() if len(levels)}
    speeds, windows, notes = [], [], []
    for passage in passages:
        passage["ship"] |= {name: value for name, value in asked.items() if value is not None}
        _set_water_level(passage, water_level_m)
        period_s = periods_s.get(passage["channel_id"], (0.0, 0.0))
        result = _assess(passage, records[passage["channel_id"]], *period_s)
        frame = _named(result["transits"], passage)
        frame["is_acceptable"] = frame["touch_probability"] <= passage["ship"]["acceptable_probability"]
        speeds.append(frame)
        windows.append(_dated(_named(result["windows"], passage), *period_s))
        notes += _notes(passage, result)
    return ChannelAdvice(
        pd.concat(speeds, ignore_index=True),
        pd.concat(windows, ignore_index=True),
        {name: (_utc(first_s), _utc(last_s)) for name, (first_s, last_s) in periods_s.items()},
        list(dict.fromkeys(notes)),
    )


def _set_water_level(passage: dict[str, Any], water_level_m: float | None) -> None:
    if water_level_m is None:
        return
    if all(segment["depth_m"] is None for segment in passage["segments"]):
        raise InputError(
            f"Channel '{passage['channel_id']}' gives clearances, which a water level does not change. "
            "Give its segments depth_m in their place."
        )
    passage["segments"] = [segment | {"water_level_m": water_level_m} for segment in passage["segments"]]


def _assess(passage: dict[str, Any], levels: pd.DataFrame, first_s: float, last_s: float) -> dict[str, Table]:
    segments, response = _table(passage["segments"]), _table(passage["response"])
    slowest_s = segments["length_m"].sum() / (response["speed_kn"].min() * M_S_PER_KN)
    near = levels[levels["time_s"].between(first_s - _MARGIN_S, last_s + slowest_s + _MARGIN_S)]
    columns = {name: column.to_numpy() for name, column in near.items()}
    try:
        return assess_transits(ship=passage["ship"], response=response, segments=segments, levels=columns)
    except ModelInputError as error:
        raise InputError(str(error).removeprefix(INPUT_FAULT)) from None
