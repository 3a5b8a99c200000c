"""numba's cache on disk, made safe against kills, power cuts, full disks and folders that cannot be written."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from numba import config
from numba.core.caching import IndexDataCacheFile

from searoom.udfs.runtime.cache_folder import cache_folder, is_writable


def has_cache_folder(source_folder: Path) -> bool:
    """Points numba to one if need be. On Windows its own search hangs at a folder that it may not write to."""
    settings: Any = config
    if is_writable(Path(settings.CACHE_DIR or source_folder / "__pycache__").absolute()):
        return True
    settings.CACHE_DIR = str(cache_folder() / "numba")
    return is_writable(Path(settings.CACHE_DIR))


def check_cache(compiled: Any, source_digest: str) -> None:
    """Have a function load only code that was compiled from this very source."""
    if cache := getattr(compiled, "_cache", None):  # There is none under NUMBA_DISABLE_JIT.
        cache._cache_file = _CheckedFiles(cache._cache_path, cache._impl.filename_base, source_digest)


class _CheckedFiles(IndexDataCacheFile):
    """numba writes the index before the code, so a kill between the two leaves an older version's code under it."""

    _source_stamp: str

    def save(self, key: Any, data: Any) -> None:
        with suppress(OSError):
            super().save(key, (self._source_stamp, key, data))

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # Unpickling a damaged file may raise anything.
            stamp, own_key, data = super().load(key)
            if (stamp, own_key) == (self._source_stamp, key):
                return data
        return None

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            return super()._load_index()
        return {}
