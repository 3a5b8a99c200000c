"""The rules that hold for every input: `fill`, words, positions, limits, required values and the key."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from searoom.flows.errors import suggest
from searoom.flows.inputs import INPUTS
from searoom.flows.readers import geometry
from searoom.flows.readers.coding import decoded
from searoom.flows.readers.gap_codes import with_own_limits
from searoom.flows.readers.numbers import NumberReader
from searoom.flows.readers.rows import Mask, Rows
from searoom.flows.readers.source import Source
from searoom.flows.readers.specs import COORDINATES, POSITIONS, Column
from searoom.flows.readers.times import TimeReader
from searoom.flows.readers.words import map_distinct, our_word, spellings

_SWAP_MARGIN_KM = 200
_FIRST_TIME, _LAST_TIME = np.datetime64("1800", "us"), np.datetime64("2200", "us")
_OBJECT_SIZES = ("diameter_m", "length_m", "width_m")


def outside_limits(values: np.ndarray, column: Column) -> Mask:
    too_low = values <= column.least if column.excludes_least else values < column.least
    return too_low | (values > column.most)


def fill(rows: Rows, source: Source, *, in_lake: bool) -> None:
    """Apply `fill` to the lake's columns, or to those from which they are derived."""
    options = source.options
    for name in options.fill:
        if name not in rows.spec.columns:
            rows.refuse(
                f"`fill` names '{name}', which is no column of {source.input}. {suggest(name, rows.spec.columns)}"
            )
    open_rows = {name: _open_to_fill(rows, name) for name in options.fill}
    for name, value in options.fill.items():
        if (name in INPUTS[source.input].columns) != in_lake:
            continue
        filler = _fill_value(rows, rows.spec.columns[name], str(value), source)
        if isinstance(filler, str):
            rows[name] = pc.if_else(open_rows[name], filler, decoded(rows[name]))
        else:
            rows[name] = np.where(open_rows[name], filler, rows[name])
    if options.datum and "datum" in rows.spec.columns:
        rows["datum"] = pa.repeat(options.datum, len(rows))


def _open_to_fill(rows: Rows, name: str) -> Mask:
    empty = ~rows.has(name)
    if rows.spec.input == "objects" and name in _OBJECT_SIZES:
        # A size for all must not compete with the size or the outline that an object has.
        rivals = _OBJECT_SIZES[1:] if name == "diameter_m" else _OBJECT_SIZES[:1]
        return empty & ~rows.has_any(rivals) & ~(shapely.get_dimensions(rows["geometry"]) == 2)
    return empty


def _fill_value(rows: Rows, column: Column, text: str, source: Source) -> Any:
    if column.kind == "text":
        known = spellings(column.name)
        word = our_word(column.name, text) if known else text
        if word is None:
            rows.refuse(f"`fill` gives '{text}' for {column.name}. {suggest(text, set(known.values()))}")
        return word
    if column.kind == "shape":
        rows.refuse("`fill` can't give a shape. Remove it.")
    if column.kind == "time":
        time = TimeReader(timezone=source.options.timezone).read(pa.array([text]))[0]
        if np.isnat(time[0]):
            rows.refuse(f"`fill` gives '{text}' for {column.name}. Write a time like \"2024-03-31 14:30\".")
        return time[0]
    value = NumberReader(column, ".").read(pa.array([text]))[0]
    if np.isnan(value[0]) or outside_limits(value, column)[0]:
        rows.refuse(f"`fill` gives '{text}' for {column.name}, which must be a number {column.allowed}.")
    return value[0]


def require_our_words(rows: Rows) -> None:
    """Where a column holds one of a few words, such as a ship type, turn each spelling into ours."""
    for name in [name for name in rows.spec.columns if name in rows.values and spellings(name)]:
        written = rows[name]
        rows[name] = map_distinct(written, partial(our_word, name))
        strange = written.is_valid().to_numpy(False) & ~rows.has(name)
        if strange.any():
            hint = suggest(written[int(np.argmax(strange))].as_py(), set(spellings(name).values()))
            rows.reject(strange, "impossible_value", f"that is no {name}. {hint}", name)


def check_positions(rows: Rows, source: Source) -> None:
    for lon_name, lat_name in POSITIONS:
        if lon_name not in rows.values and lat_name not in rows.values:
            continue
        lon, lat = rows[lon_name], rows[lat_name]
        # AIS never counts from 0 to 360, so a longitude past 180 there is a corrupt message.
        off_lon = (lon < -180) | (lon > (180 if source.input == "ais" else 360))
        off_lat = np.abs(lat) > 90
        projected = (np.abs(lon) > 1000) & (np.abs(lat) > 1000)
        rows.reject(projected, "bad_position", "that is no longitude; for projected x and y, set `crs`", lon_name)
        swapped = "a latitude is from -90 to 90; latitude and longitude look swapped"
        if rows.spec.is_hand_made or off_lat.mean() > 0.1:
            rows.reject(off_lat & (np.abs(lat) <= 180) & (np.abs(lon) <= 90), "bad_position", swapped, lat_name)
        rows.reject(off_lat, "bad_position", "a latitude is from -90 to 90; correct it", lat_name)
        rows.reject(off_lon, "bad_position", "a longitude is from -180 to 180; correct it", lon_name)
        for name, other in ((lon_name, lat_name), (lat_name, lon_name)):
            rows.reject(rows.has(other) & ~rows.has(name), "missing_value", f"{name} is missing; write it in", name)
        rows[lon_name] = geometry.wrapped(lon)
        sample = np.flatnonzero(rows.kept & rows.has(lon_name))[:: 1 + len(rows) // 2000]
        warn_if_swapped(rows, geometry.bounds_of_points(rows[lon_name][sample], lat[sample]), source)


def warn_if_swapped(rows: Rows, bounds: np.ndarray, source: Source) -> None:
    if not source.area or not len(bounds) or geometry.near(bounds, source.area, _SWAP_MARGIN_KM).any():
        return
    if geometry.near(bounds[:, [1, 0, 3, 2]], source.area, _SWAP_MARGIN_KM).mean() > 0.5:
        rows.warn(
            f"{rows.label}: "
            "latitude and longitude look swapped, since the positions come near the study's area "
            "only the other way round. Swap them in the file, or with `columns`."
        )


def check_values(rows: Rows) -> None:
    for name, values in rows.values.items():
        column = rows.spec.columns.get(name)
        if column is None or name in COORDINATES:
            continue
        if column.kind in ("number", "whole"):
            column = with_own_limits(column, values)
            remedy = "correct it, or state the file's unit with `units`" if column.unit else "correct it"
            problem = f"{name} must be {column.allowed}; {remedy}"
            rows.reject(outside_limits(values, column), "impossible_value", problem, name)
        if column.kind == "whole":
            rows.reject(values % 1 > 0, "impossible_value", f"{name} must be a whole number", name)
        if column.kind == "time":
            impossible = (values < _FIRST_TIME) | (values > _LAST_TIME)
            rows.reject(impossible, "bad_time", "that is not between 1800 and 2200; set `date_format`", name)
    for name in rows.spec.required:
        if name in rows.spec.may_be_blank:
            continue
        given = rows.has_any([name, "geometry"]) if name in COORDINATES else rows.has(name)
        rows.reject(~given, "missing_value", f"{name} is needed; write it in, or give it with `fill`", name)


def check_key(rows: Rows) -> None:
    names = [name for name in rows.spec.key if name in rows.values]
    if not names:
        return
    groups = frame_of(rows, *names).groupby(names, dropna=False).ngroup().to_numpy()
    repeated = pd.Series(np.where(rows.kept, groups, -1)).duplicated().to_numpy() & rows.kept
    if repeated.any():
        first = rows.lines[np.argmax(groups == groups[np.argmax(repeated)])]
        problem = f"{rows.row_word} {first} has the same {' and '.join(names)}; rename or remove one of them"
        rows.reject(repeated, "repeated", problem, names[0])


def frame_of(rows: Rows, *names: str) -> pd.DataFrame:
    columns = {name: rows[name] for name in names}
    return pd.DataFrame({name: v.to_pylist() if isinstance(v, pa.Array) else v for name, v in columns.items()})
