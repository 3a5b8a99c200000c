"""What a section is made of. The report and the dashboard each lay these out. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from searoom.dashboards.marts import Marts
from searoom.dashboards.wording import NO_FIGURE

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
    strong_rows: Sequence[int] = ()

    @property
    def header(self) -> list[str]:
        return [*self.words, *self.numbers, *self.remarks]

    def without_blank_columns(self) -> Self:
        """For a table of which some columns need an input that a study may lack."""
        kept = [at for at in range(len(self.header)) if any(row[at] not in ("", NO_FIGURE) for row in self.rows)]
        numbers_from, remarks_from = len(self.words), len(self.words) + len(self.numbers)
        return replace(
            self,
            words=[self.header[at] for at in kept if at < numbers_from],
            numbers=[self.header[at] for at in kept if numbers_from <= at < remarks_from],
            remarks=[self.header[at] for at in kept if at >= remarks_from],
            rows=[[row[at] for at in kept] for row in self.rows],
        )


Block = Heading | Text | Notice | Points | Card | Chart | Table


def missing(marts: Marts, mart: str, subject: str, otherwise: str = "the model finds none") -> Notice:
    """Why a mart is empty."""
    needs = marts.needs(mart)
    if needs:
        # "No groundings" could be read as a result.
        return Notice(f"{subject.capitalize()}: not computed, since this needs the input {needs}.")
    return Notice(f"No {subject}: {otherwise}.")


def cut_short(shown: int, total: int, mart: str) -> str:
    """The end of a caption, where a table or a chart leaves rows out."""
    return f" The first {shown:,} of {total:,} are shown; marts.{mart} has them all." if total > shown else ""
