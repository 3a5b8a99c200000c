"""What every format is reduced to: a header, and batches of cells that know their lines."""

import datetime
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


class Rejected(NamedTuple):
    """A row that could not be split into cells, or that holds no data."""

    line: int
    reason: str
    detail: str


@dataclass
class Batch:
    lines: NDArray[np.int64]
    cells: dict[int, pa.Array]
    """By position in the header. Text, or the type that the format gives."""
    rejected: list[Rejected] = field(default_factory=list)


@dataclass
class Table:
    format: str
    header: list[str]
    batches: Callable[[list[int]], Iterator[Batch]]
    """Reads the columns at these positions, from the start, as often as it is called."""
    units: dict[int, str] = field(default_factory=dict)
    """What a row of units under the header says."""
    crs: str | None = None
    usual_crs: str | None = "EPSG:4326"
    """What holds where neither the file nor the study states a coordinate system."""
    separator: str | None = None
    decimal: str | None = None
    """The decimal mark, where the format settles it."""
    row_word: str = "line"
    remarks: list[str] = field(default_factory=list)
    """The lines above the header."""
    consulted: set[int] = field(default_factory=set)
    """The columns that give no value of their own, but tell how another is read."""
    coded_batches: Callable[[list[int]], Iterator[Batch]] | None = None
    """The same batches sooner, where the format has a way. Any column of text may come coded (see coding.py)."""


def cell_text(value: Any) -> str | None:
    """A spreadsheet's or JSON's value as a CSV file would hold it, with no digit lost."""
    if value is None or isinstance(value, str):
        return value or None
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else repr(value)
    if isinstance(value, datetime.datetime):
        # A spreadsheet counts in days, which leaves times a hair off the second.
        value += datetime.timedelta(microseconds=500)
        return value.isoformat(" ", "milliseconds").removesuffix(".000")
    return json.dumps(value) if isinstance(value, dict | list) else str(value)


def batch_of_rows(
    rows: Iterable[tuple[int, Sequence[str | None]]], wanted: list[int], rejected: list[Rejected]
) -> Batch:
    """A batch from numbered rows, each as long as the header."""
    rows = list(rows)
    cells = {at: pa.array([row[at] or None for _, row in rows], pa.string()) for at in wanted}
    return Batch(np.array([line for line, _ in rows], np.int64), cells, rejected)


def table_of_arrays(format_name: str, columns: dict[str, pa.Array], lines: NDArray[np.int64]) -> Table:
    arrays = list(columns.values())
    return Table(format_name, list(columns), lambda wanted: iter([Batch(lines, {at: arrays[at] for at in wanted})]))


def joined(batches: Iterable[Batch]) -> Batch:
    """One batch of all rows, in the order of their lines."""
    parts = list(batches)
    if len(parts) == 1:
        return parts[0]
    lines = np.concatenate([part.lines for part in parts])
    order = np.argsort(lines, kind="stable")
    cells = {at: pa.concat_arrays([part.cells[at] for part in parts]).take(order) for at in parts[0].cells}
    return Batch(lines[order], cells, sorted(row for part in parts for row in part.rejected))


def plain(cells: pa.Array) -> pa.Array:
    """A typed column as numbers, times, bytes or text."""
    if isinstance(cells, pa.ExtensionArray):
        cells = cells.storage
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_large_binary(cells.type) or pa.types.is_binary_view(cells.type):
        return cells.cast(pa.binary())
    if pa.types.is_decimal(cells.type):
        return cells.cast(pa.float64())
    if pa.types.is_nested(cells.type):
        return pa.array([None if value is None else str(value) for value in cells.to_pylist()], pa.string())
    is_text = pa.types.is_large_string(cells.type) or pa.types.is_string_view(cells.type)
    return cells.cast(pa.string()) if is_text or pa.types.is_null(cells.type) else cells
