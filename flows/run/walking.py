"""The files in a folder, with none passed over in silence.

Python's own globs skip a folder that cannot be listed, and most of them one that is a link.
"""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from searoom.flows.errors import InputError


def entries(folder: Path) -> list[Path]:
    """Sorted, and none where there is no such folder. Raises InputError where it cannot be looked into."""
    require_target(folder)
    try:
        return sorted(folder.iterdir())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise InputError(f"{folder} cannot be opened: {error.strerror}. Check its permissions.") from None


def require_target(path: Path) -> None:
    """Raises InputError for a link to nothing, as when a disk is not mounted, or a path that cannot be reached."""
    try:
        is_broken = path.is_symlink() and not path.exists()
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check its folder's permissions.") from None
    if is_broken:
        raise InputError(f"{path} is a link to {path.readlink()}, which is not there. Restore it, or remove the link.")


def files_under(folder: Path, is_skipped: Callable[[Path], bool], *, is_strict: bool = True) -> Iterator[Path]:
    """At any depth, and through links. If it `is_strict`, raises InputError for what cannot be read."""
    seen = {folder.resolve()}

    def walk(path: Path) -> Iterator[Path]:
        try:
            require_target(path)
            if path.is_file():
                yield path
            elif path == folder or (path.resolve() not in seen and not folder.resolve().is_relative_to(path.resolve())):
                seen.add(path.resolve())
                # A file is best known by its own name, and not by that of a link to it.
                for inner in sorted(entries(path), key=os.path.islink):
                    yield from () if is_skipped(inner) else walk(inner)
        except InputError:
            if is_strict:
                raise

    return walk(folder)
