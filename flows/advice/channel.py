"""The pilot's question, answered from a study's last run: how fast, when and how deep may this ship enter?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from searoom.flows.advice.last_run import LastRun, last_run
from searoom.flows.errors import InputError, suggest
from searoom.udfs.channel.transits import assess_transits
from searoom.udfs.registry import INPUT_FAULT, ModelInputError
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_HOUR

_MAX_HOURS = 24 * 400
_MARGIN_S = 13 * SECONDS_PER_HOUR  # So that a window across an end of the period is found whole.
_SEGMENT_COLUMNS = "segment, length_m, clearance_m, depth_m, water_level_m, station_id"
_RESPONSE_COLUMNS = "speed_kn, squat_m, hs_m, clearance_m, m0_m2, m2_m2_s2"
_LEVEL_COLUMNS = "station_id, epoch(time) as time_s, level_m"


@dataclass(frozen=True)
class ChannelAdvice:
    """Whether and when a ship may enter a channel."""

    speeds: pd.DataFrame
    """The risk at each speed, as in the mart channel_risk."""
    windows: pd.DataFrame
    """The times for entry, as in the mart channel_windows."""
    periods: dict[str, tuple[datetime, datetime]]
    """The entry times that were searched, in UTC, for each channel to which water levels apply."""
    notes: list[str]
    """What was assumed, and what limits the advice."""


@dataclass(frozen=True)
class _Passage:
    """One ship in one channel, as `assess_transits` takes it."""

    channel_id: str
    ship: Record
    response: Table
    segments: Table
    levels: Table


def _chosen(kind: str, name: str | None, known: Table) -> list[str]:
    names = list(known[f"{kind}_id"])
    if name is not None and name not in names:
        raise InputError(f"There is no {kind} '{name}'. {suggest(name, names)}")
    return names if name is None else [name]


def _passages(run: LastRun, variant: str, channel_id: str | None, ship_id: str | None) -> Iterator[_Passage]:
    def rows(columns: str, model: str, condition: str = "true", *values: Any) -> Table:
        query = f"select distinct {columns} from intermediate.{model} where variant = ? and {condition}"
        return run.table(f"{query} order by all", [variant, *values])

    run.require_variant(variant)
    channels, ships = rows("channel_id", "int_channel__segments"), rows("*", "int_channel__ships")
    if not len(channels["channel_id"]):
        raise InputError("The last run has no channels. Add the input `channels` to the study, and run it again.")
    for channel in _chosen("channel", channel_id, channels):
        segments = rows(_SEGMENT_COLUMNS, "int_channel__segments", "channel_id = ?", channel)
        gauges = [gauge for gauge in segments["station_id"] if gauge]
        levels = rows(_LEVEL_COLUMNS, "int_channel__levels", "list_contains(?::varchar[], station_id)", gauges)
        for name in _chosen("ship", ship_id, ships):
            ship = take(ships, list(ships["ship_id"]).index(name))
            response = rows(_RESPONSE_COLUMNS, "int_channel__responses", "ship_id = ?", name)
            known = {key: None if pd.isna(value) else value for key, value in ship.items()}
            yield _Passage(channel, known, response, segments, levels)


def _utc(time_s: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=time_s)


def _period_s(times_s: Floats, start: datetime | None, hours: float) -> tuple[float, float]:
    """The entry times to search. By default from now if the record is a forecast, and else its last stretch."""
    first_s, last_s, span_s = times_s.min(), times_s.max(), hours * SECONDS_PER_HOUR
    if start is None:
        now_s = datetime.now(UTC).timestamp() // 60 * 60
        start_s = max(first_s, now_s if now_s < last_s else last_s - span_s)
    else:
        start_s = (start if start.tzinfo else start.replace(tzinfo=UTC)).timestamp()
    if not np.any((times_s >= start_s) & (times_s <= start_s + span_s)):
        raise InputError(
            f"water_levels has a gap or an end in that period. It runs from {_utc(first_s):%Y-%m-%d %H:%M} to "
            f"{_utc(last_s):%Y-%m-%d %H:%M} UTC. Choose another start, or add a forecast and run the study again."
        )
    return max(start_s, first_s), min(start_s + span_s, last_s)


def _check(**limits: tuple[float | None, float, float]) -> None:
    for name, (value, least, most) in limits.items():
        if value is not None and not (math.isfinite(value) and least <= value <= most):
            raise InputError(f"{name} is {value:g}. Give a number from {least:g} to {most:g}.")


def _named(table: Table, passage: _Passage) -> pd.DataFrame:
    return pd.DataFrame({"channel_id": passage.channel_id, "ship_id": passage.ship["ship_id"], **table})


def _dated(windows: pd.DataFrame, first_s: float, last_s: float) -> pd.DataFrame:
    windows = windows[(windows["opens_s"] <= last_s) & (windows["closes_s"] >= first_s)]
    moments = ("opens", "closes", "best", "high_water")
    times = {f"{moment}_at": pd.to_datetime(windows[f"{moment}_s"], unit="s") for moment in moments}
    dated = windows.assign(**times, open_h=(windows["closes_s"] - windows["opens_s"]) / SECONDS_PER_HOUR)
    return dated.drop(columns=[f"{moment}_s" for moment in moments])


def _notes(passage: _Passage, result: dict[str, Table]) -> list[str]:
    ship, by_segment = passage.ship, result["segments"]
    notes = [f"Acceptable is a chance of touching of at most {ship['acceptable_probability']:g} a transit."]
    levels_m = {f"{level_m:+.2f}" for level_m in passage.segments["water_level_m"] if np.isfinite(level_m)}
    if levels_m:
        notes.append(f"The speeds in {passage.channel_id} hold for a water level of {', '.join(sorted(levels_m))} m.")
    if ship["is_built_in"]:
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
        channel_id, ship_id: Only this channel, or this ship.
        variant: The variant whose inputs and settings hold.
        draught_m: The draught to sail at. The ship's motion stays that of its response.
        hs_m: The significant wave height.
        water_level_m: The level for the table of speeds, above the datum of the depths.
        acceptable_probability: The chance of a touch that one transit may have.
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
    stated = {name: value for name, value in asked.items() if value is not None}
    with last_run(study, out, "channel_command", compares=True) as run:
        passages = [
            replace(one, ship={**one.ship, **stated}, segments=_at_water_level(one, water_level_m))
            for one in _passages(run, variant, channel_id, ship_id)
        ]
    times_s = {passage.channel_id: passage.levels["time_s"] for passage in passages}
    periods_s = {name: _period_s(record_s, start, hours) for name, record_s in times_s.items() if len(record_s)}
    speeds, windows, notes = [], [], []
    for passage in passages:
        period_s = periods_s.get(passage.channel_id, (0.0, 0.0))
        result = _assess(passage, *period_s)
        speeds.append(_named(result["transits"], passage))
        windows.append(_dated(_named(result["windows"], passage), *period_s))
        notes += _notes(passage, result)
    return ChannelAdvice(
        pd.concat(speeds, ignore_index=True),
        pd.concat(windows, ignore_index=True),
        {name: (_utc(first_s), _utc(last_s)) for name, (first_s, last_s) in periods_s.items()},
        list(dict.fromkeys(notes)),
    )


def _at_water_level(passage: _Passage, water_level_m: float | None) -> Table:
    if water_level_m is None:
        return passage.segments
    has_depth = np.isfinite(passage.segments["depth_m"])
    if not has_depth.any():
        raise InputError(
            f"Channel '{passage.channel_id}' gives clearances, which a water level does not change. "
            "Give its segments depth_m in their place."
        )
    return {**passage.segments, "water_level_m": np.where(has_depth, water_level_m, np.nan)}


def _assess(passage: _Passage, first_s: float, last_s: float) -> dict[str, Table]:
    slowest_s = passage.segments["length_m"].sum() / (passage.response["speed_kn"].min() * M_S_PER_KN)
    times_s = passage.levels["time_s"]
    levels = take(passage.levels, (times_s >= first_s - _MARGIN_S) & (times_s <= last_s + slowest_s + _MARGIN_S))
    try:
        return assess_transits(ship=passage.ship, response=passage.response, segments=passage.segments, levels=levels)
    except ModelInputError as error:
        raise InputError(str(error).removeprefix(INPUT_FAULT)) from None
