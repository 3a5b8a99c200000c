"""The marts and the study's own models as Parquet files, for tools that should hold no lock."""

import json
import shutil

import duckdb

from searoom.dashboards.exports.catalogue import GEOMETRY, Published, published_tables
from searoom.flows.errors import InputError
from searoom.flows.run.output import RunFolder
from searoom.flows.warehouse import own_models
from searoom.flows.warehouse.reading import attach, sql_text
from searoom.udfs.parallel import map_on_cores

_NO_SHAPES = json.dumps(
    {"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: {"encoding": "WKB", "geometry_types": []}}}
)
"""GeoParquet's metadata, which DuckDB writes only once it has met a shape."""


def write_mart_files(run: RunFolder, run_id: str) -> None:
    """A file per table, stamped with the run. One with a `geometry` column becomes GeoParquet."""
    shutil.rmtree(run.marts, ignore_errors=True)
    run.marts.mkdir()
    with attach(run.warehouse) as warehouse:
        tables = published_tables(warehouse)
        own_models.require_plain_names([(table.schema, table.name) for table in tables])

        def write_mart(table: Published) -> None:
            with warehouse.cursor() as cursor:
                _write(cursor.execute("use warehouse; set enable_progress_bar = false"), table, run, run_id)

        map_on_cores(write_mart, [table for table in tables if table.schema != own_models.SCHEMA])
        for table in [table for table in tables if table.schema == own_models.SCHEMA]:
            try:
                _write(warehouse, table, run, run_id)
            except duckdb.Error as error:
                if isinstance(error, duckdb.IOException):
                    raise
                raise InputError(
                    f"The own model '{table.name}' cannot be written to Parquet: {error}\nA column named "
                    f"{GEOMETRY} must hold shapes, and a view may call no UDF. The last good run stays in place."
                ) from None
        # The next run's lake takes this file over, so the history outlives any rebuilding.
        if (run.marts / "risk_history.parquet").exists():
            shutil.copyfile(run.marts / "risk_history.parquet", run.lake / "study" / "history.parquet")


def _write(warehouse: duckdb.DuckDBPyConnection, table: Published, run: RunFolder, run_id: str) -> None:
    columns, metadata = "*", f"run_id: {sql_text(run_id)}"
    if table.geometry_type:
        columns = f"* replace (st_geomfromwkb({GEOMETRY}) as {GEOMETRY})"
        if not warehouse.execute(f"select 1 from ({table.query}) where {GEOMETRY} is not null limit 1").fetchall():
            metadata += f", geo: {sql_text(_NO_SHAPES)}"
    warehouse.execute(
        f"copy (select {columns} from ({table.query})) to {sql_text(run.marts / f'{table.name}.parquet')} "
        f"(compression zstd, compression_level 1, kv_metadata {{{metadata}}})"
    )
