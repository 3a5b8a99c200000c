"""Write a study file for a folder of downloads."""

import glob
import re
import tempfile
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

import tomli_w

from searoom.flows.errors import InputError
from searoom.flows.inputs import INPUTS
from searoom.flows.readers.discovery import find_files, readable_files
from searoom.flows.readers.dispatch import read_source
from searoom.flows.readers.recognition import inputs_in
from searoom.flows.readers.source import FileReport, Source
from searoom.flows.study.loader import STUDY_FILE
from searoom.flows.study.options import InputOptions

_NOT_INPUTS = ("output", "seeds")
_DATE = re.compile(r"\d{4}[-_\d]*\d|\d{4}")
_AREA_MARGIN_DEG = 0.3
_GRIDS = (".nc", ".nc4", ".grib", ".grb", ".grib2", ".grb2")
_LARGE_GRID_BYTES = 20_000_000
_GUIDE = """\
# Paths are relative to this file, and may be folders or globs. An entry may also have:
#   columns = { wind_speed_m_s = "Their name" }    units = { speed_kn = "m/s" }
#   fill = { diameter_m = 8 }                      filter = { farm = ["Keep this one"] }
#   crs, timezone, date_format, encoding, separator, decimal, sheet, layer, datum, max_bad_share, confirm
# `searoom check` shows what is understood. Settings go under [ais], [drift], [ram] and so on;
# after a run, marts.assumptions lists each with its default and source.
"""
_PLANNED = """\
# Ships go round a farm only if it is named as planned. One with no turbines in `objects` needs the last two keys.
# [[planned_farms]]
# wind_farm_id = "Its name"
# spacing_m = 1500
# diameter_m = 10
"""


@dataclass
class Entry:
    """Files of one input that are read the same way."""

    input: str
    files: list[str]
    report: FileReport | None = None
    """Of the start of the first file."""
    problem: str | None = None
    """Why the entry is written as a comment."""


@dataclass
class Scaffold:
    """The study file that was written for a folder, and what is left to do in it."""

    file: Path
    """The study file."""
    entries: list[Entry] = field(default_factory=list)
    """Each `input` that was recognised, with its `files`, and the `problem` if it is written as a comment."""
    unused: dict[str, str] = field(default_factory=dict)
    """File → why it is not in the study."""
    to_do: list[str] = field(default_factory=list)
    """What is left to fill in."""


def init_study(folder: str | Path, *, overwrite: bool = False) -> Scaffold:
    """Write `study.toml` in a folder, with the files that are recognised there. Nothing missing is made up.

    Args:
        folder: The folder with the downloads. It may be new.
        overwrite: Replace a study file that is there.
    """
    folder = Path(folder).expanduser().absolute()
    scaffold = Scaffold(folder / STUDY_FILE)
    if scaffold.file.exists() and not overwrite:
        raise InputError(f"{scaffold.file} exists. Edit it, or replace it with --force.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _recognise(folder, scaffold)
        for entry in scaffold.entries:
            _try_reading(folder, entry)
        scaffold.to_do = _to_do(scaffold.entries)
        scaffold.file.write_text(_study_text(folder, scaffold), encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"{scaffold.file} can't be written ({error.strerror}). Name a folder of your own.") from None
    return scaffold


def _recognise(folder: Path, scaffold: Scaffold) -> None:
    labels = [path.relative_to(folder).as_posix() for path in readable_files(folder)]
    # Daily downloads differ only in their digits, so the first of a series speaks for it.
    series: dict[str, list[str]] = {}
    for label in labels:
        if label.partition("/")[0] not in _NOT_INPUTS:
            series.setdefault(_DATE.sub("*", label), []).append(label)
    for files in series.values():
        for part in [files] if len(files) > 3 else [[file] for file in files]:
            try:
                names, reason = inputs_in(folder / part[0], part[0]), "its columns and name fit no input"
            except InputError as error:
                names, reason = [], str(error).removeprefix(f"{part[0]}: ")
            scaffold.entries += [Entry(name, part) for name in names]
            scaffold.unused |= {} if names else dict.fromkeys(part, reason)
    scaffold.entries.sort(key=lambda entry: list(INPUTS).index(entry.input))


def _try_reading(folder: Path, entry: Entry) -> None:
    path, label = folder / entry.files[0], entry.files[0]
    # With no area yet, a grid would be read whole.
    if path.suffix.lower() in _GRIDS and path.stat().st_size > _LARGE_GRID_BYTES:
        return
    source = Source(entry.input, path, label, "", InputOptions(path=label), row_limit=1)
    with tempfile.TemporaryDirectory(prefix="searoom-") as scratch:
        try:
            entry.report = read_source(source, Path(scratch) / "rows", Path(scratch) / "set_aside")
        except InputError as error:
            entry.problem = str(error)
    if entry.report and not entry.report.rows_kept and not entry.report.is_partial:
        entry.problem = f"{label}: it has no usable row."


def _to_do(entries: list[Entry]) -> list[str]:
    to_do = [entry.problem for entry in entries if entry.problem]
    given = {entry.input for entry in entries}
    if not given & {"ais", "traffic", "anchorages", "casualties", "channels", "start_points"}:
        to_do.append("Add traffic: AIS files as `ais`, or tables as `links` and `traffic`.")
    if "traffic" in given and "links" not in given:
        to_do.append("Add `links`, on which the traffic sails.")
    if given & {"objects", "casualties", "start_points"} and not given & {"hindcast", "wind_rose"}:
        to_do.append("Add a weather record as `hindcast`, or a `wind_rose`. Without one, no drift is computed.")
    return to_do


def _comment(text: str) -> str:
    return "".join(f"# {line}\n" for line in textwrap.wrap(re.sub(r"[\x00-\x1f\x7f]", " ", text), 108))


def _study_text(folder: Path, scaffold: Scaffold) -> str:
    parts = [tomli_w.dumps({"name": folder.resolve().name or "Study"}) + _area(scaffold.entries), _GUIDE + "[inputs]\n"]
    parts += [_entry_text(folder, entry) for entry in scaffold.entries]
    absent = [name for name in INPUTS if name not in {entry.input for entry in scaffold.entries}]
    parts.append(_comment(f"Other inputs: {', '.join(absent)}. Add one like this:"))
    parts[-1] += f'# [[inputs.{absent[0] if absent else "ais"}]]\n# path = "its/file.csv"\n'
    if {"objects", "wind_farms"} - set(absent):
        parts.append(_PLANNED)
    if scaffold.unused:
        parts.append("".join(_comment(f"Not used: {file}: {why}") for file, why in list(scaffold.unused.items())[:50]))
    return "\n".join(parts)


def _area(entries: list[Entry]) -> str:
    boxes = [entry.report.extent for entry in entries if INPUTS[entry.input].marks_site and entry.report]
    text = "# West, south, east, north. Without it, the area is the extent of the inputs.\n"
    if not any(boxes):
        return text + "# area = [3.1, 52.0, 4.6, 53.0]\n"
    west, south, east, north = zip(*filter(None, boxes), strict=True)
    margin = _AREA_MARGIN_DEG
    area = (min(west) - margin, max(min(south) - margin, -90), max(east) + margin, min(max(north) + margin, 90))
    return text + f"# area = [{', '.join(f'{edge:.2f}' for edge in area)}]\n"


def _paths(folder: Path, files: list[str]) -> list[str]:
    """One glob if it matches just these files, so that later downloads join them."""
    pattern = _DATE.sub("*", glob.escape(files[0]))
    if len(files) > 1 and find_files(pattern, folder) == [folder / file for file in files]:
        return [pattern]
    return files


def _entry_text(folder: Path, entry: Entry) -> str:
    tables = [f"[[inputs.{entry.input}]]\n" + tomli_w.dumps({"path": path}) for path in _paths(folder, entry.files)]
    if not entry.problem:
        return (_comment(entry.report.format) if entry.report else "") + "".join(tables)
    blank = ""
    if entry.input == "objects" and "no size" in entry.problem:
        blank = "fill = { diameter_m = ? }\n"
    elif entry.input == "anchorages" and "needs ship_type and size_class and ships_at_anchor" in entry.problem:
        blank = "fill = { ship_type = ?, size_class = ?, ships_at_anchor = ? }\n"
    elif INPUTS[entry.input].is_from_station and re.search(r"\blon\b", entry.problem):
        blank = "fill = { lon = ?, lat = ? }\n"
    elif named := re.search(r'name it as in columns = \{ (\w+) = "(.*?)" \}, or', entry.problem):
        name = "?" if named[2] == "its name" else tomli_w.dumps({"x": named[2]})[4:-1]
        blank = f"columns = {{ {named[1]} = {name} }}\n"
    lines = "".join(table + blank for table in tables).split("\n")[:-1]
    return _comment(f"TO DO, then remove the # below. {entry.problem}") + "".join(f"# {line}\n" for line in lines)
