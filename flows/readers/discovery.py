"""Find the files that a path in the study file stands for."""

import glob
import os
import re
from collections.abc import Callable
from difflib import get_close_matches
from functools import cache
from pathlib import Path, PurePath

from searoom.flows.errors import InputError
from searoom.flows.run.files import require_utf8
from searoom.flows.run.output import RunFolder
from searoom.flows.run.ownership import FOUND_LINKS, MANIFEST, NEEDED_PARTS, OPTIONAL_PARTS
from searoom.flows.run.walking import entries, files_under, require_target

_SIDECARS = {
    ".shx", ".dbf", ".prj", ".cpg", ".cst", ".qix", ".sbn", ".sbx", ".qmd", ".qpj", ".qml", ".gfs", ".xsd",
    ".idx", ".gpkg-wal", ".gpkg-shm", ".tfw", ".ovr",
}  # fmt: skip
_NOT_DATA = {
    ".md", ".pdf", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".toml", ".md5", ".sha256", ".bak", ".tmp",
    ".part", ".crdownload", ".lnk", ".gif", ".svg", ".xsl", ".htm", ".html",
}  # fmt: skip
_LITTER = {
    "thumbs.db", "desktop.ini", "__macosx", "_success",
    "lost+found", "system volume information", "$recycle.bin", "#recycle", "#snapshot", "@eadir",
}  # fmt: skip
_NOTES = {"readme", "license", "licence"}
_ABOUT_THE_DATA = re.compile(r"metadaten_\w+\.txt|gebco_\d+_tid\w*[_.].*")
"""DWD's notes on a station, and GEBCO's grid of the source of each depth."""
_COMPANIONS = {
    ".shp": (".dbf", ".prj", ".shx", ".cpg", ".cst"),
    **dict.fromkeys((".asc", ".txt", ".grd"), (".prj",)),
    **dict.fromkeys((".tif", ".tiff"), (".tfw",)),
}


def companions(path: Path) -> list[Path]:
    """The files beside a file that are read with it."""
    suffixes = _COMPANIONS.get(path.suffix.lower(), ())
    beside = [path.with_suffix(case(suffix)) for suffix in suffixes for case in (str.lower, str.upper)]
    if path.name.startswith("produkt_"):
        beside += sorted(path.parent.glob("Metadaten_*.txt"))
    # While QGIS has a GeoPackage open, the edits that it saves stand only in this log.
    log = path.with_name(f"{path.name}-wal")
    return [other for other in [*beside, log] if other.is_file() and (other != log or log.stat().st_size)]


def is_litter(path: PurePath) -> bool:
    """Whether a path, relative to the folder or archive searched, is a sidecar, a note or a system's file."""
    name = path.name.lower()
    return (
        any(_is_hidden(part) for part in path.parts if part != "..")
        or path.suffix.lower() in _SIDECARS | _NOT_DATA
        or path.stem.lower() in _NOTES
        or bool(_ABOUT_THE_DATA.fullmatch(name))
        or name.endswith((".shp.xml", ".aux.xml", "~"))
    )


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _LITTER


def find_files(pattern: str, folder: Path) -> list[Path]:
    """The files that a file name, a folder or a glob stands for, sorted. It is relative to `folder`.

    Raises InputError where there is none, or where a folder or a link on the way may hide some.
    """
    # A study written on Windows works elsewhere.
    for spelling in dict.fromkeys([pattern, pattern.replace("\\", "/")]):
        if found := _matches(Path(spelling).expanduser(), folder):
            for path in found:
                require_utf8(str(path).removeprefix(f"{folder}{os.sep}"))
            return _each_once(found)
    raise InputError(_nothing_found(pattern, folder))


def readable_files(folder: Path) -> list[Path]:
    """The data files that can be found in a folder, sorted."""
    return _each_once(_files_under(folder, _skipping(folder), is_strict=False))


def _each_once(paths: list[Path]) -> list[Path]:
    """A link such as `latest.csv` is no second file."""
    by_target: dict[Path, Path] = {}
    for path, target in sorted(((path, path.resolve()) for path in paths), key=lambda pair: (pair[0] != pair[1], pair)):
        by_target.setdefault(target, path)
    return sorted(by_target.values())


def _matches(pattern: Path, folder: Path) -> list[Path]:
    literal = folder / pattern
    require_target(literal)
    if literal.is_file():
        return [literal]
    if literal.is_dir():
        return _files_under(literal, _skipping(literal))
    parts = pattern.parts
    fixed = next((at for at, part in enumerate(parts) if glob.has_magic(part)), len(parts))
    root = folder.joinpath(*parts[:fixed])
    is_skipped = _skipping(root)
    if fixed == len(parts):
        return []

    def reached(count: int) -> list[Path]:
        names = glob.glob(str(Path(*parts[fixed:count])), root_dir=root, recursive=True)  # noqa: PTH207
        return [root / name for name in names if not is_skipped(root / name)]

    # A glob passes over what it cannot open.
    for place in [root, *(path for count in range(fixed + 1, len(parts)) for path in reached(count))]:
        entries(place)
    return [file for path in reached(len(parts)) if not _is_note(path) for file in _files_under(path, is_skipped)]


def _files_under(path: Path, is_skipped: Callable[[Path], bool], *, is_strict: bool = True) -> list[Path]:
    files = files_under(path, is_skipped, is_strict=is_strict)
    return [file for file in files if not _is_note(file)]


def _is_note(path: Path) -> bool:
    return is_litter(PurePath(path.name))


def _skipping(root: Path) -> Callable[[Path], bool]:
    """A test of what a search from `root` leaves out: hidden things, and a run's own files, which hold old inputs."""

    @cache
    def parts_of_run(folder: Path) -> set[str]:
        if not os.path.exists(folder / MANIFEST):  # noqa: PTH110
            return set()
        has_own_links = folder != root and FOUND_LINKS in RunFolder(folder).read_manifest().files
        return {*NEEDED_PARTS, *OPTIONAL_PARTS} - (set() if has_own_links else {FOUND_LINKS})

    def is_skipped(path: Path) -> bool:
        names = path.parts[len(root.parts) :]
        return any(
            name != ".." and (_is_hidden(name) or name in parts_of_run(root.joinpath(*names[:at])))
            for at, name in enumerate(names)
        )

    return is_skipped


def _nothing_found(pattern: str, folder: Path) -> str:
    wanted = folder / Path(pattern).expanduser()
    if wanted.is_dir():
        return f"The folder '{pattern}' holds no data file. Put the files there, or correct the path."
    parent = next(place for place in wanted.parents if place.is_dir())
    missing = wanted.relative_to(parent).parts[0]
    names = {path.name.lower(): path.name for path in parent.iterdir()}
    near = [f"'{names[name]}'" for name in get_close_matches(missing.lower(), names, n=3)]
    hint = f"Did you mean {' or '.join(near)}?" if near else "Paths are relative to the study file."
    return f"No file matches '{pattern}': there is no '{missing}' in {parent}. {hint}"
