"""The reports that some days of AIS are cleaned from, read from the lake a row group at a time.

SQL says which files and hours each day needs, and where. It could hand over the reports only as a list for each ship,
and making those lists takes longer than cleaning them.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from searoom.udfs.parallel import map_on_cores
from searoom.udfs.runtime.compiled import kernel
from searoom.udfs.runtime.room import room
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.fixes import is_in_box
from searoom.udfs.traffic.spells import OTHER, STATUSES

SIZES = ("length_m", "beam_m", "gross_tonnage")
_TEXTS = ("mmsi", "status", "ship_type")
_NUMBERS = ("time", "lon", "lat", "speed_kn", "line", "heading_deg", "message_type", "draught_m")
_HOUR_US = 3_600_000_000
_LONG_RANGE_MESSAGE, _CLASS_B_MESSAGES = 27, (18, 19, 24)


class Wanted(NamedTuple):
    """Of one file: a row for each hour and each day that needs it, in the order of the hours."""

    open: Callable[[], pa.NativeFile]
    hours_us: Ints
    days: Ints
    """Places among the days that are cleaned together."""
    file_nos: Ints
    """The file's number among that day's."""


@dataclass
class Stretch:
    """The wanted reports of one row group. A group is one ship on one day, and a report near midnight is in two."""

    days: Ints
    """By group, as is `mmsis`. The groups are in the order of those two."""
    mmsis: pa.Array
    starts: Ints
    """Where each group starts in `columns`, and where the last ends."""
    columns: dict[str, Any]
    """FIX_FIELDS and draught_m, with NaN where there is no value."""
    types: list[str]
    votes: dict[str, Floats]
    """By static column, a row for each run of one value: its group, the value, and its reports. A type's value is its
    place in `types`."""


def read_stretches(files: list[Wanted], boxes: Floats, part: int, parts: int) -> list[Stretch]:
    """In the order of their first times, of one part of the ships. `boxes` has west, south, span and north by day."""
    jobs = []
    for file in files:
        with file.open() as stored:
            metadata = pq.read_metadata(stored)
        column = metadata.schema.names.index("time")
        for number in range(metadata.num_row_groups):
            times = metadata.row_group(number).column(column).statistics
            first_us, last_us = (times.min_raw, times.max_raw) if times and times.has_min_max else (-(2**62), 2**62)
            if np.any((file.hours_us > first_us - _HOUR_US) & (file.hours_us <= last_us)):
                jobs.append((first_us, file, metadata, number))

    def read(job: tuple[int, Wanted, pq.FileMetaData, int]) -> Stretch:
        _, file, metadata, number = job
        with file.open() as stored:
            opened = pq.ParquetFile(stored, metadata=metadata, read_dictionary=_TEXTS, pre_buffer=False)
            table = opened.read_row_group(number, [*_TEXTS, *_NUMBERS, *SIZES], use_threads=False)
        return _stretch(table, file, boxes, part, parts)

    stretches = map_on_cores(read, sorted(jobs, key=lambda job: job[0]))
    return [stretch for stretch in stretches if len(stretch.days)]


def _stretch(table: pa.Table, file: Wanted, boxes: Floats, part: int, parts: int) -> Stretch:
    cells = {name: _whole(table[name]) for name in table.column_names}
    stored = {name: _numbers(cells[name]) for name in (*_TEXTS[1:], *_NUMBERS, *SIZES)}
    ships, mmsis = cells["mmsi"].indices.to_numpy(), cells["mmsi"].dictionary
    by_mmsi = pc.sort_indices(mmsis).to_numpy()
    ranks = np.argsort(by_mmsi)
    if parts > 1:
        ranks[[zlib.crc32(mmsi.encode()) % parts != part for mmsi in mmsis.to_pylist()]] = -1
    rows, keys = room(np.int64, 2, len(table) * np.unique(file.hours_us, return_counts=True)[1].max())
    times_us, lons, lats = stored["time"], stored["lon"], stored["lat"]
    count = _choose(times_us, lons, lats, ships, ranks, file.hours_us, file.days, boxes, rows, keys)
    keys, starts, rows = _grouped(keys[:count], rows[:count])
    days, rank_of_group = np.divmod(keys, max(len(mmsis), 1))

    columns = {name: stored[name].take(rows) for name in ("lon", "lat", "speed_kn", "line", "heading_deg", "draught_m")}
    file_nos = np.zeros(len(boxes), np.int32)
    file_nos[file.days] = file.file_nos
    words, messages = cells["status"].dictionary.to_pylist(), stored["message_type"]
    statuses = np.array([*(STATUSES.index(word) + 1 if word in STATUSES else OTHER for word in words), np.nan], "f4")
    columns |= {
        "time_s": times_us.take(rows) / 1e6,
        "file_no": np.repeat(file_nos[days], np.diff(starts)),
        "is_coarse": (messages == _LONG_RANGE_MESSAGE).take(rows),
        "status_no": statuses.take(np.fmin(stored["status"], len(words)).astype(int).take(rows)),
    }

    is_class_b = np.isin(messages, _CLASS_B_MESSAGES).astype(np.float32)
    is_class_b[np.isnan(messages) | (messages == _LONG_RANGE_MESSAGE)] = np.nan
    statics = {"is_class_b": _read_only(is_class_b), **{name: stored[name] for name in ("ship_type", *SIZES)}}
    runs = room(np.float64, count, 3)
    votes = {name: runs[: _note_runs(values, rows, starts, runs)].copy() for name, values in statics.items()}
    types = cells["ship_type"].dictionary.to_pylist()
    return Stretch(days, mmsis.take(by_mmsi[rank_of_group]), starts, columns, types, votes)


def _grouped(keys: Ints, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """A counting sort: the distinct keys in order, where each starts and the last ends, and the rows in that order."""
    coded = pc.dictionary_encode(keys)
    codes, distinct = coded.indices.to_numpy(), coded.dictionary.to_numpy()
    order = np.argsort(distinct)
    starts = np.r_[0, np.cumsum(np.bincount(codes, minlength=len(order))[order])]
    next_places, grouped = np.empty_like(order), np.empty_like(rows)
    next_places[order] = starts[:-1]
    _deal(codes, rows, next_places, grouped)
    return distinct[order], starts, grouped


def _whole(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _numbers(cells: pa.Array) -> Any:
    """A time as microseconds, and a text as its place in the dictionary."""
    if pa.types.is_timestamp(cells.type):
        cells = cells.view(pa.int64())
    elif pa.types.is_dictionary(cells.type):
        cells = cells.indices.cast(pa.float32(), safe=False)
    if cells.null_count == len(cells) and pa.types.is_float32(cells.type):
        return _read_only(np.full(len(cells), np.nan, np.float32))
    return _read_only(cells.to_numpy(zero_copy_only=False))


def _read_only(values: Any) -> Any:
    """As Arrow's own arrays are, or numba would compile each kernel for both kinds."""
    values.flags.writeable = False
    return values


@kernel
def _choose(
    times_us: Ints,
    lons: Floats,
    lats: Floats,
    ships: Any,
    ranks: Ints,
    hours_us: Ints,
    days: Ints,
    boxes: Floats,
    rows: Ints,
    keys: Ints,
) -> int:
    """Write each row once for each day that wants it, with a key for that day and its ship's rank. Returns their count.

    A ship with a negative rank is left out.
    """
    count, first, last_hour_us = 0, 0, -1
    for row in range(len(times_us)):
        if ranks[ships[row]] < 0:
            continue
        hour_us = times_us[row] // _HOUR_US * _HOUR_US
        if hour_us != last_hour_us:
            first, end, last_hour_us = 0, len(hours_us), hour_us
            while first < end:
                middle = (first + end) // 2
                first, end = (middle + 1, end) if hours_us[middle] < hour_us else (first, middle)
        for at in range(first, len(hours_us)):
            if hours_us[at] != hour_us:
                break
            # A static report has no position.
            if np.isnan(lons[row]) or is_in_box(lons[row], lats[row], boxes[days[at]]):
                rows[count], keys[count] = row, days[at] * len(ranks) + ranks[ships[row]]
                count += 1
    return count


@kernel
def _deal(codes: Any, rows: Ints, next_places: Ints, grouped: Ints) -> None:
    for at in range(len(rows)):
        grouped[next_places[codes[at]]] = rows[at]
        next_places[codes[at]] += 1


@kernel
def _note_runs(values: Any, rows: Ints, starts: Ints, runs: Floats) -> int:
    """Write the rows of `Stretch.votes`, and return their count."""
    count = 0
    for group in range(len(starts) - 1):
        last, reports = np.nan, 0
        for at in range(starts[group], starts[group + 1]):
            value = values[np.uint64(rows[np.uint64(at)])]
            if np.isnan(value):
                continue
            if value != last:
                runs[count, 0], runs[count, 1] = group, value
                last, reports, count = value, 0, count + 1
            reports += 1
            runs[count - 1, 2] = reports
    return count
