"""The one body of a run. It calls its stages directly, or through Prefect as tasks."""

import errno
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from searoom.flows import stages
from searoom.flows.errors import SearoomError
from searoom.flows.lake.plan import InputChangingError
from searoom.flows.readers.source import Source
from searoom.flows.run.output import LAST_RUN_STAYS, Output
from searoom.flows.run.progress import Progress
from searoom.flows.run.result import RunResult
from searoom.flows.run.warm_up import warming_up
from searoom.flows.study.loader import load_study
from searoom.flows.warehouse.dbt_child import DbtChild

Returned = TypeVar("Returned")

RETRY_DELAYS_S = (2.0, 5.0)
"""Pauses before a run starts over because a file was still being written."""


class Runner:
    """Calls each stage in this process."""

    scheduler: str | None = None
    """The address of a Dask scheduler for the trajectory batches."""

    def __init__(self, progress: Progress, dbt: DbtChild | None = None) -> None:
        self.progress, self.dbt = progress, dbt or DbtChild()

    def stage(self, title: str, function: Callable[..., Returned], *arguments: Any) -> Returned:
        self.progress.step(title)
        return function(*arguments)

    def read(self, job: stages.Job, sources: Sequence[Source]) -> None:
        job.lake.read_all(
            [(source, job.plan.stamps[source.file_id]) for source in sources],
            lambda done: self.progress.step(f"Reading {sources[done].label}", done, len(sources)),
        )


def run_pipeline(study: Path, output: Output, runner: Runner) -> RunResult:
    """Refresh the output. Only a run that passes its data tests replaces the last one."""
    inputs = load_study(study).base.inputs  # A mistyped study should leave no output folder behind.
    with output.running(), runner.dbt:
        is_refresh = output.warehouse.exists()
        stages.discard_build(output)  # Of a run that was killed.
        try:
            with warming_up(() if is_refresh else inputs):
                job = _ingest_when_settled(study, output, runner)
                if job.changed != []:
                    _build_and_publish(job, runner)
        except (OSError, duckdb.IOException) as error:
            raise _cannot_write(output, error) from error
        finally:
            stages.discard_build(output)
        return RunResult.of(output, job.study, was_rebuilt=job.changed != [], is_refresh=is_refresh)


def _build_and_publish(job: stages.Job, runner: Runner) -> None:
    runner.stage("Checking the inputs", stages.describe_study, job)
    stages.prepare_report()  # While dbt still loads.
    runner.stage("Building the warehouse", stages.build_warehouse, job, runner.progress, runner.scheduler, runner.dbt)
    runner.stage("Writing the marts", stages.write_marts, job)
    runner.stage("Writing the report", stages.write_report, job)
    runner.stage("Publishing", stages.publish, job)


def _ingest_when_settled(study: Path, output: Output, runner: Runner) -> stages.Job:
    for delay_s in RETRY_DELAYS_S:
        try:
            return _ingest(study, output, runner)
        except InputChangingError:
            runner.progress.note(f"An input is still being written. Trying again in {delay_s:g} s.")
            time.sleep(delay_s)
    return _ingest(study, output, runner)


def _ingest(study: Path, output: Output, runner: Runner) -> stages.Job:
    job = runner.stage("Looking for changes", stages.plan_run, study, output)
    if job.changed != []:
        unread = stages.files_to_read(job)
        with ThreadPoolExecutor(1) as meanwhile:
            copied = meanwhile.submit(stages.copy_last_warehouse, job)
            runner.read(job, unread)
            copied.result()
    return job


def _cannot_write(output: Output, error: Exception) -> SearoomError:
    is_full = getattr(error, "errno", None) == errno.ENOSPC or "No space left" in str(error)
    remedy = (
        "Free some space on the disk"
        if is_full
        else "Check the disk and the folder's permissions, and close any program that writes there"
    )
    return SearoomError(f"The run in {output.folder} stopped: {error}\n{remedy}. {LAST_RUN_STAYS}")
