"""What runs keep for each other in the user's cache folder. A run that finds nothing there only takes longer."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from searoom.flows.run.files import written_whole
from searoom.udfs.runtime.cache_folder import cache_folder

_KEPT_OF_A_KIND = 12


def cached(name: str) -> Path:
    """The place of a file whose name holds the fingerprint of all that it depends on. Its suffix is its kind."""
    return cache_folder() / name


def keep(file: Path, write: Callable[[Path], object], most: int = _KEPT_OF_A_KIND) -> None:
    """Have a file written whole or not at all, and drop the oldest of its kind."""
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(file) as unfinished:
            write(unfinished)
        for old in sorted(file.parent.glob(f"*{file.suffix}"), key=os.path.getmtime)[:-most]:
            old.unlink()
