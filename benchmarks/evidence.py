"""What a run spends on the right ships and on what the AIS shows, found by building just those models again.

That takes in sizes, service craft, harbours, ships at anchor and adrift, shared hours, the survey and encounters, with
their tests and the writing of all marts. The statuses and headings that the cleaning reads for them are not counted.
"""

import resource
import shutil
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import duckdb
from measure import Cost

from searoom.flows.run.output import Output, RunFolder
from searoom.flows.run.progress import LoggedProgress
from searoom.flows.warehouse.build import Scope, build_project
from searoom.flows.warehouse.mart_files import write_mart_files

BY_DAY = ("int_ais__habits", "int_collision__presence", "int_encounters__spells", "int_survey__spells")
MODELS = (
    *BY_DAY,
    *(f"intermediate.{folder}" for folder in ("adrift", "anchor", "encounters", "harbours", "survey")),
    *(f"marts.{folder}" for folder in ("adrift", "encounters", "survey")),
    *("int_ais__guesses", "int_ais__guessed_classes", "int_collision__shared_hours", "int_structures__callers"),
    *("int_contact__service_call", "int_contact__by_service", "int_traffic__fleets", "int_traffic__ship_warnings"),
    *("harbours", "service_craft", "shared_hours", "ship_sizes", "ships_at_anchor"),
)


def evidence_alone(output_folder: Path) -> Cost:
    """Less the cost of starting dbt, which a run has anyway. Its memory is not measured, as the run's covers it."""
    output = Output(output_folder)
    with tempfile.TemporaryDirectory(dir=output_folder.parent) as scratch:
        run = RunFolder(Path(scratch))
        shutil.copytree(output.dbt, run.dbt)
        shutil.copytree(output.lake, run.lake, ignore=shutil.ignore_patterns("ais"))
        (run.lake / "ais").symlink_to(output.lake / "ais")

        def build(models: Sequence[str]) -> None:
            scope = Scope(output.read_manifest().unmet_needs, run.warehouse, models)
            build_project(run.dbt / "project", scope, LoggedProgress(), memory_gb=3.0).replace(run.warehouse)

        shutil.copyfile(output.warehouse, run.warehouse)
        with duckdb.connect(run.warehouse, config={"max_vacuum_tasks": 0}) as warehouse:
            warehouse.execute(";".join(f"drop table intermediate.{model}" for model in BY_DAY))
        starting = _seconds(lambda: build(["stg_area"]))
        whole = _seconds(lambda: (build(MODELS), write_mart_files(run, "alone")))
    return Cost(whole[0] - starting[0], whole[1] - starting[1], None, "")


def _seconds(work: Callable[[], object]) -> tuple[float, float]:
    """By the clock, and of the processor."""

    def cpu_s() -> float:
        return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))

    start_s, start_cpu_s = time.perf_counter(), cpu_s()
    work()
    return time.perf_counter() - start_s, cpu_s() - start_cpu_s
