"""A batch of rows on its way to the lake, and the account of those that are set aside."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from searoom.flows.errors import InputError
from searoom.flows.readers.coding import rows_where
from searoom.flows.readers.specs import Spec
from searoom.flows.readers.table import Rejected
from searoom.flows.readers.words import as_text

Mask = NDArray[np.bool_]

HARMLESS = frozenset(
    ["filtered", "outside_area", "not_a_ship", "other_message", "no_position", "no_value", "note",
     "repeated_header", "clock_change", "flagged", "not_a_structure"]
)  # fmt: skip
"""Reasons to set a row aside that are no sign of a damaged or misread file."""
_TOLERATED_IN_HAND_MADE = HARMLESS - {"clock_change"} | {"no_geometry"}


@dataclass
class Rows:
    """Numbers are floats with NaN, times have NaT, text is an Arrow array (coded in AIS), and shapes are Shapely's."""

    spec: Spec
    label: str
    lines: NDArray[np.int64]
    warnings: list[str]
    row_word: str = "line"
    values: dict[str, Any] = field(default_factory=dict)
    written: dict[str, tuple[str, pa.Array]] = field(default_factory=dict)
    """Our name → the file's name for the column, and its cells, for messages."""
    set_aside: list[tuple[str, NDArray[np.int64], pa.Array]] = field(default_factory=list)
    """Reason, lines and details."""
    skipped: dict[str, int] = field(default_factory=dict)
    """Rows that are counted but not listed."""

    def __post_init__(self) -> None:
        self.kept: Mask = np.ones(len(self.lines), bool)
        self.rows_read = len(self.lines)
        self.is_extra_part: Mask = np.zeros(len(self.lines), bool)
        """Legs of a line and points of a multipoint after the first, which are no rows of the file."""

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, name: str) -> Any:
        """A column, which is empty if the file lacks it."""
        if name in self.values:
            return self.values[name]
        kind = self.spec.columns[name].kind
        if kind == "text":
            return pa.nulls(len(self), pa.string())
        return np.full(len(self), {"time": np.datetime64("NaT", "us"), "shape": None}.get(kind, np.nan))

    def __setitem__(self, name: str, values: Any) -> None:
        self.values[name] = values

    def has(self, name: str) -> Mask:
        """Which rows have a value in a column."""
        values = self.values.get(name)
        if values is None:
            return np.zeros(len(self), bool)
        if isinstance(values, pa.Array):
            return values.is_valid().to_numpy(False) if values.null_count else np.ones(len(self), bool)
        return values != None if values.dtype == object else ~np.isnan(values)  # noqa: E711

    def has_any(self, names: Iterable[str]) -> Mask:
        return np.any([self.has(name) for name in names], axis=0)

    def equals(self, name: str, word: str) -> Mask:
        return rows_where(self[name], lambda texts: pc.equal(texts, word))

    def blank(self, name: str, where: Mask) -> None:
        if name in self.values and where.any():
            self[name] = np.where(where, np.nan, self[name])

    def complete(self, name: str, others: Any) -> None:
        """Give the rows with no value in a numeric column the one from `others`."""
        self[name] = np.where(self.has(name), self[name], others)

    def take(self, places: NDArray[np.intp]) -> None:
        """Keep the rows at these places, in this order. A place that is repeated makes extra parts."""
        self.lines, self.kept = self.lines[places], self.kept[places]
        self.is_extra_part = self.is_extra_part[places] | (np.diff(places, prepend=-1) == 0)
        self.values = {name: values.take(places) for name, values in self.values.items()}
        self.written = {name: (theirs, cells.take(places)) for name, (theirs, cells) in self.written.items()}

    def place(self, line: int) -> str:
        return f"{self.label}, {self.row_word} {line}"

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.label}: {problem}")

    def reject(self, where: Mask, reason: str, problem: str = "", column: str | None = None) -> None:
        """Set rows aside, or refuse a hand-made file. `problem` says what is wrong and what to do."""
        where = where & self.kept
        if not where.any():
            return
        self.kept = self.kept & ~where
        lines = self.lines[where]
        if column in self.written:
            name, cells = self.written[column]
            shown = pc.utf8_slice_codeunits(as_text(cells.filter(where)).fill_null(""), 0, 80)
            details = pc.binary_join_element_wise(f"column '{name}' holds '", shown, f"': {problem}", "")
        else:
            details = pa.repeat(problem, len(lines))
        self._record(reason, lines, details)

    def add_rejected(self, rejected: list[Rejected]) -> None:
        self.rows_read += len(rejected)
        for reason in dict.fromkeys(row.reason for row in rejected):
            rows = [row for row in rejected if row.reason == reason]
            details = pa.array([row.detail for row in rows], pa.string())
            self._record(reason, np.array([row.line for row in rows], np.int64), details)

    def _record(self, reason: str, lines: NDArray[np.int64], details: pa.Array) -> None:
        if self.spec.is_hand_made and reason not in _TOLERATED_IN_HAND_MADE:
            others = f" {len(lines):,} rows have this fault." if len(lines) > 1 else ""
            raise InputError(
                f"{self.place(lines[0])}: {details[0].as_py().removesuffix('.')}.{others}".replace("?.", "?")
            )
        if self.spec.is_hand_made and reason == "note":
            self.warn(f"{self.place(lines[0])}: '{details[0].as_py()}' was taken for a note, and left out.")
        self.set_aside.append((reason, lines, details))
