"""Have dbt build and test what a study needs, and nothing else."""

import shutil
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from searoom.flows.run.processes import IS_WINDOWS
from searoom.flows.run.progress import Progress
from searoom.flows.warehouse import own_models
from searoom.flows.warehouse.blank import blank_for, keep_blank, start_from_blank
from searoom.flows.warehouse.dbt_child import DbtChild
from searoom.flows.warehouse.dbt_runner import memory_setting, run_dbt

_BUILD = ("build", "--no-write-json", "--no-populate-cache", "--use-fast-test-edges", "--indirect-selection=cautious")
_AS_IN_THE_PROFILE: dict[str, Any] = {"max_vacuum_tasks": 0}


@dataclass(frozen=True)
class Scope:
    """Which models a build leaves alone."""

    unmet_needs: Collection[str]
    """The tags of the models that the study leaves empty."""
    last_warehouse: Path | None = None
    """A copy of the warehouse to build on, which the build takes over. Without one, the build is from scratch."""
    selected: Sequence[str] = ()
    """dbt selectors. With none, everything is selected."""
    tests_every_layer: bool = False
    """A run tests only the marts."""
    keeps_own_tables: bool = True
    """False where the study's own models have changed, so that a deleted one leaves no table behind."""


def build_project(
    project: Path,
    scope: Scope,
    progress: Progress,
    *,
    memory_gb: float,
    scheduler: str | None = None,
    child: DbtChild | None = None,
) -> Path:
    """Returns the warehouse, which lies in the project's folder."""
    warehouse, blank = project / "warehouse.duckdb", blank_for(project)
    left_alone = ["resource_type:unit_test", f"package:{own_models.PACKAGE}"]
    left_alone += [] if scope.tests_every_layer else ["tag:suite"]
    empty = [f"tag:{tag}" for tag in sorted(scope.unmet_needs)]
    is_first_of_its_kind = False
    if scope.last_warehouse:
        scope.last_warehouse.replace(warehouse)
        left_alone += empty
    # In a blank, a model that was not selected would pass for an empty one.
    elif (empty or not scope.selected) and start_from_blank(blank, warehouse):
        left_alone += [*empty, "resource_type:seed"]
    else:
        # A study's own code may have changed any table, and the blank serves other studies too.
        is_first_of_its_kind = not scope.selected and not own_models.are_staged(project)
    commands = [[*_BUILD, *(["--select", *scope.selected] if scope.selected else []), "--exclude", *left_alone]]
    if own_models.are_staged(project):
        # Afterwards and always, since they may read a mart without `ref`, or a file that no fingerprint covers.
        commands[0] += own_models.STRICT_PARSE
        commands.append(["build", "--no-write-json", "--select", f"package:{own_models.PACKAGE}"])
    with _where_it_can_be_written(warehouse):
        if scope.last_warehouse and not scope.keeps_own_tables:
            with duckdb.connect(warehouse, config=_AS_IN_THE_PROFILE) as connection:
                connection.execute(f"drop schema if exists {own_models.SCHEMA} cascade")
        run_dbt(project, commands, progress, environment=memory_setting(memory_gb), scheduler=scheduler, child=child)
        # dbt's process leaves its last changes in the log, which opening the file folds in.
        duckdb.connect(warehouse, config=_AS_IN_THE_PROFILE).close()
    if is_first_of_its_kind:
        keep_blank(blank, warehouse)
    # The last holds what DuckDB has spilt.
    for litter in ("target", "logs", f"{warehouse.name}.tmp"):
        shutil.rmtree(project / litter, ignore_errors=True)
    return warehouse


@contextmanager
def _where_it_can_be_written(warehouse: Path) -> Iterator[None]:
    """DuckDB takes a `?` for the start of a web address's query, and then cannot find a place for its log.

    It follows links, so such a warehouse is built among the temporary files. No name on Windows has a `?`.
    """
    if IS_WINDOWS or "?" not in str(warehouse.resolve()):
        yield
        return
    with tempfile.TemporaryDirectory(prefix="searoom-") as scratch:
        elsewhere = Path(scratch) / warehouse.name
        if warehouse.exists():
            shutil.move(warehouse, elsewhere)
        else:
            duckdb.connect(elsewhere, config={"storage_compatibility_version": "v1.4.0"}).close()
        warehouse.symlink_to(elsewhere)
        try:
            yield
        finally:
            warehouse.unlink()
        shutil.move(elsewhere, warehouse)
