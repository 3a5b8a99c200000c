"""An IWRAP project from its XML file to the marts: wall time, the CPU time of the kernels, and each hazard.

Usage: python benchmarks/iwrap.py FILE. The first run on a machine includes compiling the kernels.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import duckdb

from searoom.flows.iwrap.importer import import_iwrap
from searoom.flows.run.progress import LoggedProgress
from searoom.flows.warehouse.dbt_runner import run_dbt
from searoom.udfs.plugin import register_udfs

_KERNEL_MODELS = (
    "int_contact__drift_call",
    "int_contact__ram_call",
    "int_traffic__arms",
    "int_collision__link_pairs",
    "int_collision__node_pairs",
)


def kernel_cpu_s(connection: duckdb.DuckDBPyConnection, project: Path, model: str) -> float:
    """Builds the model again from its compiled SQL. The first time loads the kernels, and is not timed."""
    sql = next((project / "target" / "compiled").rglob(f"{model}.sql")).read_text("utf-8")
    for _ in range(2):
        start_s = time.process_time()
        connection.execute(f"create or replace temporary table timed as {sql}")
    return time.process_time() - start_s


def main(file: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        start_s = time.perf_counter()
        study = import_iwrap(file, folder).study
        subprocess.run([sys.executable, "-m", "searoom", "run", study], check=True, capture_output=True)
        print(f"Import and run: {time.perf_counter() - start_s:.1f} s of wall time")

        output = Path(folder) / "output"
        project = output / "dbt" / "project"
        shutil.copy(output / "warehouse.duckdb", project)
        lake = {"SEAROOM_LAKE": str(output / "lake")}
        run_dbt(project, [["compile", "--select", *_KERNEL_MODELS]], LoggedProgress(), environment=lake)
        with duckdb.connect(output / "warehouse.duckdb", read_only=True) as connection:
            register_udfs(connection)
            times_s = {model: kernel_cpu_s(connection, project, model) for model in _KERNEL_MODELS}
            print(f"Kernels: {sum(times_s.values()):.2f} CPU s")
            for model, cpu_s in times_s.items():
                print(f"  {model:22}{cpu_s:6.2f}")
            query = "select hazard, sum(frequency_per_year) from marts.link_risk group by hazard order by hazard"
            for hazard, per_year in connection.sql(query).fetchall():
                print(f"{hazard:18}{per_year:10.3e} a year")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
