"""Numbers as people write them: either decimal mark, grouped thousands, units, degrees and minutes."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from searoom.flows.readers import engine, units
from searoom.flows.readers.coding import by_row, is_coded
from searoom.flows.readers.specs import COORDINATES, Column
from searoom.flows.readers.words import MISSING, map_distinct, tidy

_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_WITH_UNIT = re.compile(r"([-+]?[\d.,' ’]*\d) ?([^\d\s.,].*)")
_NUMBER = r"\d+(?:[.,]\d+)?"
_SEXAGESIMAL = re.compile(
    rf"([nsew])? ?([-+])?({_NUMBER}) ?[°od*]?"
    rf"(?:(?<![\d])[:-]? ?({_NUMBER}) ?['′’m]?|[:-]({_NUMBER})'?)?"
    rf"(?:(?<![\d]) ?({_NUMBER}) ?(?:\"|''|′′|”|’’)?|[:-]({_NUMBER}))? ?([nsew])?"
)
_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_NO_DIRECTION = ("calm", "calms", "calme", "calma", "windstille", "stille", "vrb", "var", "variable", "variabel")
_WORTH_A_QUERY = 500
_CASTS = {
    ".": "case when not contains(cell, '_') then try_cast(cell as double) end",
    ",": ("case when not regexp_matches(cell, '[._]') then try_cast(replace(cell, ',', '.') as double) end"),
    None: r"case when not regexp_matches(cell, '[.,]\d{3}\s*$|_') then try_cast(cell as double) end",
}


class AmbiguousNumberError(Exception):
    """A number such as 1,234, in a file that does not show which decimal mark it uses."""


@dataclass(frozen=True)
class NumberReader:
    column: Column
    decimal: str | None
    """`.` or `,`. None if the file does not show it."""
    factor: float = 1.0
    """From the file's unit to ours."""

    def read(self, cells: pa.Array) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """The values in our unit, NaN where there is none, and which cells hold no number."""
        if is_coded(cells):
            values, unreadable = self._read_texts(cells.dictionary, len(cells))
            return by_row(cells, values, np.nan), by_row(cells, unreadable, False)
        if not pa.types.is_string(cells.type):
            return _floats(cells.cast(pa.float64(), safe=False)) * self.factor, np.zeros(len(cells), bool)
        return self._read_texts(cells, len(cells))

    def _read_texts(self, cells: pa.Array, row_count: int) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        values = self._cast(cells, row_count) * self.factor
        if np.count_nonzero(np.isnan(values)) > cells.null_count:
            left = np.isnan(values) & cells.is_valid().to_numpy(False)
            values[left] = _floats(map_distinct(cells.filter(left), self._read_one, pa.float64()))
        unreadable = np.isinf(values)
        values[unreadable] = np.nan
        return values, unreadable

    def _cast(self, cells: pa.Array, row_count: int) -> NDArray[np.float64]:
        """The numbers that are beyond doubt, by the quickest way that gets them."""
        if self.decimal == ".":
            with suppress(pa.ArrowInvalid):
                return _floats(cells.cast(pa.float64()))
        if row_count < _WORTH_A_QUERY or not len(cells):
            return np.full(len(cells), np.nan)
        return _floats(engine.evaluate(_CASTS[self.decimal], cells))

    def _read_one(self, cell: str) -> float:
        """NaN for a missing value, and infinity for what is no number."""
        text = _normal(cell)
        if text in MISSING:
            return math.nan
        if (value := self._number(text)) is not None:
            return value * self.factor
        if self.column.name in COORDINATES:
            return _degrees(text, "ns" if self.column.name.endswith("lat") else "ew")
        if self.column.unit == "deg" and (text in _NO_DIRECTION or not math.isnan(compass_deg(text))):
            return compass_deg(text)
        if self.column.name == "wind_speed_m_s" and text == "calm":
            return 0.0
        with_unit = _WITH_UNIT.fullmatch(text)
        if with_unit and (factor := units.factor(with_unit[2], self.column.unit)) and with_unit[2] != "-":
            value = self._number(with_unit[1])
            return math.inf if value is None else value * factor
        return math.inf

    def _number(self, text: str) -> float | None:
        if either := _EITHER.fullmatch(text):
            thousands = float(text.replace(either[1], ""))
            if self.decimal != either[1] and could_be(self.column, thousands * self.factor):
                if self.decimal is None:
                    raise AmbiguousNumberError(text)
                return thousands
        if _PLAIN.fullmatch(text):
            return float(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return float(text.replace(grouped[1], "").replace(",", "."))
        return None


def compass_deg(text: str) -> float:
    """The bearing of one of the sixteen points, such as `NNE` or `south-west`. NaN for any other text."""
    letters = re.sub(r"orth|ast|outh|est|[-\s]", "", text.lower())
    return 22.5 * _POINTS.split().index(letters) if letters in _POINTS.split() else math.nan


def could_be(column: Column, value: float) -> bool:
    return column.least <= value <= column.most


def _floats(array: pa.Array) -> NDArray[np.float64]:
    return array.to_numpy(zero_copy_only=False)


def _normal(cell: str) -> str:
    text = unicodedata.normalize("NFKC", tidy(cell).replace("º", "°").replace("´", "'")).lower()
    text = re.sub(r"\s+", " ", text).removeprefix("'")
    # Accountants write (3.5) or 3.5- for -3.5.
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)
    return re.sub("^[−–] ?(?=[\\d.,])", "-", text)


def _degrees(text: str, hemispheres: str) -> float:
    """Decimal degrees from `52°30.5'N`, `N 52 30 30` or `3.5 W`. Infinity if the text is none of these."""
    found = _SEXAGESIMAL.fullmatch(text)
    if not found:
        return math.inf
    before, sign, *numbers, after = found.groups()
    parts = [float(number.replace(",", ".")) for number in numbers if number]
    letter = before or after
    is_sound = all(part < 60 for part in parts[1:]) and all(part.is_integer() for part in parts[:-1])
    if not is_sound or (before and after) or (letter and (sign == "-" or letter not in hemispheres)):
        return math.inf
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return -degrees if sign == "-" or letter in ("s", "w") else degrees


def decimal_mark(columns: Iterable[tuple[Column, pa.Array]], separator: str | None) -> str | None:
    """The decimal mark that a file's numbers show, or None if they show both or leave it open."""
    shown, doubtful = set(), set()
    for column, cells in columns:
        if not pa.types.is_string(cells.type):
            continue
        sample = cells[:2000].filter(pc.match_substring_regex(cells[:2000], "[.,]"))
        for cell in pc.unique(sample)[:60].to_pylist():
            text = cell.strip()
            either = _EITHER.fullmatch(text)
            if either and could_be(column, float(text.replace(either[1], ""))):
                doubtful.add(either[1])
            elif _PLAIN.fullmatch(text.lower()) or ("." in text and "," in text and _GROUPED.fullmatch(text)):
                shown.add("," if text.rfind(",") > text.rfind(".") else ".")
    if not shown:
        # Semicolons are the sign of a country where 3.000 is three thousand.
        return None if separator == ";" or "," in doubtful else "."
    return shown.pop() if len(shown) == 1 else None
