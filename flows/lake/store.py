"""The lake's folder: a Parquet file for each input file, read only once."""

import json
import shutil
import threading
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import groupby
from pathlib import Path

import pyarrow.parquet as pq

from searoom.flows.inputs import INPUTS
from searoom.flows.inputs.schemas import SET_ASIDE_SCHEMA, lake_schema
from searoom.flows.lake.plan import InputChangingError, file_stamp
from searoom.flows.readers.source import FileReport, NotInThreadError, Source
from searoom.flows.run.files import link_or_copy, written_whole
from searoom.udfs.parallel import core_count

_FILES_AT_ONCE = 2
_SCHEMA_FILE = "schema.parquet"
"""Holds no row. It gives a folder its columns when the study lacks that input."""


def is_readable(path: Path) -> bool:
    """Whether a file of the lake is there, and has its end."""
    try:
        json.loads(path.read_bytes()) if path.suffix == ".json" else pq.read_metadata(path)
    except (OSError, ValueError):
        return False
    return True


@dataclass(frozen=True)
class Lake:
    folder: Path

    def rows_path(self, source: Source) -> Path:
        return self.folder / source.input / f"{source.file_id}.parquet"

    def table_path(self, name: str) -> Path:
        """One of the tables that describe the study."""
        return self.folder / "study" / f"{name}.parquet"

    def report(self, source: Source) -> FileReport:
        return FileReport(**json.loads(self._paths(source)[-1].read_text(encoding="utf-8")))

    def holds(self, source: Source) -> bool:
        return all(path.exists() for path in self._paths(source))

    def prepare(self, file_ids: Collection[str]) -> None:
        """Make the folders, and remove whatever belongs to none of these files or was cut short by a power cut."""
        schemas = {name: lake_schema(name) for name in INPUTS}
        for name, schema in {**schemas, "set_aside": SET_ASIDE_SCHEMA, "reports": None}.items():
            (self.folder / name).mkdir(parents=True, exist_ok=True)
            for path in (self.folder / name).iterdir():
                if path.is_dir():
                    shutil.rmtree(path)
                elif path.stem not in file_ids or not is_readable(path):
                    path.unlink()
            if schema is not None:
                pq.write_table(schema.empty_table(), self.folder / name / _SCHEMA_FILE)

    def take_over(self, source: Source, earlier: "Lake") -> None:
        """Take a file from an earlier lake that has it."""
        if not self.holds(source) and earlier.holds(source):
            for old, new in zip(earlier._paths(source), self._paths(source), strict=True):
                link_or_copy(old, new)

    def read(self, source: Source, stamp: str) -> None:
        """Read a file into the lake. The report is written last, so a killed reading counts as none."""
        from searoom.flows.readers.dispatch import read_source

        rows_path, set_aside_path, report_path = self._paths(source)
        for path in (report_path, rows_path, set_aside_path):
            path.unlink(missing_ok=True)
        try:
            report = read_source(source, rows_path, set_aside_path)
        finally:
            # A file that changed under the reader explains any fault that the reader found.
            if not source.path.exists() or file_stamp(source.path) != stamp:
                raise InputChangingError.about(source.label)
        with written_whole(report_path, flushes=False) as unfinished:
            unfinished.write_text(json.dumps(asdict(report)), encoding="utf-8")

    def read_all(self, files: Sequence[tuple[Source, str]], on_turn: Callable[[int], None]) -> None:
        """Read files with their stamps, and raise the fault of the first that has one.

        `on_turn` gets the place of each file when all before it are read. Files of AIS are read two at a time, since
        much of the work on one, such as unpacking it, can use only one core. Some libraries for other inputs and
        for shapes are not safe in threads.
        """
        called_off = threading.Event()
        with ThreadPoolExecutor(min(core_count(), _FILES_AT_ONCE)) as pool:
            try:
                for name, group in groupby(enumerate(files), lambda file: file[1][0].input):
                    turns = {
                        at: pool.submit(self.read, replace(source, is_called_off=called_off.is_set), stamp).result
                        if name == "ais"
                        else partial(self.read, source, stamp)
                        for at, (source, stamp) in group
                    }
                    for at, finish in turns.items():
                        on_turn(at)
                        try:
                            finish()
                        except NotInThreadError:
                            self.read(*files[at])
            finally:
                called_off.set()
                pool.shutdown(cancel_futures=True)

    def _paths(self, source: Source) -> tuple[Path, Path, Path]:
        return (
            self.rows_path(source),
            self.folder / "set_aside" / f"{source.file_id}.parquet",
            self.folder / "reports" / f"{source.file_id}.json",
        )
