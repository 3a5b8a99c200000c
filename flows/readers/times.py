"""Times in their many spellings. Each spelling in a column gives a format, which DuckDB then applies."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from searoom.flows.readers import engine
from searoom.flows.readers.coding import by_row, coded, codes_of
from searoom.flows.readers.words import MISSING, map_distinct, tidy
from searoom.flows.study.options import zone_named

Times = NDArray[np.datetime64]
NO_TIME = np.datetime64("NaT", "us")

_MAX_SPELLINGS = 200
_ZONE_HOURS = {
    "Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3,
    "EST": -5, "EDT": -4, "CDT": -5, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "JST": 9, "KST": 9,
    "SGT": 8, "HKT": 8, "AWST": 8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
}  # fmt: skip
_MONTH = r"(?P<name>[A-Za-z]{3,9})\.?"
_YEAR = r"(?:(?P<Y>\d{4})|(?P<y>\d\d))"
_WEEKDAY = r"(?:(?P<weekday>[A-Za-z]{3,9}),? )?"
_CLOCK = (
    r"(?:(?:,? |[T_])(?P<H>\d\d?)(?:[:. ](?P<M>\d\d?)(?:[:. ](?P<S>\d\d?)(?:[.,](?P<n>\d{1,9}))?)?)?"
    r" ?(?P<p>[AaPp][Mm])?)?"
)
_ZONE = rf"(?: ?(?:UTC|GMT)?(?P<z>[-+]\d\d(?::?\d\d)?)(?: UTC)?| ?(?P<zone>{'|'.join(_ZONE_HOURS)}))?"
_SPELLINGS = [
    re.compile(pattern + _ZONE, re.ASCII)
    for pattern in (
        r"(?P<Y>\d{4})[-/. ](?P<m>\d\d?)[-/. ](?P<d>\d\d?)" + _CLOCK,
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)[-/.] ?" + _YEAR + _CLOCK,
        rf"{_WEEKDAY}(?P<d>\d\d?)(?:st|nd|rd|th|\.)?[- /]?{_MONTH}[- /]?{_YEAR}{_CLOCK}",
        rf"{_WEEKDAY}{_MONTH} (?P<d>\d\d?)(?:st|nd|rd|th)?,? (?P<Y>\d{{4}}){_CLOCK}",
        r"(?P<Y>(?:18|19|20|21)\d\d)(?P<m>\d\d)(?P<d>\d\d)[T_ ]?(?P<H>\d\d)(?P<M>\d\d)?(?P<S>\d\d)?",
        r"(?P<Y>(?:18|19|20|21)\d\d)(?P<m>\d\d)(?P<d>\d\d)" + _CLOCK,
    )
]
_DAY_AND_MONTH = r"^\s*(?P<first>\d\d?)(?P<mark>[-/])(?P<second>\d\d?)[-/](?P<year>\d{4}|\d\d)(?:\D|$)"
_COMPACT_WITH_POINT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d(?:[0-2]\d(?:[0-5]\d){0,2})?)[.,]0+")
"""2023010100.0 is a date and an hour that passed through a spreadsheet, and no count of seconds."""
_EXCEL_DAYS_TO_1970 = 25_569


class Format(NamedTuple):
    directives: str
    """For strptime, or `count` for a number of seconds or days."""
    add_hours: int = 0
    has_zone: bool = False


class TimeOptionError(Exception):
    """The file's times need an option of the study. The message says which."""


@dataclass(frozen=True)
class TimeReader:
    day_first: bool | None = None
    date_format: str | None = None
    timezone: str | None = None

    def read(self, cells: pa.Array) -> tuple[Times, NDArray[np.bool_], NDArray[np.bool_]]:
        """UTC times; which cells hold no time; and which local times a change of the clock leaves open."""
        if pa.types.is_temporal(cells.type):
            zone = getattr(cells.type, "tz", None)
            times = cells.cast(pa.timestamp("us", zone), safe=False).to_numpy(False).copy()
            none = np.zeros(len(cells), bool)
            utc = times if zone else self._to_utc(times)
            return utc, none, np.isnat(utc) & ~np.isnat(times)
        cells = coded(cells)
        times, unreadable, open_ended = self._read_distinct(
            pa.concat_arrays([cells.dictionary, pa.nulls(1, pa.string())])
        )
        return times.take(codes_of(cells)), by_row(cells, unreadable[:-1], False), by_row(cells, open_ended[:-1], False)

    def _read_distinct(self, texts: pa.Array) -> tuple[Times, NDArray[np.bool_], NDArray[np.bool_]]:
        times, is_local = np.full(len(texts), NO_TIME), np.zeros(len(texts), bool)
        left = np.flatnonzero(texts.is_valid().to_numpy(False))

        def attempt(spelling: Format | None) -> NDArray[np.intp]:
            if spelling is None or not len(left):
                return left
            times[left], is_local[left] = _parse(texts.take(left), spelling), not spelling.has_zone
            return left[np.isnat(times[left])]

        if self.date_format:
            left = attempt(Format(self.date_format, has_zone=bool(re.search("%z|%Z|Z$", self.date_format))))
        if len(left):
            left = attempt(self._format_of(texts[int(left[0])].as_py()))
        if len(left):
            tidied = map_distinct(texts.take(left), partial(_tidy_time, is_rare=len(left) < 0.05 * len(texts)))
            texts = pc.replace_with_mask(texts, pa.array(np.isin(np.arange(len(texts)), left)), tidied)
            left = left[tidied.is_valid().to_numpy(False)]
            for spelling in dict.fromkeys(map(self._format_of, _one_of_each_spelling(tidied.drop_null()))):
                left = attempt(spelling)
        was_read = ~np.isnat(times)
        times[is_local] = self._to_utc(times[is_local])
        return times, np.isin(np.arange(len(texts)), left), was_read & np.isnat(times)

    def _format_of(self, text: str) -> Format | None:
        found = next(filter(None, (spelling.fullmatch(text) for spelling in _SPELLINGS)), None)
        if not found:
            is_count = re.fullmatch(r"\d{5}([.,]\d+)?|\d{9,19}([.,]\d+)?", text, re.ASCII) and not self.date_format
            is_count = is_count and not _COMPACT_WITH_POINT.fullmatch(text)
            return Format("count", has_zone=len(re.split("[.,]", text)[0]) > 5) if is_count else None
        parts = found.groupdict()
        # Beside a stated format, only ISO dates pass: a spreadsheet's own date cells arrive so.
        if self.date_format and found.re is not _SPELLINGS[0]:
            return None
        day_first = parts.get("mark") == "." or self.day_first
        if parts.get("mark") and day_first is None:
            return None
        is_midnight = parts["H"] == "24" and not any(int(parts.get(name) or 0) for name in "MS")
        codes = {
            "first": "%d" if day_first else "%m",
            "second": "%m" if day_first else "%d",
            "name": "%b" if len(parts.get("name") or "") == 3 else "%B",
            "weekday": "%a" if len(parts.get("weekday") or "") == 3 else "%A",
            # DuckDB can't count nanoseconds that have a zone.
            "n": "%f" if parts["z"] else "%n",
            "H": "24" if is_midnight else "%I" if parts.get("p") else "%H",
        }
        directives, end = "", 0
        for name in sorted((name for name in parts if parts[name] and name not in ("mark", "zone")), key=found.start):
            directives += text[end : found.start(name)] + codes.get(name, f"%{name}")
            end = found.end(name)
        hours = 24 * is_midnight - _ZONE_HOURS.get(parts["zone"], 0)
        return Format(directives + text[end:], hours, bool(parts["z"] or parts["zone"]))

    def _to_utc(self, times: Times) -> Times:
        if not self.timezone:
            return times
        local = pd.DatetimeIndex(times).tz_localize(zone_named(self.timezone), ambiguous="NaT", nonexistent="NaT")
        return local.tz_convert(None).to_numpy("datetime64[us]")


def _tidy_time(cell: str, is_rare: bool) -> str | None:
    text = " ".join(unicodedata.normalize("NFKC", tidy(cell)).split()).removeprefix("'")
    text = compact[1] if (compact := _COMPACT_WITH_POINT.fullmatch(text)) else text
    text = re.sub(r"(:\d\d[.,]\d{6})\d+", r"\1", text)
    # R shortens the odd round number to 1.522551e+12. A spreadsheet does so to all, and loses their digits.
    if is_rare and re.fullmatch(r"1(\.\d+)?e\+(09|12)", text):
        return f"{float(text):.0f}"
    return None if text.lower() in MISSING else text.upper().replace("SEPT ", "SEP ")


def _one_of_each_spelling(texts: pa.Array) -> list[str]:
    shapes = pc.replace_substring_regex(pc.replace_substring_regex(texts, "[ T]24", "~"), r"\d", "9")
    _, first = np.unique(pc.dictionary_encode(shapes).indices.to_numpy(), return_index=True)
    return texts.take(first[:_MAX_SPELLINGS]).to_pylist()


def _parse(texts: pa.Array, spelling: Format) -> Times:
    if spelling.directives == "count":
        return _from_count(texts, is_epoch=spelling.has_zone)
    try:
        counts = engine.evaluate(f"epoch_us(try_strptime(cell, {engine.literal(spelling.directives)}))", texts)
    except duckdb.Error as error:
        raise TimeOptionError(
            f"'{spelling.directives}' is no `date_format`. Write it like \"%d/%m/%Y %H:%M\"."
        ) from error
    times = counts.cast(pa.timestamp("us")).to_numpy(False) + np.timedelta64(spelling.add_hours, "h")
    # %Y also takes a year of two digits, which would fall in the first century.
    return np.where((times > np.datetime64("1000")) & (times < np.datetime64("9999")), times, NO_TIME)


def _from_count(texts: pa.Array, *, is_epoch: bool) -> Times:
    """Seconds, or thousandths and so on, since 1970; or a spreadsheet's days since 1900."""
    digits = r"\d{9,19}([.,]\d+)?" if is_epoch else r"\d{5}([.,]\d+)?"
    cast = f"case when regexp_full_match(cell, '{digits}') then replace(cell, ',', '.')::double end"
    counts = engine.evaluate(cast, texts).to_numpy(False)
    if is_epoch:
        micros = counts * np.select([counts < 1e11, counts < 1e14, counts < 1e17], [1e6, 1e3, 1], 1e-3)
    else:
        micros = np.round((counts - _EXCEL_DAYS_TO_1970) * 86_400) * 1e6
    return np.where(np.isnan(micros), NO_TIME, np.nan_to_num(micros).round().astype("datetime64[us]"))


def is_day_first(columns: Iterable[pa.Array], usual_format: str) -> bool | None:
    """Whether the day comes before the month in dates like 03/04/2024. None if the file has no such dates.

    It reads on until a date settles it. `usual_format` is the provider's, which holds if the file is as sent.
    """
    example = None
    for cells in columns:
        texts = pc.unique(cells.drop_null())
        found = pc.extract_regex(texts, _DAY_AND_MONTH)
        dated, found = texts.filter(found.is_valid()), found.drop_null()
        if not len(found):
            if example is None and len(texts):
                return None
            continue
        first, second, year = (found.field(name).cast(pa.int32()).to_numpy() for name in ("first", "second", "year"))
        text = dated[int(np.argmax(first != second))].as_py()
        # 24-03-05 may start with its year, unless the last number is the one that stays the same.
        if np.median(year) < 32 and len(set(year)) >= len(set(first)) and second.max() <= 12:
            raise _ambiguous(text, "%d/%m/%y", "%y/%m/%d")
        days_first, months_first = int(np.sum(first > 12)), int(np.sum(second > 12))
        if min(days_first, months_first) > 0.01 * max(days_first, months_first):
            raise _ambiguous(text, "%d/%m/%Y", "%m/%d/%Y")
        if days_first or months_first:
            return days_first > months_first
        if usual_format and _is_written_as(text, usual_format):
            return usual_format.startswith("%d")
        example = text if np.any(first != second) else example or ""
    if example:
        raise _ambiguous(example, "%d/%m/%Y", "%m/%d/%Y")
    return None if example is None else True


def _is_written_as(text: str, directives: str) -> bool:
    try:
        return datetime.datetime.strptime(text, directives).strftime(directives) == text
    except ValueError:
        return False


def _ambiguous(text: str, *dates: str) -> TimeOptionError:
    spelling = TimeReader(day_first=True)._format_of(text.strip())
    clock = re.split("%[Yy]", spelling.directives)[-1] if spelling else ""
    mark = "/" if "/" in text else "-"
    choices = " or ".join(f'"{date.replace("/", mark)}{clock}"' for date in dates)
    return TimeOptionError(f"the day and the month of '{text}' can't be told apart. Set `date_format` to {choices}.")
