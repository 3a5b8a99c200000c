"""Guess which inputs a file holds, from its columns and, where those can't tell, its name."""

import tempfile
from contextlib import closing
from pathlib import Path

from searoom.flows.errors import InputError
from searoom.flows.inputs import INPUTS
from searoom.flows.readers import metocean
from searoom.flows.readers.containers import Member, members
from searoom.flows.readers.formats import open_table
from searoom.flows.readers.naming import Vocabulary
from searoom.flows.readers.source import Source
from searoom.flows.readers.table import Table
from searoom.flows.readers.words import key
from searoom.flows.study.options import InputOptions

_HINT_WORTH = 1.5


def inputs_in(path: Path, label: str) -> list[str]:
    """The inputs that a file seems to hold. Raises InputError if it is of no format that we read."""
    with (
        tempfile.TemporaryDirectory(prefix="searoom-") as scratch,
        closing(members(path, label, Path(scratch))) as files,
    ):
        found: list[str] = []
        for member in files:
            if not metocean.recognises(member.start):
                return found or _inputs_of_table(member, path)
            found += metocean.inputs_in(member.path)
        return list(dict.fromkeys(found))


def _inputs_of_table(member: Member, path: Path) -> list[str]:
    ranks: dict[str, float] = {}
    table: Table | None = None
    errors = []
    for name in INPUTS:
        # A coordinate system is stated so that a file which lacks one is still recognised.
        source = Source(name, path, member.label, "", InputOptions(path=path.name, crs="EPSG:4326"))
        # Only in text and workbooks does the header depend on what is looked for.
        if table is None or (table.format.startswith(("CSV", "Excel")) and not _is_settled(table, ranks)):
            try:
                table = open_table(member, source, [])
            except InputError as error:
                errors.append(error)
                continue
        if table.format == "NMEA":
            return ["ais"]
        if rank := _rank(table, source):
            ranks[name] = rank
    if table is None:
        raise errors[0]
    best = max(ranks, key=lambda name: ranks[name], default=None)
    of_stations = {name for name in ranks if INPUTS[name].is_from_station}
    if best in of_stations or table.format.startswith("Excel"):
        own_sheets = [name for name in ranks if _has_own_sheet(member, name, path)] if "Excel" in table.format else []
        return own_sheets or [name for name in ranks if name == best or {name, best} <= of_stations]
    return [best] if best else []


def _is_settled(table: Table, ranks: dict[str, float]) -> bool:
    return bool(ranks) and table.format.startswith("CSV")


def _has_own_sheet(member: Member, name: str, path: Path) -> bool:
    try:
        open_table(member, Source(name, path, member.label, "", InputOptions(path=path.name, sheet=name)), [])
    except InputError:
        return False
    return True


def _rank(table: Table, source: Source) -> float | None:
    """How well a table fits an input, in columns understood. None if the input can't be it."""
    record, vocabulary = INPUTS[source.input], Vocabulary(source)
    named = vocabulary.named(table.header)
    if vocabulary.spec.missing(named | ({"lon", "lat"} if record.is_from_station else set())):
        return None
    is_hinted = any(word in key(source.label) for word in record.file_words)
    names = {key(name) for name in table.header if name != "OBJECTID"}
    telling = record.telling_columns
    if telling is not None and not is_hinted and not {*map(key, telling)} & names:
        return None
    return len(named) + is_hinted * _HINT_WORTH
