"""Odd runs, made by altering a copy of the example's results, which is far quicker than running them."""

import shutil

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from searoom.flows.run.output import RunFolder
from searoom.flows.warehouse.mart_files import write_mart_files

SCRIPT = "</script><script>alert(1)</script><img src=x onerror=alert(2)>"
FORMULA = "=1+1"
MARKUP = '<r>O\'Brien "{{ 7 * 7 }}" **Øst** [a](b) $x$ %{y}</r>'
LONG = "Langeland" * 30
AWKWARD_NAMES = {
    "Petrel Bank": SCRIPT,
    "Sandling": FORMULA,
    "second tug": MARKUP,
    "main-north": LONG,
    "Eldermark Sound": f"Sound {SCRIPT}",
}


def awkward_copy(run, folder):
    """An output folder in which the example's farms, a variant and a link have awkward names."""
    copy = RunFolder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(run.warehouse, copy.warehouse)
    (copy.lake / "study").mkdir(parents=True)
    with duckdb.connect(copy.warehouse) as warehouse:
        tables = warehouse.sql("""
            select table_name, list(column_name) from duckdb_columns()
            where schema_name = 'marts' and data_type = 'VARCHAR' group by 1
        """).fetchall()
        for table, columns in tables:
            changes = ", ".join(f'"{name}" = coalesce(map($old, $new)["{name}"], "{name}")' for name in columns)
            names = {"old": list(AWKWARD_NAMES), "new": list(AWKWARD_NAMES.values())}
            warehouse.execute(f"update marts.{table} set {changes}", names)
    write_mart_files(copy, "awkward")
    return copy


def altered_marts(source, target, change):
    """`change` takes a mart's name and its Arrow table, and returns the table to write."""
    target.mkdir(parents=True)
    for file in source.glob("*.parquet"):
        table = pq.read_table(file, arrow_extensions_enabled=False).replace_schema_metadata()
        plain = pa.schema([field.remove_metadata().with_nullable(True) for field in table.schema])
        pq.write_table(change(file.stem, table.cast(plain)), target / file.name)
    return target


def with_column(table, name, values):
    at = table.schema.get_field_index(name)
    return table.set_column(at, name, pa.array(values, table.schema.field(at).type))


def query(marts, mart, select, where="true"):
    """Rows straight from a Parquet file, by none of the code under test."""
    rows = duckdb.from_arrow(pq.ParquetFile(marts / f"{mart}.parquet", arrow_extensions_enabled=False).read())
    return rows.query("mart", f"select {select} from mart where {where} group by all order by all").fetchall()
