"""The run as a Prefect flow, with a task for each input and each stage."""

import errno
from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import httpx
from prefect import Task, flow, get_run_logger, task
from prefect.artifacts import create_table_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.orchestration import get_client
from prefect.client.schemas.objects import State, TaskRun
from prefect.futures import wait
from prefect.settings import get_current_settings

from searoom.flows import stages
from searoom.flows.errors import SearoomError
from searoom.flows.lake.store import Lake
from searoom.flows.orchestration.cluster import cluster_address, require_dask, task_runner
from searoom.flows.orchestration.environment import usable_proxies
from searoom.flows.orchestration.logs import hide_tracebacks_of_known_errors
from searoom.flows.pipeline import Returned, Runner, run_pipeline
from searoom.flows.readers.source import Source
from searoom.flows.run.output import Output
from searoom.flows.run.progress import LoggedProgress
from searoom.flows.run.result import RunResult
from searoom.flows.study.loader import load_study

_LASTING = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EACCES, errno.EROFS)


def may_pass(_task: Task[..., Any], _run: TaskRun, state: State[Any]) -> bool:
    """Whether a retry can help. It can after a hiccup of a disk or a share, and never after a fault in the input."""
    error = state.result(raise_on_failure=False)
    return isinstance(error, OSError) and error.errno not in _LASTING


def _as_task(name: str, function: Callable[..., Any], *arguments: Any, retries: int = 2) -> Task[..., Any]:
    """A task of no arguments. Prefect would search any that it is given for futures, the study's tables too."""
    return task(
        lambda: function(*arguments),
        name=name,
        retries=retries,
        retry_delay_seconds=[2.0, 10.0],
        retry_condition_fn=may_pass,
        cache_policy=NO_CACHE,
        persist_result=False,
    )


def read_files(lake: Lake, files: Sequence[tuple[Source, str]]) -> None:
    hide_tracebacks_of_known_errors()
    for source, stamp in files:
        if not lake.holds(source):
            lake.read(source, stamp)
        report = lake.report(source)
        get_run_logger().info("%s: %d of %d rows kept", source.label, report.rows_kept, report.rows_read)


class TaskRunner(Runner):
    """Calls each stage as a task of the running flow."""

    def __init__(self, scheduler: str | None) -> None:
        super().__init__(LoggedProgress(get_run_logger(), every_s=5))
        self.scheduler = scheduler

    def stage(self, title: str, function: Callable[..., Returned], *arguments: Any) -> Returned:
        # Half a publication must not be started over.
        retries = 0 if function is stages.publish else 2
        return _as_task(title, function, *arguments, retries=retries)()

    def read(self, job: stages.Job, sources: Sequence[Source]) -> None:
        futures = []
        for name, group in groupby(sorted(sources, key=lambda source: source.input), lambda source: source.input):
            files = [(source, job.plan.stamps[source.file_id]) for source in group]
            if self.scheduler:
                futures += [_as_task(f"Reading {name}", read_files, job.lake, [file]).submit() for file in files]
            else:
                _as_task(f"Reading {name}", read_files, job.lake, files)()
        # No worker may still be writing when a fault ends the run.
        wait(futures)
        for future in futures:
            future.result()


@flow(name="searoom-stages", persist_result=False, validate_parameters=False)
def _on_cluster(study: str, out: str, scheduler: str) -> RunResult:
    return run_pipeline(Path(study), Output(Path(out)), TaskRunner(scheduler))


@flow(name="searoom", persist_result=False)
def refresh_study(study: str, out: str, workers: int | None = None, scheduler: str | None = None) -> RunResult:
    """Refresh a study's warehouse, marts and report."""
    hide_tracebacks_of_known_errors()
    with cluster_address(workers, scheduler) as address:
        if address:
            # A flow's task runner is fixed before it starts, so the stages get a flow of their own.
            result = _on_cluster.with_options(task_runner=task_runner(address))(study, out, address)
        else:
            result = run_pipeline(Path(study), Output(Path(out)), TaskRunner(None))
    for warning in result.warnings:
        get_run_logger().warning("%s", warning)
    farms = [row for row in result.summary if row["scope"] == "wind_farm"] or result.summary
    label = "Risk, from MADE-UP data" if result.made_up else "Risk"
    create_table_artifact(farms, key="farm-risk", description=f"{label}. Run {result.run_id}.")
    return result


def require_server() -> None:
    """Raises SearoomError where the server in PREFECT_API_URL does not answer."""
    url = get_current_settings().api.url
    if url:
        with get_client(sync_client=True) as client:
            error = client.api_healthcheck()
        if isinstance(error, httpx.HTTPError | OSError):
            raise SearoomError(
                f"The Prefect server at {url} does not answer: {error}. Start it, or unset PREFECT_API_URL."
            )


def run_through_prefect(study: Path, output: Output, workers: int | None, scheduler: str | None) -> RunResult:
    load_study(study)  # A fault in the study file need not wait for a server to start.
    require_dask(workers, scheduler)
    with usable_proxies(get_current_settings().api.url):
        require_server()
        return refresh_study(str(study), str(output.folder), workers, scheduler)
