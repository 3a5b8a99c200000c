"""What is declared of an input, and the columns that several inputs share.

Units are in the names, and times are UTC. A column's limits, other units and other names go by its name, in
`seeds/readers/columns.csv`. A column with no row there takes any value, under its own name.
"""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

Kind = Literal["text", "whole", "number", "short", "time", "shape"]


@dataclass(frozen=True)
class Field:
    """A column's type, and its meaning with its unit."""

    kind: Kind
    meaning: str


text = partial(Field, "text")
whole = partial(Field, "whole")
number = partial(Field, "number")
short = partial(Field, "short")
"""A number in single precision, for the longest tables."""
time = partial(Field, "time")
shape = partial(Field, "shape")
"""In the lake it is WKB in WGS84, with longitude first."""

TIME = {"time": time("The time [UTC].")}
POSITION = {"lon": number("Longitude [° east]."), "lat": number("Latitude [° north].")}
ORIGIN = {
    "file_id": text("The file, as in study.files."),
    "line": whole("The line, row or feature of the file."),
}
"""The first two columns of every table of the lake."""
SET_ASIDE = {"reason": text("Why the row is set aside, as a code."), "detail": text("The fault and its remedy.")}


@dataclass(frozen=True)
class Input:
    """One key of `[inputs]` in the study file, and one table of the lake."""

    name: str
    domain: str
    """The folder of its staging model."""
    grain: str
    """What completes "One row per …"."""
    columns: dict[str, Field]
    """Those of the lake, in order. What a file does not give is null."""
    remark: str = ""
    """What else its description says."""
    required: tuple[str, ...] = ()
    one_of: tuple[tuple[str, ...], ...] = ()
    """A file needs all the columns of one of these groups."""
    may_be_blank: tuple[str, ...] = ()
    """Required columns that a row may leave empty."""
    extra: dict[str, Field] = field(default_factory=dict)
    """Columns that only files have. A rule derives the lake's columns from them."""
    is_hand_made: bool = True
    """A hand-made file is refused at its first fault. Any other is a record, whose bad rows are set aside."""
    key: tuple[str, ...] = ()
    """No two rows of a file have the same values in these."""
    id_column: str | None = None
    """No two files have the same value in this."""
    may_be_empty: bool = False
    """Whether no usable row is a finding, such as "no tugs". Otherwise it is a fault."""
    link_columns: tuple[str, ...] = ()
    """These name a link, which must exist."""
    refines: tuple[str, ...] = ()
    """For an input that no mart needs: the marts or inputs that it changes. With none of them, it is called unused."""
    file_words: tuple[str, ...] = ()
    """Words in a file's name by which `searoom init` knows it."""
    telling_columns: tuple[str, ...] | None = None
    """Where any shape or list of places would pass for it, `init` needs one of these or of `file_words`."""
    is_from_station: bool = False
    """A station's file may hold several such inputs, and may leave its position to `fill`."""
    marks_site: bool = False
    """Whether `init` proposes the study's area from its extent."""
    staging: Literal["table", "ephemeral", "by_hand"] = "table"
    """How `stg_<name>` is made. `ephemeral` is for an input too long to copy for each variant."""
    providers: str = ""
    """Where to get it."""

    @property
    def description(self) -> str:
        return f"One row per {self.grain}. {self.remark}".strip()

    def __post_init__(self) -> None:
        of_files = [*self.required, *self.may_be_blank, *(name for group in self.one_of for name in group)]
        of_lake = [*self.key, *self.link_columns, *filter(None, [self.id_column])]
        unknown = (set(of_files) - set(self.extra) | set(of_lake)) - set(self.columns)
        if unknown:
            raise ValueError(f"The input '{self.name}' names {', '.join(sorted(unknown))}, but has no such column.")
