"""The marts as Parquet files, for tools that should hold no lock."""

import shutil

from searoom.flows.run.output import RunFolder
from searoom.flows.warehouse.reading import attach, sql_text


def write_mart_files(run: RunFolder, run_id: str) -> None:
    """A file per mart, stamped with the run. A mart with a `geometry` column becomes GeoParquet."""
    shutil.rmtree(run.marts, ignore_errors=True)
    run.marts.mkdir()
    with attach(run.warehouse) as warehouse:
        marts = warehouse.sql(
            "select table_name, bool_or(column_name = 'geometry') from duckdb_columns() "
            "where database_name = 'warehouse' and schema_name = 'marts' group by all"
        ).fetchall()
        for mart, has_geometry in marts:
            columns = "* replace (st_geomfromwkb(geometry) as geometry)" if has_geometry else "*"
            warehouse.execute(
                f"copy (select {columns} from marts.{mart}) to {sql_text(run.marts / f'{mart}.parquet')} "
                f"(compression zstd, kv_metadata {{run_id: {sql_text(run_id)}}})"
            )
        # The next run's lake takes this file over, so the history outlives any rebuilding.
        if (run.marts / "risk_history.parquet").exists():
            shutil.copyfile(run.marts / "risk_history.parquet", run.lake / "study" / "history.parquet")
