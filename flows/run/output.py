"""The output folder: its parts, its format version, and replacing one run by the next."""

import json
import os
import tempfile
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path

from filelock import FileLock, Timeout

from searoom.flows.errors import InputError, SearoomError
from searoom.flows.run import ownership, processes
from searoom.flows.run.files import flush, replace_file, require_utf8
from searoom.flows.run.ownership import FOUND_LINKS, MANIFEST, NEEDED_PARTS, OPTIONAL_PARTS, Ledger
from searoom.flows.run.publishing import Mover, StuckError, plan_moves
from searoom.udfs.runtime.cache_folder import is_writable

FORMAT_VERSION = 1
LAST_RUN_STAYS = "The last good run stays in place."


@dataclass
class Manifest:
    """What a run was made from."""

    format_version: int = FORMAT_VERSION
    run_id: str = ""
    code: str = ""
    nodes: dict[str, str] = field(default_factory=dict)
    """The fingerprint of each dbt source and seed, by its selector."""
    contents: dict[str, str] = field(default_factory=dict)
    unmet_needs: list[str] = field(default_factory=list)
    """The tags of the models that the run left empty."""
    warehouse_stamp: list[int] = field(default_factory=list)
    files: Ledger = field(default_factory=dict)
    """What Searoom has written into the output folder."""
    lake_bytes: dict[str, int] = field(default_factory=dict)
    """The size of each file that the lake hands on."""
    in_the_way: list[str] = field(default_factory=list)
    """The user's files, for whose sake the run left an optional part unwritten."""


@dataclass(frozen=True)
class RunFolder:
    """The parts of one run, published or still being built."""

    folder: Path

    @property
    def warehouse(self) -> Path:
        return self.folder / ownership.WAREHOUSE

    @property
    def warehouse_log(self) -> Path:
        return self.folder / f"{ownership.WAREHOUSE}.wal"

    @property
    def report(self) -> Path:
        return self.folder / ownership.REPORT

    @property
    def marts(self) -> Path:
        return self.folder / "marts"

    @property
    def lake(self) -> Path:
        return self.folder / "lake"

    @property
    def dbt(self) -> Path:
        return self.folder / "dbt"

    @property
    def redrawn(self) -> Path:
        return self.folder / ownership.REDRAWN

    def warehouse_stamp(self) -> list[int]:
        stat = self.warehouse.stat()
        return [stat.st_size, stat.st_mtime_ns]

    def read_manifest(self) -> Manifest:
        """An empty manifest where there is none to be read: the next run then starts afresh."""
        try:
            stored = json.loads((self.folder / MANIFEST).read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return Manifest()
        if not isinstance(stored, dict):
            return Manifest()
        require_known_format(stored.get("format_version", FORMAT_VERSION), self.lake)
        return Manifest(**{one.name: stored[one.name] for one in fields(Manifest) if one.name in stored})

    def write_manifest(self, manifest: Manifest) -> None:
        (self.folder / MANIFEST).write_text(json.dumps(vars(manifest)), encoding="utf-8")


class Output(RunFolder):
    """The published run. The next is built in `.searoom/build`, and one rename commits it."""

    @property
    def build(self) -> RunFolder:
        return RunFolder(self.work / "build")

    @property
    def work(self) -> Path:
        return self.folder / ".searoom"

    @property
    def _committed(self) -> Path:
        return self.work / "publishing"

    @contextmanager
    def running(self) -> Iterator[None]:
        """Hold the folder for one run. The system frees the lock when the process ends, however it ends."""
        self.claim()
        lock = FileLock(self.work / "run.lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise SearoomError(
                f"Another run is writing to {self.folder}. Wait for it, or pass another --out."
            ) from None
        except OSError as error:
            raise self._read_only(error.strerror) from None
        try:
            self.complete_publishing()
            self._provide_temporary_folder()
            yield
        finally:
            lock.release()

    def is_in_use(self) -> bool:
        """Whether a run holds the folder now."""
        try:
            with FileLock(self.work / "run.lock", blocking=False):
                return False
        except Timeout:
            return True

    @contextmanager
    def flushing(self) -> Iterator[None]:
        """Write what the build has so far through to the disk meanwhile, which leaves less for `publish`."""
        with ThreadPoolExecutor(1) as pool:
            # On Windows, dbt could not open a file meanwhile.
            pool.map(flush, [] if processes.IS_WINDOWS else self._new_files())
            yield

    def _new_files(self) -> list[Path]:
        return [path for path in self.build.folder.rglob("*") if path.is_file() and path.stat().st_nlink == 1]

    def own_files(self) -> Ledger:
        """Those that a run may replace. Raises InputError where another's file stands in the place of one it needs."""
        ours = self.read_manifest().files
        if not ours and any(os.path.lexists(self.folder / part) for part in NEEDED_PARTS):
            from searoom.flows.run.unlisted import recognised

            ours = recognised(self)
        ownership.require_room(self.folder, ours)
        return ours

    def is_whole(self) -> bool:
        """False where a file of the last run is gone or damaged, or one that stood in its way has been moved."""
        last = self.read_manifest()
        if self.altered_lake_files() or not all(os.path.lexists(self.folder / name) for name in last.in_the_way):
            return False
        return all(
            ownership.is_as_written(self.folder / name, entry)
            or (ownership.part_of(name) in OPTIONAL_PARTS and os.path.lexists(self.folder / name))
            for name, entry in last.files.items()
        )

    def altered_lake_files(self) -> list[str]:
        """Those that have been cut short or written to, so that their inputs must be read again."""
        sizes = self.read_manifest().lake_bytes
        return [name for name in sizes if (path := self.folder / name).is_file() and path.stat().st_size != sizes[name]]

    def publish(self, manifest: Manifest, parts_in_use: Collection[str] = ()) -> None:
        """All of the build, or none of it. `parts_in_use` are the optional parts that the study reads."""
        old = self.own_files()
        manifest = self._with_files(manifest, old, parts_in_use)
        self.build.write_manifest(manifest)
        plan_moves(self.build.folder, self.folder, old, manifest.files)
        for path in self._new_files():
            flush(path)
        with FileLock(self.work / "publish.lock"):
            replace_file(self.build.folder, self._committed)
            mover = Mover(self._committed, self.folder)
            try:
                mover.move_in()
            except BaseException as error:
                self._withdraw(mover, error)
                if isinstance(error, StuckError):
                    raise SearoomError(f"{_stuck(error)}, and run again. {LAST_RUN_STAYS}") from None
                raise
            mover.clear_up()

    def _with_files(self, manifest: Manifest, old: Ledger, parts_in_use: Collection[str]) -> Manifest:
        """An optional part is replaced whole or not at all, since its files belong together."""
        build, in_the_way = self.build.folder, []
        names = {MANIFEST, *(name for part in NEEDED_PARTS for name in ownership.names_in(build, part))}
        files = ownership.ledger_of(build, sorted(names))
        for part in OPTIONAL_PARTS:
            new = {} if part in parts_in_use else ownership.ledger_of(build, ownership.names_in(build, part))
            others = [
                name
                for name, entry in new.items()
                if not ownership.may_replace(self.folder / name, old.get(name))
                and not ownership.is_as_written(self.folder / name, entry)
            ]
            others += [part] if new and part != FOUND_LINKS and (self.folder / part).is_file() else []
            in_the_way += others
            # Links that an earlier run found may be another study's input.
            if others or part in parts_in_use or (part == FOUND_LINKS and not new):
                stays = (name for name in old if ownership.part_of(name) == part)
                new = {name: old[name] for name in stays if ownership.is_as_written(self.folder / name, old[name])}
            files |= new
        # What stays as it is keeps its entry, and is not moved.
        for name, entry in files.items():
            if entry and old.get(name, [])[2:] == entry[2:] and ownership.is_as_written(self.folder / name, old[name]):
                files[name] = old[name]
        sizes = {name: (build / name).stat().st_size for name in filter(ownership.NAMED_BY_CONTENT.fullmatch, files)}
        return replace(manifest, files=files, lake_bytes=sizes, in_the_way=in_the_way)

    def _withdraw(self, mover: Mover, cause: BaseException) -> None:
        try:
            mover.undo()
            replace_file(self._committed, self.build.folder)
        except OSError as error:
            raise self._half_published(cause if isinstance(cause, StuckError) else error) from None

    def complete_publishing(self) -> None:
        """Finish what a killed run began. Safe to repeat, so every command starts with it."""
        if not self._committed.exists():
            return
        try:
            with FileLock(self.work / "publish.lock"):
                mover = Mover(self._committed, self.folder)
                mover.move_in()
                mover.clear_up()
        except OSError as error:
            raise self._half_published(error) from None

    def _half_published(self, error: OSError) -> SearoomError:
        return SearoomError(
            f"{_stuck(error)}. Until then {self.folder} holds parts of two runs, "
            "and any command of Searoom that may write there finishes the newer."
        )

    def claim(self) -> None:
        """Raises InputError, and leaves no trace, where the folder is another's or cannot be written."""
        require_utf8(path := Path(os.path.realpath(self.folder)).as_posix())
        if "\\" in path:
            raise InputError(f"{path} has a backslash, which DuckDB takes for a slash. Pass another --out.")
        try:
            if not self.work.exists() and not self.own_files():
                self._require_no_part()
            self.work.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._read_only(error.strerror) from None
        if not all(is_writable(folder.absolute()) for folder in (self.folder, self.work)):
            raise self._read_only("it is read-only")

    def _require_no_part(self) -> None:
        """A link or a mount, unlike a plain folder of the same name, has been put there for the run."""
        for path in (self.folder / part for part in NEEDED_PARTS):
            if path.exists() and not (path.is_symlink() or os.path.ismount(path)):
                raise ownership.in_the_way(path, was_ours=False)

    def _read_only(self, reason: str | None) -> InputError:
        return InputError(f"{self.folder} cannot be written: {reason}. Check its permissions, or pass another --out.")

    def _provide_temporary_folder(self) -> None:
        """In a hardened container, the output may be the only place that can be written."""
        try:
            tempfile.gettempdir()
        except FileNotFoundError:
            (self.work / "tmp").mkdir(exist_ok=True)
            tempfile.tempdir = str(self.work / "tmp")


def _stuck(error: OSError) -> str:
    return (
        f"{error.filename} cannot be replaced: {error.strerror}. "
        "Close any program that has it open, check its permissions and the room on its disk"
    )


def output_of(study: str | Path, out: str | Path | None = None) -> Output:
    """`out`, or else the folder `output` beside the study file."""
    if out is not None:
        return Output(Path(out).expanduser().absolute())
    path = Path(study).expanduser().absolute()
    return Output((path.parent if path.is_file() else path) / "output")


def require_known_format(version: int, where: Path) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"{where} has format version {version}, which is newer than this Searoom reads ({FORMAT_VERSION}). "
            "Upgrade Searoom, or pass another --out."
        )
