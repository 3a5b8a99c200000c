"""What a kill, a power cut or a full disk leaves in numba's cache costs a compilation, and never a figure."""

import errno
import importlib.util
import sys
from pathlib import Path

import pytest
from numba import config
from numba.core.caching import IndexDataCacheFile

from searoom.udfs.runtime import cache_folder


@pytest.fixture
def scaling(tmp_path, monkeypatch):
    """Loads a module anew, as the next process would, and gives its kernel, which multiplies by a factor."""
    monkeypatch.setattr(config, "CACHE_DIR", "")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def load(factor):
        source = f"from searoom.udfs.runtime.compiled import kernel\nFACTOR = {factor}\n"
        (tmp_path / "scaling.py").write_text(source + "@kernel\ndef scaled(x):\n    return FACTOR * x\n")
        spec = importlib.util.spec_from_file_location("scaling", tmp_path / "scaling.py")
        monkeypatch.setitem(sys.modules, "scaling", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        return module.scaled

    return load


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_a_kill_between_the_index_and_the_code_brings_no_older_version_back(scaling, monkeypatch):
    assert scaling(2)(1.0) == 2
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(IndexDataCacheFile, "_save_data", failing(KeyboardInterrupt()))
        scaling(3)(1.0)

    assert scaling(3)(1.0) == 3


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_file_that_a_power_cut_has_emptied_is_written_again(scaling, tmp_path, suffix):
    scaling(2)(1.0)
    (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    file.write_bytes(b"")

    assert scaling(2)(1.0) == 2
    assert ((kernel := scaling(2))(1.0), sum(kernel.stats.cache_hits.values())) == (2, 1)


def test_a_full_disk_stops_no_kernel(scaling, monkeypatch):
    monkeypatch.setattr(IndexDataCacheFile, "_save_data", failing(OSError(errno.ENOSPC, "No space left on device")))

    assert scaling(2)(1.0) == 2


def test_on_windows_numba_is_not_left_to_try_a_folder_that_it_may_not_write_to(scaling, tmp_path, monkeypatch):
    """There `os.access` says yes, and numba's own try would go on for hours."""
    (refused := tmp_path / "__pycache__").mkdir()
    mkdir = Path.mkdir
    deny = failing(PermissionError(errno.EACCES, "Access is denied"))
    monkeypatch.setattr(Path, "mkdir", lambda path, **how: deny() if path.parent == refused else mkdir(path, **how))
    monkeypatch.setattr(cache_folder, "_IS_ACCESS_KNOWN", False, raising=False)
    monkeypatch.setattr(cache_folder, "user_cache_path", lambda name: tmp_path / name)

    assert scaling(2)(1.0) == 2
    assert {file.relative_to(tmp_path).parts[0] for file in tmp_path.rglob("*.nbi")} == {"searoom"}
