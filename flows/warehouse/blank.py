"""A blank warehouse: the seeds, and every other table with no rows.

A run from scratch starts from one, so that dbt need not build what the study's inputs leave empty. The first run
with a given code and seeds has none: it builds every model, and leaves a blank for the next.
"""

import shutil
from contextlib import suppress
from pathlib import Path

import duckdb

from searoom.flows.run.cache import cached, keep
from searoom.flows.run.fingerprints import code_fingerprint, fingerprint, folder_fingerprint
from searoom.flows.warehouse import own_models
from searoom.flows.warehouse.reading import attach, sql_text


def blank_for(project: Path) -> Path:
    """The columns and their types follow from the models and the seeds, and from the code of the lake and the UDFs."""
    built_in = folder_fingerprint(project.parent, without=own_models.folder_in(project))
    return cached(f"{fingerprint(duckdb.__version__, built_in, code_fingerprint())}.duckdb")


def start_from_blank(blank: Path, warehouse: Path) -> bool:
    """False where there is no blank, or a damaged one."""
    try:
        shutil.copyfile(blank, warehouse)
        with duckdb.connect(warehouse, read_only=True) as connection:
            # DuckDB checks a block only when it reads it.
            for seed in _seeds(connection):
                connection.execute(f"from seeds.{seed}").fetchall()
    except (OSError, duckdb.Error):
        warehouse.unlink(missing_ok=True)
        return False
    return True


def keep_blank(blank: Path, warehouse: Path) -> None:
    with suppress(duckdb.Error):
        keep(blank, lambda path: _write_blank(warehouse, path))


def _write_blank(warehouse: Path, path: Path) -> None:
    with attach(warehouse) as connection:
        connection.execute(f"attach {sql_text(path)} as blank (storage_version 'v1.4.0')")
        connection.execute("copy from database warehouse to blank (schema)")
        for seed in _seeds(connection):
            connection.execute(f"insert into blank.seeds.{seed} from warehouse.seeds.{seed}")
        connection.execute("detach blank")


def _seeds(connection: duckdb.DuckDBPyConnection) -> list[str]:
    rows = connection.sql("select distinct table_name from duckdb_tables() where schema_name = 'seeds'").fetchall()
    return [name for (name,) in rows]
