"""Recognise a run's files by what they hold, where no manifest lists them: in an output of an earlier release, or
one whose lake has been deleted."""

import re
from contextlib import suppress
from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from searoom import dbt_project
from searoom.flows.run.output import RunFolder
from searoom.flows.run.ownership import FOUND_LINKS, MANIFEST, REPORT, WAREHOUSE, Ledger, ledger_of, names_in
from searoom.flows.warehouse.links_file import found_links_text
from searoom.flows.warehouse.reading import attach

_LAKE_OR_PROJECT = re.compile(
    r"lake/\w+/(schema|[0-9a-f]{20})\.(parquet|json)|lake/study/\w+\.parquet|dbt/seeds/[^/]+\.(csv|yml)"
    r"|dbt/project/((dbt_project|profiles)\.yml|(macros|models|tests|dbt_packages/own)/.+\.(sql|py|ya?ml|md))"
)
_RUN_ID = rb"\d{8}T\d{6}-[0-9a-f]{6}"


def recognised(run: RunFolder) -> Ledger:
    folder = run.folder
    # A copy that the user keeps of a mart has the run's stamp too, but another name.
    tables = _tables_of(run.warehouse) or set()
    tables |= {path.stem for path in Path(dbt_project.__path__[0]).glob("models/marts/**/*.sql")}
    names = {name for name in (f"marts/{table}.parquet" for table in tables) if _is_mart(folder / name)}
    names |= {REPORT} if _is_report(run.report) else set()
    if run.read_manifest().run_id or (run.warehouse.exists() and holds_a_run(run.warehouse)):
        names.update(filter(_LAKE_OR_PROJECT.fullmatch, [*names_in(folder, "lake"), *names_in(folder, "dbt")]))
        names |= {WAREHOUSE, MANIFEST}
        with suppress(OSError, duckdb.Error):
            if (folder / FOUND_LINKS).read_bytes() == found_links_text(run.warehouse).encode():
                names.add(FOUND_LINKS)
    return ledger_of(folder, (name for name in sorted(names) if (folder / name).is_file()))


def holds_a_run(warehouse: Path) -> bool | None:
    """None where it cannot be opened."""
    tables = _tables_of(warehouse)
    return None if tables is None else "run_info" in tables


def _tables_of(warehouse: Path) -> set[str] | None:
    try:
        with attach(warehouse) as connection:
            return {name for (name,) in connection.sql("select table_name from information_schema.tables").fetchall()}
    except duckdb.Error:
        return None


def _is_mart(path: Path) -> bool:
    with suppress(OSError, ValueError):
        stamp = (pq.read_metadata(path).metadata or {}).get(b"run_id", b"")
        return bool(re.fullmatch(_RUN_ID, stamp))
    return False


def _is_report(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return bool(re.search(rb'<meta name="run-id" content="' + _RUN_ID, file.read(1000)))
    return False
