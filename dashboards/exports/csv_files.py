"""A folder with a CSV file for each mart."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import duckdb

from searoom.dashboards.exports.catalogue import COLUMNS, CONTENTS, CONTENTS_COLUMNS, GEOMETRY, Catalogue, quoted
from searoom.dashboards.spreadsheet_text import FORMULA_START, HARMLESS, as_spreadsheet_text


def write(catalogue: Catalogue, folder: Path) -> list[str]:
    """An empty mart gets its header, so that a tool which reads the folder always finds the same files."""
    folder.mkdir()
    for mart in catalogue.marts:
        write_csv(mart.rows, folder / f"{mart.name}.csv")
    contents = [list(row.values()) for row in catalogue.contents(catalogue.marts).to_pylist()]
    _write_rows(folder / f"{CONTENTS}.csv", [CONTENTS_COLUMNS, *contents])
    _write_rows(folder / f"{COLUMNS}.csv", [("mart", "column", "unit", "description"), *catalogue.columns()])
    return []


def write_csv(rows: duckdb.DuckDBPyRelation, file: Path) -> None:
    """UTF-8, with shapes as WKT, and no text that a spreadsheet would take for a formula."""
    kinds = zip(rows.columns, rows.types, strict=True)
    columns = [f"{_as_text(name, str(kind))} as {quoted(name)}" for name, kind in kinds]
    rows.select(", ".join(columns)).write_csv(str(file), header=True)


def _as_text(name: str, kind: str) -> str:
    column = quoted(name)
    if name == GEOMETRY:
        return f"st_astext(st_geomfromwkb({column}))" if kind == "BLOB" else f"st_astext({column})"
    if kind != "VARCHAR":
        return column
    is_risky = f"regexp_matches({column}, '{FORMULA_START}') and not regexp_full_match({column}, '{HARMLESS}')"
    return f"case when {is_risky} then '''' || {column} else {column} end"


def _write_rows(file: Path, rows: Iterable[Sequence[object]]) -> None:
    with file.open("w", encoding="utf-8", newline="") as text:
        csv.writer(text, lineterminator="\n").writerows([as_spreadsheet_text(cell) for cell in row] for row in rows)


def is_export(folder: Path) -> bool:
    """Whether the folder holds nothing but an earlier export."""
    if not folder.is_dir():
        return False
    ours = set()
    try:
        with (folder / f"{CONTENTS}.csv").open(encoding="utf-8", newline="") as text:
            contents = csv.DictReader(text)
            if tuple(contents.fieldnames or ()) == CONTENTS_COLUMNS:
                ours |= {f"{name}.csv" for name in (CONTENTS, COLUMNS, *(row["mart"] for row in contents))}
    except (OSError, ValueError, csv.Error):
        pass
    # Hidden files stay where they are.
    return {path.name for path in folder.iterdir() if not path.name.startswith(".")} <= ours
