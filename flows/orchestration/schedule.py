"""Serve a study's flow as a Prefect deployment."""

import os
import re
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.schedules import CronSchedule
from prefect.deployments.runner import EntrypointType
from prefect.schedules import Cron
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings
from prefect.states import Crashed
from pydantic import ValidationError

from searoom.flows.errors import InputError
from searoom.flows.orchestration.cluster import require_dask
from searoom.flows.orchestration.environment import usable_proxies
from searoom.flows.orchestration.flow import refresh_study, require_server
from searoom.flows.orchestration.server import local_server
from searoom.flows.run.fingerprints import fingerprint
from searoom.flows.run.output import Output
from searoom.flows.study.loader import load_study


def serve_schedule(
    study: Path,
    output: Output,
    *,
    cron: str,
    timezone: str,
    port: int | None,
    workers: int | None,
    scheduler: str | None,
    announce: Callable[[str], None],
) -> None:
    """Serve until interrupted, on the server in PREFECT_API_URL or else on one of our own."""
    title = load_study(study).name
    _check_cron(cron, timezone)
    require_dask(workers, scheduler)
    url = get_current_settings().api.url
    with usable_proxies(url), ExitStack() as cleanup:
        require_server()
        output.claim()
        if not url:
            url = cleanup.enter_context(local_server(output.work / "prefect", port))
            cleanup.enter_context(temporary_settings({PREFECT_API_URL: url}))
            # Each run is a process of its own, which finds the server there.
            os.environ["PREFECT_API_URL"] = url
            cleanup.callback(os.environ.pop, "PREFECT_API_URL")
        # One deployment for each output folder, whatever the studies are called.
        name = f"{re.sub(r'[^a-z0-9]+', '-', title.lower()).strip('-')[:40]}-{fingerprint(str(output.folder))[:6]}"
        announce(
            f"Serving '{name}' on the schedule '{cron}' ({timezone}). See {url.removesuffix('/api')}. Ctrl-C stops it."
        )
        _close_interrupted_runs(name, output, announce)
        refresh_study.serve(
            name=name,
            schedule=Cron(cron, timezone=timezone),
            parameters={"study": str(study), "out": str(output.folder), "workers": workers, "scheduler": scheduler},
            limit=1,
            # The server would keep a killed run's slot for good. The output's own lock ends with its process.
            global_limit=None,
            entrypoint_type=EntrypointType.MODULE_PATH,
            print_starting_message=False,
        )


def _close_interrupted_runs(deployment: str, output: Output, announce: Callable[[str], None]) -> None:
    """The server never learns of a kill or a power cut, and would show that run as running for ever."""
    if output.is_in_use():
        return
    with get_client(sync_client=True) as client:
        for run in client.read_flow_runs(
            deployment_filter=DeploymentFilter(name={"any_": [deployment]}),
            flow_run_filter=FlowRunFilter(state={"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}),
        ):
            client.set_flow_run_state(run.id, Crashed(message="It was interrupted, as by a power cut."), force=True)
            announce(f"The run '{run.name}' was interrupted, and is marked as crashed. The next makes up for it.")


def _check_cron(cron: str, timezone: str) -> None:
    try:
        CronSchedule(cron=cron, timezone=timezone)
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("timezone",):
            raise InputError(f"--timezone '{timezone}' is unknown. Write a name such as Europe/Copenhagen.") from None
        raise InputError(f"--cron '{cron}' is no cron expression. '0 3 * * *' is every night at three.") from None
