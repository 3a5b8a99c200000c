"""A small study from scratch, and after a changed setting, beside another installation of Searoom.

    python benchmarks/short_runs.py [OTHER_PYTHON]

The two take turns, since a shared machine's speed varies. Each has run once before, so kernels are compiled.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDY = Path(__file__).resolve().parent.parent / "tests" / "data" / "cases" / "contact-farm"
ROUNDS = 3


def run_s(python: str, study: Path) -> float:
    start_s = time.perf_counter()
    subprocess.run([python, "-m", "searoom", "run", study], cwd=study, check=True, capture_output=True)
    return time.perf_counter() - start_s


def one_round(python: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        study = shutil.copytree(STUDY, Path(folder) / "study")
        times_s = {"From scratch": run_s(python, study)}
        for key, old, new in (("drift", "max_hours = 6", "max_hours = 8"), ("ram", "measure = 0.1", "measure = 0.2")):
            text = (study / "study.toml").read_text(encoding="utf-8")
            (study / "study.toml").write_text(text.replace(old, new), encoding="utf-8")
            times_s[f"A changed {key} setting"] = run_s(python, study)
        return times_s | {"No change": run_s(python, study)}


def main(pythons: list[str]) -> None:
    for python in pythons:
        one_round(python)
    rounds = [[one_round(python) for python in pythons] for _ in range(ROUNDS)]
    print(f"Median of {ROUNDS}{'':14}  this" + ("   other  ratio" if pythons[1:] else ""))
    for what in rounds[0][0]:
        this_s, *other_s = (statistics.median(one[which][what] for one in rounds) for which in range(len(pythons)))
        print(f"{what:25}{this_s:5.1f} s" + "".join(f" {one_s:5.1f} s  {this_s / one_s:5.2f}" for one_s in other_s))


if __name__ == "__main__":
    main([sys.executable, *(str(Path(other).absolute()) for other in sys.argv[1:2])])
