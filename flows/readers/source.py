"""What a reader is given, and what it reports."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from searoom.flows.study.options import InputOptions

if TYPE_CHECKING:
    import pandas as pd

Area = tuple[float, float, float, float]
"""West, south, east, north. West is greater than east across the antimeridian."""


class Note(str):
    """A warning that changes no figure, and is told apart from those that can."""


@dataclass(frozen=True)
class Source:
    """One file of one input."""

    input: str
    path: Path
    label: str
    """The path as messages and marts show it, relative to the study file."""
    file_id: str
    options: InputOptions
    area: Area | None = None
    memory_mb: int = 2000
    row_limit: int | None = None
    """For a quick look: stop after the batch that reaches this many rows."""
    is_called_off: Callable[[], bool] | None = None
    """Asked before each batch, where a thread reads the file that Ctrl-C does not reach."""


class NotInThreadError(Exception):
    """The file needs a library that is not safe in such a thread, so the run must read it itself."""


@dataclass
class FileReport:
    """What a reader understood. Rows read = rows kept + the sum of `set_aside`."""

    format: str
    rows_read: int = 0
    rows_kept: int = 0
    set_aside: dict[str, int] = field(default_factory=dict)
    """Rows by reason, such as `bad_time`, `filtered` or `not_a_ship`."""
    columns: dict[str, str] = field(default_factory=dict)
    """Our name → where it came from, such as `SOG [m/s]`."""
    filled_share: dict[str, float] = field(default_factory=dict)
    """Our name → the share of the kept rows that have a value."""
    first_time: str | None = None
    last_time: str | None = None
    extent: Area | None = None
    is_partial: bool = False
    """Whether reading stopped at the source's `row_limit`."""
    ignored: list[str] = field(default_factory=list)
    """The file's columns that were not read."""
    warnings: list[str] = field(default_factory=list)
    doubts: list[list[str]] = field(default_factory=list)
    """The test, the finding and the remedy of each warning that the study can answer with `confirm`."""
    notes: list[str] = field(default_factory=list)
    """Those of the warnings that change no figure."""

    def coded_warnings(self) -> list[tuple[str, str]]:
        return [("input_note" if message in self.notes else "input", message) for message in self.warnings]


@dataclass
class ParsedFile:
    """What a format's own parser made of a file, before `fill`, limits and the lake's schema apply."""

    format: str
    rows: pd.DataFrame
    """Columns under our names and in our units where the parser knows them, and `line`."""
    set_aside: pd.DataFrame | None = None
    """`line`, `reason` and `detail` of the rows that the parser left out."""
    skipped: dict[str, int] = field(default_factory=dict)
    """Rows that were never read one by one, by reason, such as grid nodes outside the area."""
    columns: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
