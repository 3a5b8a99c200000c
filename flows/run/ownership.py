"""Which files of an output folder Searoom wrote. A run replaces or removes no other."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from stat import S_ISREG
from typing import Any

from searoom.flows.errors import InputError

WAREHOUSE, REPORT, MANIFEST = "warehouse.duckdb", "report.html", "lake/manifest.json"
FOUND_LINKS, REDRAWN = "links.csv", "redrawn"
NEEDED_PARTS = (WAREHOUSE, "marts", REPORT, "dbt", "lake")
"""Another's file in the place of one of these stops a run."""
OPTIONAL_PARTS = (FOUND_LINKS, REDRAWN)
"""These are made to be edited. A run leaves one alone once it has become the user's."""

NAMED_BY_CONTENT = re.compile(r"lake/\w+/[0-9a-f]{20}\.\w+")
"""What was read from an input file. It is handed on from run to run."""

Entry = list[Any]
"""A file's size, date and hash as it was written. Empty for a file that is ours whatever it holds."""
Ledger = dict[str, Entry]
"""By the file's path in the output folder."""

_PARQUET_MARK = b"PAR1"


def part_of(name: str) -> str:
    return name.partition("/")[0]


def names_in(folder: Path, part: str) -> Iterator[str]:
    """The files of one part, as a ledger names them."""
    if (folder / part).is_dir():
        for parent, _, files in os.walk(folder / part):
            inner = Path(parent).relative_to(folder).as_posix()
            yield from (f"{inner}/{file}" for file in sorted(files))
    elif os.path.lexists(folder / part):
        yield part


def ledger_of(folder: Path, names: Iterable[str]) -> Ledger:
    """Of these files as they are now."""
    # These two can be gigabytes, and DuckDB changes a warehouse that is only opened for writing.
    return {name: [] if name == WAREHOUSE or name.startswith("lake/") else _entry_of(folder / name) for name in names}


def is_as_written(path: Path, entry: Entry | None) -> bool:
    try:
        stat = path.lstat()
        if entry is None or not S_ISREG(stat.st_mode):
            return False
        # A copy of the folder has other dates.
        return not entry or (stat.st_size == entry[0] and (stat.st_mtime_ns == entry[1] or digest(path) == entry[2]))
    except (FileNotFoundError, NotADirectoryError):
        return False


def may_replace(path: Path, entry: Entry | None) -> bool:
    """Whether nobody's work would be lost."""
    return is_as_written(path, entry) or not os.path.lexists(path) or (entry is not None and _is_cut_short(path))


def require_room(folder: Path, ours: Ledger) -> None:
    """Raises InputError where a part that a run needs is not ours to replace."""
    names = {WAREHOUSE, REPORT, *(name for name in ours if part_of(name) in NEEDED_PARTS)}
    if not ours:
        marts = (name for name in names_in(folder, "marts") if name == "marts" or name.endswith(".parquet"))
        names.update(marts, names_in(folder, "dbt"), names_in(folder, "lake"))
    for name in sorted(names):
        if not may_replace(folder / name, ours.get(name)):
            raise in_the_way(folder / name, was_ours=name in ours)


def in_the_way(path: Path, *, was_ours: bool) -> InputError:
    what = "has been changed since Searoom wrote it" if was_ours else "was not written by Searoom"
    return InputError(f"{path} {what}, and is left as it is. Move or delete it, or pass another --out.")


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:20]


def _entry_of(path: Path) -> Entry:
    stat = path.stat()
    return [stat.st_size, stat.st_mtime_ns, digest(path)]


def _is_cut_short(path: Path) -> bool:
    """An empty file, or Parquet without its end, as a broken copy leaves them."""
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(len(_PARQUET_MARK))
        file.seek(-len(start), os.SEEK_END)
        return not start or (start == _PARQUET_MARK and file.read() != _PARQUET_MARK)
