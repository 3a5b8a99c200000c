"""`searoom schedule`."""

from typing import Annotated

import typer

from searoom.terminal import OutOption, SchedulerOption, StudyArgument, WorkersOption


def schedule(
    study: StudyArgument,
    cron: Annotated[str, typer.Option(help='When to run, such as "0 3 * * *" for every night at three.')],
    out: OutOption = None,
    timezone: Annotated[str, typer.Option(help="The time zone of the schedule.")] = "UTC",
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="Of the server that it starts. Default: 4200, or any free one.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Refresh a study on a schedule, as a Prefect deployment, until Ctrl-C.

    It uses the server in PREFECT_API_URL. Without one it starts its own on loopback, and stops it on exit.
    """
    from searoom.flows.orchestration.schedule import serve_schedule
    from searoom.flows.run.output import output_of

    serve_schedule(
        study.expanduser().absolute(),
        output_of(study, out),
        cron=cron,
        timezone=timezone,
        port=port,
        workers=workers,
        scheduler=scheduler,
        announce=lambda text: print(text, flush=True),
    )


def register(app: typer.Typer) -> None:
    app.command()(schedule)
