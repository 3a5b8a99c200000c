"""`searoom run`."""

from typing import Annotated

import typer

import searoom
from searoom.closing_table import print_result
from searoom.terminal import OutOption, SchedulerOption, StudyArgument, TerminalProgress, WorkersOption


def run(
    study: StudyArgument,
    out: OutOption = None,
    prefect: Annotated[
        bool, typer.Option("--prefect", help="Run as a Prefect flow, as is done when PREFECT_API_URL is set.")
    ] = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Compute a study's risk, and refresh its warehouse, marts and report.

    Only what depends on a change is computed again. Only a run that passes its data tests replaces the last.
    """
    with TerminalProgress() as progress:
        result = searoom.run(study, out, prefect=prefect, workers=workers, scheduler=scheduler, progress=progress)
    print_result(result)


def register(app: typer.Typer) -> None:
    app.command()(run)
