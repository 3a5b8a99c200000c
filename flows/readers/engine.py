"""The DuckDB that casts columns of text, a batch at a time."""

import os
import threading

import duckdb
import pyarrow as pa

_local = threading.local()


def connect(**config: str) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, **config})
    connection.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    return connection


def literal(text: str) -> str:
    """Any text as an SQL string."""
    return "'" + text.replace("'", "''") + "'"


def evaluate(expression: str, cells: pa.Array) -> pa.Array:
    """An SQL expression of `cell`, for each cell."""
    # Connecting costs more than reading a small file, so each thread keeps its connection.
    if getattr(_local, "process", None) != os.getpid():
        _local.connection, _local.process = connect(threads="1"), os.getpid()
    result = _local.connection.from_arrow(pa.table({"cell": cells})).project(expression).to_arrow_table()
    return result.column(0).combine_chunks()
