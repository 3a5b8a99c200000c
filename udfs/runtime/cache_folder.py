"""Where compiled kernels and the like are kept between runs."""

import os
import stat
import sys
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

_IS_ACCESS_KNOWN = sys.platform != "win32"
"""On Windows, `os.access` calls every folder writable."""


def cache_folder() -> Path:
    """The user's cache folder or, where the home is read-only, a private one among the temporary files.

    Where neither can be had, it is still the first: nothing is then kept, and each run takes as long as a first.
    """
    usual = user_cache_path("searoom")
    if not is_writable(usual):
        with suppress(OSError):
            return _private_temporary_folder()
    return usual


def is_writable(folder: Path) -> bool:
    """Whether the folder can be written, or else made."""
    nearest = next((place for place in (folder, *folder.parents) if os.path.exists(place)), folder)  # noqa: PTH110
    if not (folder.is_absolute() and nearest.is_dir()):
        return False
    if _IS_ACCESS_KNOWN:
        return os.access(nearest, os.W_OK | os.X_OK)
    try:
        (probe := nearest / f".searoom-{uuid.uuid4().hex[:8]}").mkdir()
        probe.rmdir()
    except OSError:
        return False
    return True


def _private_temporary_folder() -> Path:
    """What is kept there is run as code, so nobody else may have made the folder or be able to write to it."""
    user = os.getuid() if hasattr(os, "getuid") else None  # On Windows each user has a temporary folder.
    folder = Path(tempfile.gettempdir()) / f"searoom-cache-{user or 0}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if user is not None and (found.st_uid != user or not stat.S_ISDIR(found.st_mode) or found.st_mode & 0o077):
        raise PermissionError(folder)
    return folder
