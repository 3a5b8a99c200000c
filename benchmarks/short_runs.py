"""A small study from scratch, and after a changed setting, beside another installation of Searoom.

    python benchmarks/short_runs.py [--beside PYTHON] [--rounds N]

Each runs once before it is timed, so that its kernels are compiled.
"""

import argparse
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from measure import Turns, searoom_command

STUDY = Path(__file__).resolve().parent.parent / "tests" / "data" / "cases" / "contact-farm"


def run_s(python: str, study: Path) -> float:
    start_s = time.perf_counter()
    subprocess.run([*searoom_command(python), "run", study], check=True, capture_output=True)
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    _, turns = Turns.parse(parser)
    turns.compare(one_round, warms_up=True)


if __name__ == "__main__":
    main()
