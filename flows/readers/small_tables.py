"""Read a small CSV file that is no input, such as a study's own seed, as the inputs are read."""

import math
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from searoom.flows.errors import InputError
from searoom.flows.readers.containers import Member
from searoom.flows.readers.delimited import open_delimited
from searoom.flows.readers.naming import Vocabulary
from searoom.flows.readers.numbers import AmbiguousNumberError, NumberReader, decimal_mark
from searoom.flows.readers.source import Source
from searoom.flows.readers.specs import Column, Spec
from searoom.flows.readers.table import Batch, Table, joined
from searoom.flows.readers.text import TextFile, is_binary
from searoom.flows.readers.words import key, tidy
from searoom.flows.study.options import InputOptions

Cell = str | float | None


def read_small_table(path: Path, columns: list[Column]) -> Iterator[tuple[int, dict[str, Cell]]]:
    """Each row's line, and its values in those of the columns that the file has. An empty cell is None."""
    table, batch = _split(path, columns)
    cells = {}
    for column in columns:
        places = [at for at, name in enumerate(table.header) if key(name) == key(column.name)]
        if len(places) > 1:
            raise InputError(f"{path}: two columns are called '{column.name}'. Remove one.")
        if places:
            cells[column] = batch.cells[places[0]]
    decimal = decimal_mark([(one, cells[one]) for one in cells if one.kind == "number"], table.separator)
    for at, line in enumerate(batch.lines.tolist()):
        place = f"{path}, line {line}"
        yield line, {one.name: _value(tidy(cells[one][at].as_py() or ""), one, decimal, place) for one in cells}


def _split(path: Path, columns: list[Column]) -> tuple[Table, Batch]:
    names = tuple(column.name for column in columns)
    # Read as a record, a short row is a fault. In a hand-made input its last cells would count as empty.
    spec = Spec(path.stem, {column.name: column for column in columns}, names, (), is_hand_made=False)
    source = Source("", path, str(path), "", InputOptions(path=path.name))
    text = TextFile(Member(str(path), path.name, lambda: path.open("rb"), path.parent, path.stat().st_size), None, [])
    if text.head.strip() and is_binary(text.head):
        raise InputError(f"{path} is no text. Save it as CSV.")
    table = open_delimited(text, source, Vocabulary(source, spec))
    batch = joined(table.batches(list(range(len(table.header)))))
    for line, reason, detail in batch.rejected:
        if reason not in ("note", "repeated_header"):
            raise InputError(f"{path}, line {line}: {detail}.")
    return table, batch


def _value(text: str, column: Column, decimal: str | None, place: str) -> Cell:
    if not text or column.kind != "number":
        return text or None
    # No option can settle whether 1,234 is over a thousand, so a mark that is not the file's decimal one is in doubt.
    reader = NumberReader(column, decimal if decimal and decimal in text else None)
    try:
        (value,), _ = reader.read(pa.array([text]))
    except AmbiguousNumberError:
        value = math.nan
    if math.isnan(value):
        raise InputError(f"{place}: {column.name} is '{text}'. Write a plain number, with no mark for thousands.")
    return float(value)
