"""Exporting a run for GIS, spreadsheets and other tools."""

import importlib
import logging
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import ModuleType

import duckdb

from searoom.dashboards.exports.catalogue import Catalogue, mart_names, read_catalogue
from searoom.flows.errors import InputError, SearoomError, suggest
from searoom.flows.run.files import scratch_folder, written_whole
from searoom.flows.run.outdated import warn_if_outdated
from searoom.flows.run.output import Output, output_of
from searoom.flows.run.single_files import note_written, require_unedited
from searoom.flows.warehouse.reading import open_warehouse

_WRITERS = {
    ".gpkg": "dashboards.exports.geopackage",
    ".xlsx": "dashboards.exports.workbook",
    ".xml": "flows.iwrap.export.project",
    "": "dashboards.exports.csv_files",
}


def export(
    study: str | Path,
    file: str | Path,
    out: str | Path | None = None,
    *,
    marts: Sequence[str] | None = None,
    variant: str | None = None,
) -> Path:
    """Write the last good run's marts, or one variant as an IWRAP project, and return the path. Raises InputError for
    a fault in the arguments.

    An earlier export is replaced whole, unless it has been edited. Any other file is left alone. What a format cannot
    hold, and a study that has changed since its run, are told to the logger `searoom` as warnings.

    Args:
        study: The study's folder, or its file.
        file: A GeoPackage (.gpkg), an Excel workbook (.xlsx), an IWRAP project (.xml), or with no suffix a folder of
            CSV files.
        out: The run's output folder. By default `output` beside the study file.
        marts: Only these marts.
        variant: Only this variant's rows. An IWRAP project is of the base case without it.
    """
    target, output = Path(file).expanduser().resolve(), output_of(study, out)
    writer = _writer_for(target, output)
    if target.suffix.lower() == ".xml" and not target.is_dir():
        if marts:
            raise InputError("An IWRAP project holds a variant's inputs, and no marts. Leave out --mart.")
        notes = _write(partial(writer.write, study, out, "base" if variant is None else variant), target)
    else:
        with open_warehouse(output) as warehouse:
            catalogue = _choose(warehouse, [marts] if isinstance(marts, str) else marts, variant)
            if marts and target.suffix.lower() == ".gpkg":
                _require_shapes(catalogue)
            notes = _write(partial(writer.write, catalogue), target)
    note_written(target)
    warn_if_outdated(study, output)
    for note in notes:
        logging.getLogger("searoom").warning(note)
    return target


def _writer_for(target: Path, output: Output) -> ModuleType:
    suffix = "" if target.is_dir() else target.suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(
            f"{target.name} names no format that can be exported. End it in .gpkg for a GeoPackage, in .xlsx for "
            "Excel or in .xml for IWRAP, or give a folder with no suffix for CSV files."
        )
    if any(target.is_relative_to(part.resolve()) for part in (output.marts, output.lake, output.dbt)):
        raise InputError(f"{target} lies in a folder that belongs to the run. Choose another place.")
    writer = importlib.import_module(f"searoom.{_WRITERS[suffix]}")
    is_blank = target.is_file() and suffix and not target.stat().st_size
    if target.exists() and not is_blank and not writer.is_export(target):
        raise InputError(
            f"{target} holds something other than an export of Searoom. Choose another name, or delete it."
        )
    # SQLite changes a GeoPackage that QGIS has only opened.
    if suffix != ".gpkg":
        require_unedited(target, "Choose another name, or delete it.")
    return writer


def _choose(warehouse: duckdb.DuckDBPyConnection, marts: Sequence[str] | None, variant: str | None) -> Catalogue:
    known = mart_names(warehouse)
    names = [name.removeprefix("marts.").removeprefix("own.") for name in marts or known]
    for name in names:
        if name not in known:
            raise InputError(f"There is no mart '{name}' to export. {suggest(name, known)}")
    variants = [name for (name,) in warehouse.sql("select variant from marts.variants").fetchall()]
    if variant is not None and variant not in variants:
        raise InputError(f"The run has no variant '{variant}'. {suggest(variant, variants)}")
    return read_catalogue(warehouse, names, variant)


def _require_shapes(catalogue: Catalogue) -> None:
    for mart in catalogue.marts:
        if not mart.is_mappable:
            raise InputError(f"The mart '{mart.name}' has no geometry. Export it to .xlsx or to a folder of CSV files.")


def _write(write: Callable[[Path], list[str]], target: Path) -> list[str]:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            return _refill(write, target)
        # A folder cannot be flushed as a file is.
        with written_whole(target, flushes=bool(target.suffix)) as unfinished:
            notes = write(unfinished)
            # SQLite would replay a reader's log of the old GeoPackage on the new one.
            for log in ("-wal", "-shm") if target.suffix.lower() == ".gpkg" else ():
                target.with_name(target.name + log).unlink(missing_ok=True)
        return notes
    except (OSError, duckdb.IOException) as error:
        reason = getattr(error, "strerror", None) or error
        raise SearoomError(
            f"{target} cannot be written: {reason}. Close any program that has it open, or choose another place."
        ) from None


def _refill(write: Callable[[Path], list[str]], folder: Path) -> list[str]:
    """The folder itself stays, since it may be a mount, or a shell or a BI tool may stand in it."""
    with scratch_folder(folder) as scratch:
        new, old = scratch / "new", scratch / "old"
        notes = write(new)
        old.mkdir()
        _move_files(folder, old)
        try:
            _move_files(new, folder)
        except BaseException:
            _move_files(old, folder)
            raise
    return notes


def _move_files(source: Path, destination: Path) -> None:
    """All of them or, where one is held open, none."""
    moved: list[Path] = []
    try:
        for path in sorted(source.glob("[!.]*")):
            moved.append(path.rename(destination / path.name))
    except BaseException:
        for path in moved:
            path.rename(source / path.name)
        raise
