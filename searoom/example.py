"""The example study, from Python."""

from pathlib import Path
from typing import TYPE_CHECKING

from searoom.api import run
from searoom.flows.run.output import output_of
from searoom.flows.run.progress import Progress

if TYPE_CHECKING:
    from searoom.flows.run.result import RunResult

DEFAULT_FOLDER = Path("searoom-demo")


def demo(
    folder: str | Path = DEFAULT_FOLDER, out: str | Path | None = None, *, progress: Progress | None = None
) -> "RunResult":
    """Write the made-up example study, and run it. Raises InputError where the folder holds something else.

    Args:
        folder: A new or empty folder, or one that already holds the example.
        out: The output folder. By default `output` in `folder`.
        progress: Is told each step. By default the steps go to the logger `searoom`.
    """
    from searoom.flows.example.files import write_example

    study = Path(folder).expanduser().absolute()
    write_example(study, output=output_of(study, out).folder)
    return run(study, out, progress=progress)
