"""`searoom sql`."""

import csv
import json
import math
import sys
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any

import typer

from searoom.terminal import OutOption, StudyArgument, print_table

_TABLE_ROWS = 1000


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def sql(
    study: StudyArgument,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="DuckDB SQL. `show tables` lists the marts.")],
    out: OutOption = None,
    output_format: Annotated[Format, typer.Option("--format", help="How to print the rows.")] = Format.TABLE,
) -> None:
    """Query a study's warehouse.

    Example: searoom sql my-study "select * from marts.wind_farm_risk"
    """
    from searoom.dashboards.spreadsheet_text import as_spreadsheet_text
    from searoom.flows.run.output import output_of
    from searoom.flows.warehouse.reading import users_query

    with users_query(output_of(study, out), query) as answer:
        table = answer.to_arrow_table()
    names = table.column_names
    shown = table.slice(0, _TABLE_ROWS) if output_format is Format.TABLE else table
    rows = list(zip(*([_plain(value) for value in column.to_pylist()] for column in shown.columns), strict=True))
    if output_format is Format.JSON:
        print(json.dumps([dict(zip(names, row, strict=True)) for row in rows], default=str, ensure_ascii=False))
    elif output_format is Format.CSV:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows([as_spreadsheet_text(value) for value in row] for row in [names, *rows])
    else:
        numbers = [name for at, name in enumerate(names) if any(isinstance(row[at], int | float) for row in rows)]
        print_table(names, ([_cell(value) for value in row] for row in rows), right=numbers)
        if table.num_rows > _TABLE_ROWS:
            print(f"The first {_TABLE_ROWS:,} of {table.num_rows:,} rows. --format csv gives them all.")


def _plain(value: Any) -> Any:
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral() else float(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e12 else f"{value:.6g}"
    text = "" if value is None else str(value)
    is_geometry = len(text) > 20 and text.startswith("010") and text.isalnum()
    return "(geometry)" if is_geometry else text


def register(app: typer.Typer) -> None:
    app.command()(sql)
