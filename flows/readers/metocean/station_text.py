"""Weather stations' text tables as rows. What differs between providers is in `providers`."""

import csv
import re
import unicodedata
from pathlib import Path

import pandas as pd

from searoom.flows.errors import InputError, suggest
from searoom.flows.readers.metocean.providers import PROVIDERS, Provider, StationTable
from searoom.flows.readers.metocean.quantities import (
    QUANTITIES,
    NothingToReadError,
    finish,
    to_utc,
    unit_factor,
)
from searoom.flows.readers.source import ParsedFile, Source

_EMPTY = ("", "mm", "nan", "na", "n/a", "null", "-")


def _decoded(raw: bytes, encoding: str | None = None) -> str:
    if encoding:
        return raw.decode(encoding).lstrip("\ufeff")
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def provider_of(head: bytes) -> str | None:
    text = unicodedata.normalize("NFKC", _decoded(head))
    return next((name for name, provider in PROVIDERS.items() if provider.header.search(text)), None)


def _fields(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return line.split()
    parts = next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
    return [part.strip() for part in parts]


def _table(path: Path, provider: Provider, label: str, encoding: str | None) -> StationTable:
    try:
        lines = re.split(r"\r\n|\r|\n", unicodedata.normalize("NFKC", _decoded(path.read_bytes(), encoding)))
        start = next(number for number, line in enumerate(lines) if provider.header.search(line))
        separator = next((mark for mark in ";\t|," if mark in lines[start]), None)
        header = [name.lstrip("# ").lower() for name in _fields(lines[start].lstrip("# "), separator)]
        rows = {
            number: _fields(line, separator)
            for number, line in enumerate(lines[start + 1 :], start + 2)
            if line.strip(' \t;,|"\x1a') and not line.lstrip(' "').startswith("#")
        }
        preamble = [_fields(line, separator) for line in lines[:start]]
    except (UnicodeError, LookupError, StopIteration, csv.Error) as error:
        raise InputError(f"{label}: the text can't be read as a table. Check `encoding`.") from error
    width = max(place for place, name in enumerate(header, 1) if name)
    if "" in header[:width]:  # SMHI writes notes beyond an empty column.
        width = header.index("")
    is_ragged = [len(row) < width or any(row[width : width + 1]) for row in rows.values()]
    cells = pd.DataFrame([(row + [""] * width)[:width] for row in rows.values()], list(rows), range(width), str)
    return StationTable(label, preamble, header[:width], cells, pd.Series(is_ragged, cells.index, bool))


def _known_columns(table: StationTable, provider: Provider, input_name: str) -> dict[str, int]:
    found = {}
    for quantity in QUANTITIES[input_name]:
        for pattern in provider.columns[quantity].patterns if quantity in provider.columns else ():
            places = [place for place, name in enumerate(table.header) if re.fullmatch(pattern, name)]
            if places and _numbers(table, provider, quantity, places[0])[0].notna().any():
                found[quantity] = places[0]
                break
    return found


def _numbers(table: StationTable, provider: Provider, quantity: str, place: int) -> tuple[pd.Series, pd.Series]:
    """A column's values less the provider's codes for missing, and which cells hold no number."""
    text = table.cells[place]
    values = pd.to_numeric(text.str.replace(",", ".").str.replace("−", "-"), errors="coerce").astype(float)
    is_garbled = values.isna() & ~text.str.lower().isin(_EMPTY)
    missing = provider.columns[quantity].missing if quantity in provider.columns else ()
    return values.mask(values.isin(missing)), is_garbled


def inputs_in(path: Path, provider_name: str) -> list[str]:
    provider = PROVIDERS[provider_name]
    table = _table(path, provider, path.name, None)
    return [name for name in QUANTITIES if _known_columns(table, provider, name)]


def _place_of(table: StationTable, name: str | list[str]) -> int:
    wanted = (name if isinstance(name, str) else " ".join(name)).lower()
    if wanted not in table.header:
        raise InputError(f"{table.label}: there is no column '{name}'. {suggest(wanted, table.header)}")
    return table.header.index(wanted)


def _filtered(table: StationTable, source: Source) -> StationTable:
    is_kept = pd.Series(True, table.cells.index)
    for name, kept in source.options.filter.items():
        is_kept &= table.cells[_place_of(table, name)].isin([str(value) for value in kept])
    return StationTable(table.label, table.preamble, table.header, table.cells[is_kept], table.is_ragged[is_kept])


def parse(source: Source, path: Path, provider_name: str) -> ParsedFile:
    provider = PROVIDERS[provider_name]
    whole = _table(path, provider, source.label, source.options.encoding)
    given = {ours: _place_of(whole, theirs) for ours, theirs in source.options.columns.items() if ours != "time"}
    places = _known_columns(whole, provider, source.input) | given
    if not places:
        raise NothingToReadError(
            f"{source.label}: this {provider_name} table has no values for {source.input}. Its columns are: "
            f"{', '.join(whole.header)}. Check the path, or name one under `columns`."
        )
    table = _filtered(whole, source)
    times, time_origin = provider.times(table, source.options.date_format)
    rows = pd.DataFrame({"line": table.cells.index, "time": to_utc(times, source)}, table.cells.index)
    parsed = ParsedFile(provider_name, rows, skipped={"filtered": len(whole.cells) - len(table.cells)})
    parsed.columns["time"] = time_origin
    faults = {reason: pd.Series(False, rows.index) for reason in ("flagged", "bad_number")}
    for quantity, place in places.items():
        values, is_garbled = _numbers(table, provider, quantity, place)
        parsed.columns[quantity] = table.header[place]
        if quantity not in ("lon", "lat"):
            unit = source.options.units.get(quantity) or provider.unit(table, quantity, place)
            values *= unit_factor(source, quantity, unit)
            parsed.columns[quantity] += f" [{unit}]"
        is_flagged = provider.flagged(table, place) & values.notna()
        rows[quantity] = values.mask(is_flagged | table.is_ragged)
        faults["flagged"] |= is_flagged
        faults["bad_number"] |= is_garbled
    provider.complete(table, parsed, source)
    return finish(parsed, source, faults | {"bad_row": table.is_ragged})
