import shutil
import subprocess
import sys

from searoom.udfs.runtime import compiled

STEP = "from runtime.compiled import step\n@step\ndef factor():\n    return {}\n"
KERNEL = """
from factor import factor
from runtime.compiled import kernel
@kernel
def scaled(x):
    return x * factor()
"""
CALL = "from scaled import scaled; print(scaled(10), sum(scaled.stats.cache_hits.values()))"


def test_a_kernel_is_compiled_again_when_a_step_in_another_file_changes(tmp_path):
    (tmp_path / "runtime").mkdir()
    shutil.copy(compiled.__file__, tmp_path / "runtime")
    (tmp_path / "scaled.py").write_text(KERNEL)

    def result_and_cache_hits(factor):
        (tmp_path / "factor.py").write_text(STEP.format(factor))
        return subprocess.check_output([sys.executable, "-B", "-c", CALL], cwd=tmp_path, text=True).split()

    assert [result_and_cache_hits(factor) for factor in (2, 2, 3)] == [["20", "0"], ["20", "1"], ["30", "0"]]
