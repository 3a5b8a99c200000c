"""The demo as a first run, which compiles the kernels and parses the dbt project, and as a later one."""

import os
import tempfile
from pathlib import Path

from measure import measure


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(NUMBA_CACHE_DIR=f"{scratch}/kernels", XDG_CACHE_HOME=f"{scratch}/cache")
        for label, folder in (("First run ever", "first"), ("A later study", "second"), ("Nothing changed", "second")):
            cost = measure("demo", Path(scratch) / folder)
            print(f"{label:16} {cost}\n{cost.slowest_models(10)}".rstrip(), flush=True)


if __name__ == "__main__":
    main()
