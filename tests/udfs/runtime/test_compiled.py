import shutil
import subprocess
import sys
from pathlib import Path

from searoom.udfs.runtime import compiled

STEP = "from searoom.udfs.runtime.compiled import step\n@step\ndef factor():\n    return {}\n"
KERNEL = """
from searoom.udfs.factors import (
    factor,
)
from searoom.udfs.runtime.compiled import kernel
@kernel
def scaled(x):
    return x * factor()
"""
CALL = "from searoom.udfs.scaled import scaled; print(scaled(10), sum(scaled.stats.cache_hits.values()))"


def test_a_kernel_is_compiled_again_when_what_it_imports_changes_and_only_then(tmp_path):
    udfs = tmp_path / "searoom" / "udfs"
    shutil.copytree(Path(compiled.__file__).parent, udfs / "runtime", ignore=shutil.ignore_patterns("__pycache__"))
    for package in (udfs.parent, udfs):
        (package / "__init__.py").touch()
    (udfs / "scaled.py").write_text(KERNEL)
    (udfs / "factors.py").write_text("from searoom.udfs import steps\nfactor = steps.factor\n")

    def result_and_cache_hits(factor, unrelated):
        (udfs / "steps.py").write_text(STEP.format(factor))
        (udfs / "unrelated.py").write_text(unrelated)
        return subprocess.check_output([sys.executable, "-B", "-c", CALL], cwd=tmp_path, text=True).split()

    results = [result_and_cache_hits(*files) for files in ((2, ""), (2, "x = 1"), (3, "x = 1"))]
    assert results == [["20", "0"], ["20", "1"], ["30", "0"]]
