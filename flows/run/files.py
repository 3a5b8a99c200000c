"""Naming, linking, renaming and writing files whole, on any system and any disk."""

import os
import re
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from searoom.flows.errors import InputError
from searoom.flows.run import processes

_WINDOWS_PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)


def portable_name(name: str) -> str:
    """The name, or the nearest that Windows too allows a file."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]|[. ]$', "_", name)
    return f"_{name}" if not name or _DEVICE.fullmatch(name) else name


def require_utf8(path: str) -> None:
    """Raises InputError for a name in another encoding, as an old archive leaves them. No library of ours takes it."""
    shown = path.encode(errors="replace").decode()
    if shown != path:
        raise InputError(f"{shown} has a name that is not in UTF-8. Rename it where the ? stands.")


def link_or_copy(old: Path, new: Path) -> None:
    new.unlink(missing_ok=True)
    try:
        os.link(old, new)
    except OSError:
        stat = old.stat()
        with written_whole(new, flushes=False) as unfinished:
            shutil.copyfile(old, unfinished)
            os.utime(unfinished, ns=(stat.st_atime_ns, stat.st_mtime_ns))


@contextmanager
def written_whole(path: Path, *, flushes: bool = True) -> Iterator[Path]:
    """Where to write a file, which takes the place of `path` once the block has ended without an error.

    It has the same name, since some writers go by the suffix. Unless it `flushes`, a power cut may leave it empty.
    """
    with scratch_folder(path.parent) as scratch:
        yield scratch / path.name
        if flushes:
            flush(scratch / path.name)
        replace_file(scratch / path.name, path)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder that lasts as long as the block.

    On Windows, `tempfile` hangs in a folder that it may not write to, and what it makes only its owner can read.
    """
    scratch = parent / f".searoom-{uuid.uuid4().hex[:8]}"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def replace_file(new: Path, old: Path) -> None:
    """Windows refuses while either file, or one in a folder, is open, as it is for a moment to a virus scanner."""
    for pause_s in _WINDOWS_PAUSES_S if processes.IS_WINDOWS else ():
        try:
            new.replace(old)
            return
        except PermissionError:
            time.sleep(pause_s)
    new.replace(old)


def flush(path: Path) -> None:
    """So that a power cut after a rename cannot leave an empty file."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())
