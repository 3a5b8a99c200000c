"""Any study from scratch, and the sampling error of its threat map.

    python benchmarks/study.py STUDY [--beside PYTHON] [--rounds N]

The output goes to a temporary folder. Each installation runs once before it is timed, so that its kernels are compiled.
"""

import argparse
import tempfile
from pathlib import Path

import duckdb
from measure import Cost, Turns, measure

_ERROR = "select sqrt(avg(p_drift_error ^ 2)), max(p_drift_error) from marts.threat_map having count(*) > 0"


def one_round(python: str, study: Path) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as scratch:
        cost = measure("run", study, "--out", Path(scratch) / "output", python=python)
        with duckdb.connect(Path(scratch) / "output" / "warehouse.duckdb", read_only=True) as warehouse:
            errors = warehouse.sql(_ERROR).fetchall()
    told = "".join(f"; standard error of P_drift {rms:.3e} rms, {most:.3e} at most" for rms, most in errors)
    print(f"{python}: {cost}{told}", flush=True)
    return {"From scratch": cost}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", type=Path)
    options, turns = Turns.parse(parser)
    turns.compare(lambda python: one_round(python, options.study.absolute()), warms_up=True)


if __name__ == "__main__":
    main()
