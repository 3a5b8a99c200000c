"""`searoom docs`."""

import webbrowser
from typing import Annotated

import typer

from searoom.terminal import OutOption, StudyArgument, TerminalProgress


def docs(
    study: StudyArgument,
    out: OutOption = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
) -> None:
    """Show the lineage of a run's models, their SQL and what each column means.

    It writes docs.html into the output folder: one file that needs no server and no network.
    """
    from searoom.flows.run.output import output_of
    from searoom.flows.warehouse.lineage import write_lineage

    with TerminalProgress() as progress:
        page = write_lineage(output_of(study, out), progress)
    print(f"Wrote {page}")
    if browser:
        webbrowser.open(page.as_uri())


def register(app: typer.Typer) -> None:
    app.command()(docs)
