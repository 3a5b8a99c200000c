"""`searoom export`."""

from pathlib import Path
from typing import Annotated

import typer

from searoom.terminal import OutOption, StudyArgument


def export(
    study: StudyArgument,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="NAME.gpkg, NAME.xlsx, or a folder with no suffix for CSV files.")
    ],
    out: OutOption = None,
    mart: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this mart. May be repeated.")] = None,
    variant: Annotated[str | None, typer.Option(metavar="NAME", help="Only this variant's rows.")] = None,
) -> None:
    """Export a run as a GeoPackage, an Excel workbook or CSV files.

    Example: searoom export my-study risk.gpkg --variant base
    """
    from searoom import exporting

    print(f"Wrote {exporting.export(study, file, out, marts=mart, variant=variant)}")


def register(app: typer.Typer) -> None:
    app.command()(export)
