"""Move a committed run into the output folder, file by file.

Each folder stays where it is, with whatever else it holds, and each file is whole at every moment. The list of moves
is committed with the run, so any later command can finish them.
"""

import errno
import json
import os
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from searoom.flows.run import ownership
from searoom.flows.run.files import flush, link_or_copy, replace_file
from searoom.flows.run.ownership import MANIFEST, NEEDED_PARTS, OPTIONAL_PARTS, WAREHOUSE, Entry, Ledger

_MOVES_FILE = "moves.json"
# The warehouse is the likeliest to be held open. The dashboard takes a new run_info for a whole new run.
_ORDER = {WAREHOUSE: -1, "marts/run_info.parquet": 1, MANIFEST: 2}


class Move(NamedTuple):
    name: str
    old: Entry | None
    new: Entry | None
    """None for a file that is to be removed."""


class StuckError(OSError):
    """Its `filename` is the published file that could not be replaced."""


def plan_moves(build: Path, folder: Path, old: Ledger, new: Ledger) -> None:
    """Write the moves into the build."""
    removed = [Move(name, entry, None) for name, entry in old.items() if name not in new]
    written = [Move(name, old.get(name), new[name]) for name in sorted(new, key=lambda name: _ORDER.get(name, 0))]
    needed = [move for move in written if not _is_in_place(move, build, folder)]
    (build / _MOVES_FILE).write_text(json.dumps([*removed, *needed]), encoding="utf-8")


def _is_in_place(move: Move, build: Path, folder: Path) -> bool:
    if move.old != move.new or not ownership.is_as_written(folder / move.name, move.new):
        return False
    if ownership.NAMED_BY_CONTENT.fullmatch(move.name):
        # One that was handed on has kept its date, and one that was read again has not.
        new, old = (build / move.name).stat(), (folder / move.name).stat()
        return (new.st_size, new.st_mtime_ns) == (old.st_size, old.st_mtime_ns)
    return bool(move.new)


class Mover:
    def __init__(self, committed: Path, folder: Path) -> None:
        self._committed, self._folder = committed, folder
        self._undoing: list[Callable[[], object]] = []
        self._moves = self._read_moves()

    def move_in(self) -> None:
        """Safe to repeat. Raises StuckError, or InputError for another's file."""
        whole = {part for part in ("dbt", "lake") if not os.path.lexists(self._folder / part)}
        for move in self._moves:
            if ownership.part_of(move.name) not in whole:
                self._attempt(move.name, partial(self._move, move))
        for part in sorted(whole):
            self._attempt(part, partial(self._move_folder, part))
        self._prune(move.name for move in self._moves if move.new is None)

    def undo(self) -> None:
        """Put back what this mover has moved. At every step, the moves could still be finished instead."""
        while self._undoing:
            self._undoing.pop()()
        self._prune(move.name for move in self._moves if move.old is None)
        shutil.rmtree(self._committed / "old", ignore_errors=True)

    def clear_up(self) -> None:
        """The list of moves goes last, since a committed run without one is taken for an earlier release's."""
        with suppress(OSError):
            for path in sorted(self._committed.iterdir(), key=lambda path: path.name == _MOVES_FILE):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            self._committed.rmdir()

    def _read_moves(self) -> list[Move]:
        try:
            return [Move(*move) for move in json.loads((self._committed / _MOVES_FILE).read_text(encoding="utf-8"))]
        except FileNotFoundError:
            return [Move(name, [], []) for part in NEEDED_PARTS for name in ownership.names_in(self._committed, part)]

    def _attempt(self, name: str, step: Callable[[], None]) -> None:
        try:
            step()
        except OSError as error:
            raise StuckError(error.errno, error.strerror or str(error), str(self._folder / name)) from error

    def _move_folder(self, part: str) -> None:
        """One rename in place of hundreds, for a first run."""
        if (self._committed / part).exists():
            replace_file(self._committed / part, self._folder / part)
            self._undoing.append(partial(replace_file, self._folder / part, self._committed / part))

    def _move(self, move: Move) -> None:
        new, published = self._committed / move.name, self._folder / move.name
        if move.new is None:
            if ownership.is_as_written(published, move.old):
                self._remove(published)
            return
        if not new.exists() or (published.exists() and new.samefile(published)):
            return
        if not ownership.may_replace(published, move.old):
            if ownership.part_of(move.name) in OPTIONAL_PARTS or _are_alike(new, published):
                return
            raise ownership.in_the_way(published, was_ours=move.old is not None)
        # A client's log of changes to the old warehouse would be replayed on the new one.
        if move.name == WAREHOUSE and (log := published.with_name(f"{WAREHOUSE}.wal")).exists():
            self._remove(log)
        published.parent.mkdir(parents=True, exist_ok=True)
        self._undoing.append(partial(_take_back, new, published, self._keep(published) if published.exists() else None))
        _put(new, published)

    def _remove(self, published: Path) -> None:
        self._undoing.append(partial(_restore, self._keep(published), published))
        published.unlink()

    def _keep(self, published: Path) -> Path:
        kept = self._committed / "old" / str(len(self._undoing))
        kept.parent.mkdir(exist_ok=True)
        link_or_copy(published, kept)
        return kept

    def _prune(self, names: Iterable[str]) -> None:
        """Remove the folders that have lost their last file, but never that of the marts."""
        parents = {parent for name in names for parent in Path(name).parents} - {Path(), Path("marts")}
        for parent in sorted(parents, reverse=True):
            with suppress(OSError):
                (self._folder / parent).rmdir()


def _are_alike(one: Path, other: Path) -> bool:
    return other.is_file() and ownership.digest(one) == ownership.digest(other)


def _take_back(new: Path, published: Path, kept: Path | None) -> None:
    if not new.exists():
        link_or_copy(published, new)
        _put(kept, published) if kept else published.unlink()


def _restore(kept: Path, published: Path) -> None:
    if not published.exists():
        published.parent.mkdir(parents=True, exist_ok=True)
        _put(kept, published)


def _put(file: Path, published: Path) -> None:
    try:
        replace_file(file, published)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        # The folder is a mount of its own, or a link to another disk.
        beside = published.with_name(f".{published.name}.searoom-part")
        try:
            shutil.copy2(file, beside)
            flush(beside)
            replace_file(beside, published)
        finally:
            beside.unlink(missing_ok=True)
        file.unlink()
