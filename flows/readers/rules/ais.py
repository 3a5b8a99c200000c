"""AIS and ship lists: codes for "unknown", ship types, and what is no ship (ITU-R M.1371 and M.585)."""

import re
from functools import lru_cache, partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.flows.readers.rows import Mask, Rows
from searoom.flows.readers.rules.common import outside_limits
from searoom.flows.readers.rules.registry import rule
from searoom.flows.readers.source import Source
from searoom.flows.readers.words import MISSING, map_distinct, our_word, tidy

_STATIC = ("ship_type", "length_m", "beam_m", "draught_m", "gross_tonnage")
_DISTANCES = {"length_m": ("to_bow_m", "to_stern_m"), "beam_m": ("to_port_m", "to_starboard_m")}
_UNKNOWN_CODES = {"speed_kn": (102.2, 102.3), "course_deg": (360, 511), "heading_deg": (360, 511)}
_STATION_MESSAGES = (4, 9, 21)
_SHIP_MESSAGES = (1, 2, 3, 5, 18, 19, 24, 27)
_LONG_RANGE_MESSAGE, _LONG_RANGE_NO_SPEED = 27, 63
# Coast stations, aircraft, aids to navigation, and distress beacons.
_NOT_A_SHIP = re.compile(r"00[2-7]\d{6}|111[2-7]\d{5}|99[2-7]\d{6}|97[024]\d{6}")
_FIRST_TIME = np.datetime64("1998", "us")


@lru_cache(maxsize=1 << 16)
def _identity(cell: str) -> str | None:
    """Nine digits for an MMSI. Any other id stays as it is, unless a spreadsheet has cut its digits."""
    text = tidy(cell)
    if number := re.fullmatch(r"'?(\d+)(?:[.,]0*)?", text):
        return number[1].zfill(9) if int(number[1][:30]) else None
    if re.fullmatch(r"[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})+", text):
        return re.sub(r"\D", "", text).zfill(9)
    if re.fullmatch(r"\d[.,]\d{7,}[eE]\+?0?8", text):
        return f"{float(text.replace(',', '.')):.0f}"
    return None if text.lower() in MISSING or re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", text) else text


def _ship_type(rows: Rows, text: str) -> str | None:
    word, text = our_word("ship_type", text), tidy(text)
    if word is None and text.lower() not in MISSING and re.match(r"[^\W\d]", text):
        word = next((group for group in ("tanker", "passenger", "cargo", "fishing") if group in text.lower()), None)
        if word is None and sum("as unknown" in warning for warning in rows.warnings) < 5:
            rows.warn(f"{rows.label}: the ship type '{text[:60]}' is none of ours, and counts as unknown.")
    return None if word == "unknown" else word


@rule("ais", "ships", stage="derive")
def derive(rows: Rows, source: Source) -> None:
    for name, convert in (
        ("ship_type", partial(_ship_type, rows)),
        ("status", partial(our_word, "status")),
        ("station_type", partial(our_word, "station_type")),
    ):
        if name in rows.values:
            rows[name] = map_distinct(rows[name], convert)
    ids = pc.dictionary_encode(rows["mmsi"])
    identities = [_identity(text) for text in ids.dictionary.to_pylist()]
    rows["mmsi"] = pa.array(identities, pa.string()).take(ids.indices)
    is_station = np.array([*map(_is_station, identities), False])
    _set_aside_stations(rows, is_station[ids.indices.fill_null(-1).to_numpy()])
    for size, (one, other) in _DISTANCES.items():
        if one in rows.values and other in rows.values:
            rows.blank(size, rows[size] == 0)
            rows.complete(size, rows.values.pop(one) + rows.values.pop(other))
    if {"speed_kn", "message_type"} <= rows.values.keys():
        is_long_range = rows["message_type"] == _LONG_RANGE_MESSAGE
        rows.blank("speed_kn", is_long_range & (rows["speed_kn"] == _LONG_RANGE_NO_SPEED))
    for name in (*_UNKNOWN_CODES, *_STATIC[1:]):
        if name in rows.values:
            _blank_impossible(rows, name)


@lru_cache(maxsize=1 << 16)
def _is_station(mmsi: str | None) -> bool:
    return bool(mmsi and _NOT_A_SHIP.fullmatch(mmsi))


def _set_aside_stations(rows: Rows, is_station: Mask) -> None:
    if "station_type" in rows.values:
        is_station = is_station | rows.equals("station_type", "not_a_ship")
    elif len(rows) > 100 and is_station.mean() > 0.5 and "message_type" not in rows.values:
        rows.warn(f"{rows.label}: most ids are those of stations and buoys. If they are not MMSIs, put a letter first.")
    rows.reject(is_station, "not_a_ship")
    if "message_type" in rows.values:
        rows.reject(np.isin(rows["message_type"], _STATION_MESSAGES), "not_a_ship")
        rows.reject(rows.has("message_type") & ~np.isin(rows["message_type"], _SHIP_MESSAGES), "other_message")


def _blank_impossible(rows: Rows, name: str) -> None:
    values = rows[name]
    impossible = outside_limits(values, rows.spec.columns[name])
    unexplained = ~np.isin(values[impossible & rows.kept].round(1), _UNKNOWN_CODES.get(name, (0,)))
    if unexplained.sum() > max(2, 0.2 * np.sum(rows.has(name) & rows.kept)):
        rows.warn(
            f"{rows.label}: over a fifth of the values of {name} are not {rows.spec.columns[name].allowed}, "
            "and count as unknown. If the file has another unit, state it with `units`."
        )
    rows.blank(name, impossible)


@rule("ais", stage="sift")
def sift_reports(rows: Rows, source: Source) -> None:
    lon, lat, time = rows["lon"], rows["lat"], rows["time"]
    # Message 27 has coarser steps, and some providers round.
    has_no_fix = (np.abs(lon - 181) < 0.01) | (np.abs(lat - 91) < 0.01) | ((lon == 0) & (lat == 0))
    rows.reject(has_no_fix, "no_position")
    is_static = ~rows.has_any(["lon", "lat"])
    if is_static.any():
        rows.reject(is_static & ~rows.has_any(_STATIC), "no_position")
    latest = np.datetime64("now", "us") + np.timedelta64(366, "D")
    rows.reject(
        (time < _FIRST_TIME) | (time > latest),
        "bad_time",
        "no AIS was sent then; check `date_format`",
        "time",
    )
    _check_identity(rows)


@rule("ships", stage="sift")
def sift_ships(rows: Rows, source: Source) -> None:
    rows.reject(~rows.has_any(_STATIC), "no_value")
    _check_identity(rows)


def _check_identity(rows: Rows) -> None:
    rows.reject(~rows.has("mmsi"), "bad_id", "that is no ship's id; an MMSI needs all nine digits", "mmsi")
