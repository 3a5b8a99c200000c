"""Turn a table's cells into values in our units, a batch at a time."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.flows.errors import InputError, suggest
from searoom.flows.readers import geometry, units
from searoom.flows.readers.coding import coded, compacted, decoded, is_coded, recoded
from searoom.flows.readers.encodings import Encodings
from searoom.flows.readers.lookalikes import lookalike
from searoom.flows.readers.naming import Vocabulary
from searoom.flows.readers.numbers import AmbiguousNumberError, NumberReader, decimal_mark
from searoom.flows.readers.rows import Rows
from searoom.flows.readers.source import Note, Source
from searoom.flows.readers.specs import COORDINATES, Column
from searoom.flows.readers.table import Batch, Table, joined
from searoom.flows.readers.times import TimeOptionError, TimeReader, is_day_first
from searoom.flows.readers.words import MISSING, as_text, map_distinct, tidy
from searoom.flows.readers.zones import stated_zone


class Filter:
    """The study's `filter`, which remembers what it has seen so that a misspelt value is noticed."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._wanted = {name: {_comparable(str(v)): v for v in kept} for name, kept in source.options.filter.items()}
        self._matched: dict[str, set[str]] = {name: set() for name in self._wanted}
        self._seen: dict[str, set[str]] = {name: set() for name in self._wanted}

    def keeps(self, name: str, cells: pa.Array) -> np.ndarray:
        def is_wanted(text: str) -> bool:
            if len(self._seen[name]) < 5000:
                self._seen[name].add(text)
            self._matched[name] |= {_comparable(text)} & self._wanted[name].keys()
            return _comparable(text) in self._wanted[name]

        return map_distinct(as_text(cells).fill_null(""), is_wanted, pa.bool_()).to_numpy(False)

    def check(self, warnings: list[str]) -> None:
        source = self._source
        # Of many files under one pattern, any one may lack a value.
        is_alone = source.options.path.replace("\\", "/").endswith(source.path.name)
        for name, wanted in self._wanted.items():
            for value in (
                value for text, value in wanted.items() if self._seen[name] and text not in self._matched[name]
            ):
                message = f"{source.label}: `filter` keeps '{value}', but no row of column '{name}' holds it."
                if is_alone:
                    raise InputError(f"{message} {suggest(str(value), self._seen[name])[:600]}")
                warnings.append(message)


def _comparable(text: str) -> str:
    text = " ".join(tidy(text).casefold().split())
    return re.sub(r"^0*(\d+)([.,]0*)?$", r"\1", text)


def _text(cell: str) -> str | None:
    text = tidy(cell)
    return None if text in ("", "NULL", "null", "NaN", "nan", "N/A", "n/a", "#N/A", "\\N", "-") else text


class Converter:
    """Reads one table. The first batch settles the decimal mark, the order of dates and the units."""

    def __init__(self, table: Table, source: Source, row_filter: Filter, warnings: list[str]) -> None:
        self._table, self._source, self._filter, self._warnings = table, source, row_filter, warnings
        vocabulary = Vocabulary(source)
        self._spec = vocabulary.spec
        self._crs = geometry.crs_of(table, source, warnings)
        self._is_projected = self._crs is not None and not self._crs.is_geographic
        self.mapping = vocabulary.match(table, source.label, warnings, is_projected=self._is_projected)
        self._numbers: dict[str, NumberReader] = {}
        self._times = TimeReader()
        self._is_ais = "mmsi" in self._spec.columns
        self._encodings = Encodings(self.mapping, is_projected=self._is_projected) if self._is_ais else None

    def origins(self) -> dict[str, str]:
        """Our name → the file's column, with its unit if that is not ours."""
        converted = {name: self.mapping.units[name] for name, reader in self._numbers.items() if reader.factor != 1}
        converted |= self._encodings.found if self._encodings else {}
        return {
            name: self._header(name) + (f" [{converted[name]}]" if name in converted else "")
            for name in self.mapping.positions
        }

    def ignored(self) -> list[str]:
        wanted = {*self.mapping.wanted, *self._table.consulted}
        return [name for at, name in enumerate(self._table.header) if name and at not in wanted]

    def __iter__(self) -> Iterator[Rows]:
        read = (self._is_ais and self._table.coded_batches) or self._table.batches
        batches = read(self.mapping.wanted) if self.mapping.wanted else iter([])
        if self._spec.is_hand_made and (parts := list(batches)):
            batches = iter([joined(parts)])
        is_settled = False
        try:
            for batch in batches:
                if not is_settled and len(batch.lines):
                    self._settle(Batch(batch.lines, {at: decoded(cells) for at, cells in batch.cells.items()}))
                    is_settled = True
                yield self._convert(batch)
        except TimeOptionError as error:
            raise InputError(f"{self._source.label}, column '{self._header('time')}': {error}") from error

    def _header(self, name: str) -> str:
        return " + ".join(self._table.header[at] for at in self.mapping.positions[name])

    def _column(self, name: str) -> Column:
        column = self._spec.columns[name]
        return replace(column, least=-1e8, most=1e8) if self._is_projected and name in COORDINATES else column

    def _cells(self, batch: Batch, name: str) -> pa.Array:
        parts = [batch.cells[at] for at in self.mapping.positions[name]]
        kind, data_type = self._spec.columns[name].kind, parts[0].type
        if len(parts) > 1:
            return _join_time(parts) if kind == "time" else _join([as_text(part) for part in parts])
        if is_coded(parts[0]) and kind != "shape":
            return parts[0]
        if self._is_ais and kind == "text" and pa.types.is_integer(data_type):
            numbers = coded(parts[0])
            return recoded(numbers, as_text(numbers.dictionary))
        is_typed = {
            "time": pa.types.is_timestamp(data_type) or pa.types.is_date(data_type),
            "text": False,
            "shape": pa.types.is_binary(data_type),
        }.get(kind, pa.types.is_floating(data_type) or pa.types.is_integer(data_type))
        return parts[0] if is_typed else as_text(parts[0])

    def _settle(self, first: Batch) -> None:
        options, mapping = self._source.options, self.mapping
        numeric = {
            name: self._cells(first, name)
            for name in mapping.positions
            if self._column(name).kind in ("number", "whole")
        }
        shown = [(self._column(name), cells) for name, cells in numeric.items()]
        decimal = options.decimal or self._table.decimal or decimal_mark(shown, self._table.separator)
        for name in numeric:
            column = self._column(name)
            factor = units.factor(mapping.units.get(name, ""), column.unit) or 1.0
            self._numbers[name] = NumberReader(column, decimal, factor)
        if "time" in mapping.positions:
            self._times = TimeReader(self._day_first(first), options.date_format, self._zone(first))

    def _zone(self, first: Batch) -> str | None:
        """Of the times that carry none. A register's hours decide nothing, so it is never refused for them."""
        cells = self._cells(first, "time").drop_null()[:50]
        has_own = pc.all(pc.match_substring_regex(as_text(cells), r":.*([-+]\d\d|Z$|[A-Z]{3})|^1\d{9}")).as_py()
        if self._source.options.timezone or has_own:
            return self._source.options.timezone
        try:
            zone = stated_zone(self._table, self.mapping.positions["time"], self.mapping.wanted)
        except TimeOptionError:
            if self._spec.input != "incidents":
                raise
            return None
        if zone and zone != "UTC+0:00":
            self._warnings.append(Note(f"{self._source.label}: the times were read as {zone}, as the file says."))
        return zone

    def _day_first(self, first: Batch) -> bool | None:
        options, cells = self._source.options, self._cells(first, "time")
        if not pa.types.is_string(cells.type):
            return None
        if options.date_format:
            return None

        def all_times() -> Iterator[pa.Array]:
            for batch in self._table.batches(self.mapping.wanted):
                yield self._cells(batch, "time")

        return is_day_first(chain([cells], all_times()), self.mapping.provider.date_format)

    def _convert(self, batch: Batch) -> Rows:
        rows = Rows(self._spec, self._source.label, batch.lines, self._warnings, self._table.row_word)
        rows.add_rejected(batch.rejected)
        if not len(rows):
            return rows
        rows.written = {name: (self._header(name), self._cells(batch, name)) for name in self.mapping.positions}
        if self.mapping.filters:
            for name, at in self.mapping.filters.items():
                rows.reject(~self._filter.keeps(name, batch.cells[at]), "filtered")
            rows.take(np.flatnonzero(rows.kept))
            rows.written = {name: (theirs, compacted(cells)) for name, (theirs, cells) in rows.written.items()}
        for name, (_, cells) in list(rows.written.items()):
            read = {"text": self._read_text, "time": self._read_time, "shape": geometry.read_shapes}
            read.get(self._spec.columns[name].kind, self._read_number)(rows, name, cells)
        if self._encodings and len(rows):
            self._encodings.apply(rows)
        geometry.to_wgs84(rows, self._crs)
        return rows

    def _read_text(self, rows: Rows, name: str, cells: pa.Array) -> None:
        # The rules of AIS tidy its words as they translate them, which saves a pass over long columns.
        rows[name] = coded(cells) if self._is_ais else map_distinct(cells, _text)

    def _read_number(self, rows: Rows, name: str, cells: pa.Array) -> None:
        try:
            values, unreadable = self._numbers[name].read(cells)
        except AmbiguousNumberError as error:
            line = rows.lines[np.argmax(pc.match_substring(decoded(cells), str(error).lstrip("-")).fill_null(False))]
            raise InputError(
                f"{rows.place(line)}: "
                f"column '{self._header(name)}' holds '{error}', in which the mark may be a "
                'decimal or part the thousands. Set `decimal` to "." or ",".'
            ) from error
        if shift := self.mapping.provider.add_if_negative.get(name):
            values = np.where(values < 0, np.round(values + float(shift), 6), values)
        rows[name] = values
        # Some feeds name their messages instead of numbering them.
        if name == "message_type":
            return
        hint = "write degrees as 52.5 or 52°30'N" if name in COORDINATES else "correct it"
        rows.reject(unreadable, "bad_number", f"that is no number; {hint}", name)

    def _read_time(self, rows: Rows, name: str, cells: pa.Array) -> None:
        times, unreadable, open_ended = self._times.read(cells)
        if self._spec.input == "incidents" and unreadable.any():
            times, unreadable = self._date_or_year(rows, cells, times, unreadable)
        rows[name] = times
        remedy = "write 2024-03-31 14:30, or set `date_format`"
        if unreadable.all() and (other := lookalike("time", self.ignored())):
            remedy = f"if the time is in '{other}', set columns = {{ time = \"{other}\" }}, and else `date_format`"
        rows.reject(unreadable, "bad_time", f"that is no time; {remedy}", name)
        rows.reject(open_ended, "clock_change", "the clocks changed in that hour; give the time in UTC", name)

    def _date_or_year(
        self, rows: Rows, cells: pa.Array, times: np.ndarray, unreadable: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Registers note the hour in free text, and some know only the year."""
        first_words = pc.replace_substring_regex(cells, r"\s.*", "")
        dates, no_date, _ = self._times.read(first_words)
        is_year = pc.match_substring_regex(cells, r"^\d{4}(\.0)?$").fill_null(False)
        years = pc.if_else(is_year, cells, None).cast(pa.float64()).to_numpy(False)
        rows["stated_year"] = years
        return np.where(unreadable, dates, times), unreadable & no_date & np.isnan(years)


def _join(parts: list[pa.Array]) -> pa.Array:
    return pc.utf8_trim_whitespace(pc.binary_join_element_wise(*[part.fill_null("") for part in parts], " "))


def _join_time(parts: list[pa.Array]) -> pa.Array:
    """One text from a date and a clock time. A clock column that holds the date too stands alone."""
    date, *rest = (pc.utf8_trim_whitespace(as_text(part)) for part in parts)
    date = pc.replace_substring_regex(date, r"[ T]00:00:00(\.0+)?$", "")
    is_whole = pc.match_substring_regex(rest[0], r"^(\d{4}[-/.]\d|\d\d?[-/]\d\d?[-/]\d|\d\d?\.\d\d?\.\d{4}|\d{9})")
    has_date = pc.invert(pc.is_in(pc.utf8_lower(date.fill_null("")), pa.array(sorted(MISSING))))
    return pc.if_else(is_whole.fill_null(False), rest[0], pc.if_else(has_date, _join([date, *rest]), None))
