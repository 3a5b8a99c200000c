"""`searoom demo`."""

from pathlib import Path
from typing import Annotated

import typer

from searoom import example
from searoom.closing_table import print_result
from searoom.terminal import OutOption, TerminalProgress


def demo(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="A new or empty folder for the study.")
    ] = example.DEFAULT_FOLDER,
    out: OutOption = None,
) -> None:
    """Write a small made-up study, run it, and print its risk.

    It overwrites nothing. Its study.toml is commented, as a start for a study of your own.
    """
    with TerminalProgress() as progress:
        progress.step("Writing the example study")
        result = example.demo(folder, out, progress=progress)
    print_result(result)


def register(app: typer.Typer) -> None:
    app.command()(demo)
