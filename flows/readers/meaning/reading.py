"""A table and its options while their meaning is settled, and the changes that can be made to them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.flows.errors import InputError
from searoom.flows.readers.doubts import Doubtful
from searoom.flows.readers.naming import Vocabulary
from searoom.flows.readers.numbers import NumberReader
from searoom.flows.readers.source import Source
from searoom.flows.readers.specs import Column, spec_of
from searoom.flows.readers.table import Batch, Rejected, Table, joined
from searoom.flows.readers.words import MISSING, as_text, key

_SAMPLE_ROWS = 2000
_ANY_NUMBER = NumberReader(Column("number", "number", least=0, most=0), ".")


def number_of(text: str) -> float:
    """NaN where the text is no number."""
    return float(_ANY_NUMBER.read(pa.array([text], pa.string()))[0][0])


def stem_of(name: str) -> str:
    """The key of a column's name without what stands in brackets."""
    return key(re.sub(r"[(\[].*", "", name) or name)


@dataclass
class Reading:
    table: Table
    source: Source
    warnings: list[str]
    provider: str = ""
    """Of a weather table that is known by its header."""
    _first: Batch | None = field(default=None, repr=False)
    _places: dict[str, int] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self.spec, self.stated = spec_of(self.source.input), self.source.options
        self.replace_table(self.table)

    def replace_table(self, table: Table) -> None:
        self.table = replace(table, header=list(table.header), units=dict(table.units), consulted=set(table.consulted))
        self._first = self._places = None

    @property
    def header(self) -> list[str]:
        return self.table.header

    @property
    def places(self) -> dict[str, int]:
        """Our name → the column that would be read for it now."""
        if self._places is None:
            found = Vocabulary(self.source).positions(self.table, self.source.label, is_projected=bool(self.stated.crs))
            self._places = {ours: places[0] for ours, places in found.items()}
        return self._places

    def guessed(self, ours: str) -> int | None:
        """The column that would be read for one of ours by its name alone."""
        return None if ours in self.source.options.columns else self.places.get(ours)

    def unused(self, pattern: str) -> list[int]:
        """The columns that nothing is read from, and whose name's key fits a pattern."""
        fitting = [at for at, name in enumerate(self.header) if re.fullmatch(pattern, stem_of(name))]
        return [at for at in fitting if at not in self.places.values()]

    def cells(self, at: int) -> pa.Array:
        """The start of a column."""
        if self._first is None or at not in self._first.cells:
            # A feed of AIS may be very wide, and hardly any of its columns is ever looked at here.
            everything = sorted(
                {at, 0, *self.places.values()} if "mmsi" in self.spec.columns else range(len(self.header))
            )
            parts, count = [], 0
            for batch in self.table.batches(everything):
                parts += [batch] * bool(len(batch.lines))
                if (count := count + len(batch.lines)) >= _SAMPLE_ROWS:
                    break
            empty = Batch(np.empty(0, np.int64), dict.fromkeys(everything, pa.array([], pa.string())))
            is_alike = len({tuple(cells.type for cells in part.cells.values()) for part in parts}) == 1
            self._first = joined(parts) if is_alike else next(iter(parts), empty)
        return self._first.cells[at].drop_null()[:_SAMPLE_ROWS]

    def texts(self, at: int) -> list[str]:
        """The distinct values at the start of a column, in lower case."""
        cells = self.cells(at)
        found = [] if pa.types.is_binary(cells.type) else pc.unique(as_text(cells)).drop_null().to_pylist()
        return [text for text in dict.fromkeys(text.strip().lower() for text in found) if text not in MISSING]

    def numbers(self, at: int) -> np.ndarray:
        cells = self.cells(at)
        values = np.empty(0) if pa.types.is_binary(cells.type) else _ANY_NUMBER.read(as_text(cells))[0]
        return values[~np.isnan(values)]

    def set_options(self, **changes: Any) -> None:
        self.source = replace(self.source, options=self.source.options.model_copy(update=changes))
        self._places = None

    def choose(self, ours: str, *places: int) -> None:
        """Read one of our columns from these of the file, or from none."""
        names = [self.header[at] for at in places] or [""]
        self.set_options(columns=self.source.options.columns | {ours: names})

    def rename(self, at: int, name: str) -> None:
        self.header[at], self._places = name, None

    def derive(self, name: str | int, needs: list[int], make: Callable[..., pa.Array]) -> int:
        """Add a column of this name, or replace the one at this place. `make` gets the cells that it needs."""
        inner, at = self.table.batches, name if isinstance(name, int) else len(self.header)
        if isinstance(name, str):
            self.header.append(name)
        self.table.consulted.update(needs)

        def batches(wanted: list[int]) -> Iterator[Batch]:
            for batch in inner(sorted({*wanted, *needs} - ({at} - {*needs})) if at in wanted else wanted):
                if at in wanted:
                    batch.cells = batch.cells | {at: make(*(batch.cells[place] for place in needs))}
                yield batch

        self.table.batches, self.table.coded_batches = batches, None
        self._first = self._places = None
        return at

    def leave_out(self, at: int, fits: Callable[[pa.Array], pa.Array], reason: str, detail: str) -> None:
        """Set aside the rows whose text in a column fits."""
        inner = self.table.batches
        self.table.consulted.add(at)

        def batches(wanted: list[int]) -> Iterator[Batch]:
            for batch in inner(sorted({*wanted, at})):
                is_out = fits(pc.utf8_trim_whitespace(as_text(batch.cells[at]))).fill_null(False).to_numpy(False)
                left_out = [Rejected(int(line), reason, detail) for line in batch.lines[is_out]]
                kept = {place: cells.filter(~is_out) for place, cells in batch.cells.items()}
                yield Batch(batch.lines[~is_out], kept, batch.rejected + left_out)

        self.table.batches, self.table.coded_batches = batches, None

    def blank(self, at: int, codes: list[str]) -> None:
        """Empty the cells of a column that hold one of these words or numbers."""
        spellings = "|".join(re.escape(code) + (r"0*" if "." in code else r"([.,]0*)?") for code in codes)

        def without_codes(cells: pa.Array) -> pa.Array:
            return pc.if_else(pc.match_substring_regex(as_text(cells), rf"^\s*({spellings})\s*$"), None, cells)

        self.derive(at, [at], without_codes)

    def warn(self, text: str) -> None:
        if not isinstance(text, Doubtful):
            text = type(text)(f"{self.source.label}: {text}")
        if text not in self.warnings:
            self.warnings.append(text)

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.source.label}: {problem}")
