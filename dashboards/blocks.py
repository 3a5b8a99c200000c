"""What a section is made of. The report and the dashboard each lay these out. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from searoom.dashboards.marts import Marts

Figure = dict[str, Any]
"""A Plotly figure as plain data, which is many times quicker to build than Plotly's objects."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Notice:
    """One line that says why something is not shown."""

    text: str


@dataclass(frozen=True)
class Points:
    items: Sequence[str]


@dataclass(frozen=True)
class Card:
    """The answer for one farm."""

    name: str
    event: str
    answer: str
    spread: str = ""
    verdict: str = ""
    tone: str = "neutral"
    """Of the verdict: good, fair, bad or neutral."""
    points: Sequence[str] = ()


@dataclass(frozen=True)
class Chart:
    key: str
    caption: str
    figure: Figure
    is_half: bool = False


@dataclass(frozen=True)
class Table:
    key: str
    caption: str
    words: Sequence[str]
    """Headings of the columns of text, which come first."""
    numbers: Sequence[str]
    rows: Sequence[Sequence[str]]
    remarks: Sequence[str] = ()
    """Headings of columns of text that come last."""
    strong_rows: Sequence[int] = field(default=())

    @property
    def header(self) -> list[str]:
        return [*self.words, *self.numbers, *self.remarks]


Block = Heading | Text | Notice | Points | Card | Chart | Table


def missing(marts: Marts, mart: str, subject: str, otherwise: str = "the model finds none") -> Notice:
    """Why a mart is empty."""
    needs = marts.needs(mart)
    return Notice(f"No {subject}: this needs the input {needs}." if needs else f"No {subject}: {otherwise}.")


def cut_short(shown: int, total: int, mart: str) -> str:
    """The end of a caption, where a table or a chart leaves rows out."""
    return f" The first {shown:,} of {total:,} are shown; marts.{mart} has them all." if total > shown else ""
