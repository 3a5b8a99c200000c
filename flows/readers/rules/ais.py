"""AIS and ship lists: codes for "unknown", ship types, and the reports that hold nothing (ITU-R M.1371)."""

import re
import unicodedata
from functools import lru_cache, partial

import numpy as np
import pyarrow as pa

from searoom.flows.readers.coding import by_row, coded, codes_of, recoded, translated
from searoom.flows.readers.rows import Mask, Rows
from searoom.flows.readers.rules import senders
from searoom.flows.readers.rules.common import outside_limits
from searoom.flows.readers.rules.registry import rule
from searoom.flows.readers.source import Source
from searoom.flows.readers.words import MISSING, key, our_word, tidy

_STATIC = ("ship_type", "length_m", "beam_m", "draught_m", "gross_tonnage")
_DISTANCES = {"length_m": ("to_bow_m", "to_stern_m"), "beam_m": ("to_port_m", "to_starboard_m")}
_UNKNOWN_CODES = {"speed_kn": (102.2, 102.3, 102.4), "course_deg": (360, 511), "heading_deg": (360, 511)}
# All bits set: 25.5 m of draught, and 63 m to either side.
_FULL_SCALE = {"draught_m": 25.5, "beam_m": 126}
_STATIC_MESSAGES, _LAST_MESSAGE = (5, 24), 63
_LONG_RANGE_MESSAGE, _LONG_RANGE_NO_SPEED = 27, 63
_POSITION_MESSAGES = {"a": 1, "b": 18}
_FIRST_TIME = np.datetime64("1998", "us")


@lru_cache(maxsize=1 << 16)
def _identity(cell: str) -> str | None:
    """Nine digits for an MMSI. Any other id stays as it is, unless a spreadsheet has cut its digits."""
    text = unicodedata.normalize("NFKC", tidy(cell))
    if number := re.fullmatch(r"'?(\d+)(?:[.,]0*)?", text):
        return number[1].zfill(9) if int(number[1][:30]) else None
    if re.fullmatch(r"[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})+", text):
        return re.sub(r"\D", "", text).zfill(9)
    if re.fullmatch(r"\d[.,]\d{7,}[eE]\+?0?8", text):
        return f"{float(text.replace(',', '.')):.0f}"
    return None if text.lower() in MISSING or re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+|#[A-Z/0]+[!?]", text) else text


def _ship_type(rows: Rows, text: str) -> str | None:
    word, text = our_word("ship_type", text), tidy(text)
    if word is None and text.lower() not in MISSING and re.match(r"[^\W\d]", text):
        if our_word("station_type", text) == senders.NOT_A_SHIP or senders.is_marker_type(text):
            return senders.NOT_A_SHIP
        word = next((group for group in ("tanker", "passenger", "cargo", "fishing") if group in text.lower()), None)
        if word is None and sum("as unknown" in warning for warning in rows.warnings) < 5:
            rows.warn(f"{rows.label}: the ship type '{text[:60]}' is none of ours, and counts as unknown.")
    return None if word == "unknown" else word


@rule("ais", "ships", stage="derive")
def derive(rows: Rows, source: Source) -> None:
    message_of_class = _message_of_class(rows)
    for name in ("status", "station_type"):
        if name in rows.values:
            rows[name] = translated(rows[name], partial(our_word, name))
    is_typed_as_marker = _derive_ship_type(rows)
    _derive_message_type(rows)
    ids = coded(rows["mmsi"])
    identities = [_identity(text) for text in ids.dictionary.to_pylist()]
    rows["mmsi"] = recoded(ids, pa.array(identities, pa.string()))
    senders.set_aside_stations(rows, by_row(ids, [*map(senders.is_station_id, identities)], False))
    if message_of_class is not None:
        rows.complete("message_type", message_of_class)
    for size, (one, other) in _DISTANCES.items():
        if one in rows.values and other in rows.values:
            rows.blank(size, rows[size] == 0)
            rows.complete(size, rows.values.pop(one) + rows.values.pop(other))
    senders.set_aside_markers(rows, codes_of(ids), is_typed_as_marker)
    if {"speed_kn", "message_type"} <= rows.values.keys():
        is_long_range = rows["message_type"] == _LONG_RANGE_MESSAGE
        rows.blank("speed_kn", is_long_range & (rows["speed_kn"] == _LONG_RANGE_NO_SPEED))
    for name in (*_UNKNOWN_CODES, *_STATIC[1:]):
        if name in rows.values:
            _blank_impossible(rows, name)


def _message_of_class(rows: Rows) -> np.ndarray | None:
    """For a file that names the transponder's class: the number of that class's position report."""
    if "station_type" not in rows.values or rows.spec.input != "ais":
        return None
    written = coded(rows["station_type"])
    numbers = [
        _POSITION_MESSAGES.get(key(text).removeprefix("class"), np.nan) for text in written.dictionary.to_pylist()
    ]
    return by_row(written, numbers, np.nan)


def _derive_ship_type(rows: Rows) -> Mask:
    """Returns which rows have the type of a buoy or a station."""
    if "ship_type" not in rows.values:
        return np.zeros(len(rows), bool)
    written = coded(rows["ship_type"])
    words = [_ship_type(rows, text) for text in written.dictionary.to_pylist()]
    types = [None if word == senders.NOT_A_SHIP else word for word in words]
    rows["ship_type"] = recoded(written, pa.array(types, pa.string()))
    return by_row(written, [word == senders.NOT_A_SHIP for word in words], False)


def _derive_message_type(rows: Rows) -> None:
    if "message_type" not in rows.values:
        return
    numbers = rows["message_type"]
    # Such a column counts the rows.
    if np.mean(numbers > _LAST_MESSAGE) > 0.5:
        del rows.values["message_type"]
        return
    # A static message has no position. What a provider puts there is the ship's last, at the wrong time.
    is_static = np.isin(numbers, _STATIC_MESSAGES)
    if is_static.any() and not is_static.all():
        for name in ("lon", "lat"):
            rows.blank(name, is_static)


def _blank_impossible(rows: Rows, name: str) -> None:
    values = rows[name]
    impossible = outside_limits(values, rows.spec.columns[name])
    unexplained = np.sum(~np.isin(values[impossible & rows.kept].round(1), _UNKNOWN_CODES.get(name, (0,))))
    if unexplained > 2 and unexplained > 0.2 * np.count_nonzero(rows.has(name) & rows.kept):
        rows.warn(
            f"{rows.label}: over a fifth of the values of {name} are not {rows.spec.columns[name].allowed}, "
            "and count as unknown. If the file has another unit, state it with `units`."
        )
    if name in _FULL_SCALE:
        impossible |= values == _FULL_SCALE[name]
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
