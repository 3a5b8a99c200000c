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


def evaluate(expression: str, cells: pa.Array, *parameters: object) -> pa.Array:
    """An SQL expression of `cell`, for each cell. What the user wrote goes in as data or as a parameter."""
    # Connecting costs more than reading a small file, so each thread keeps its connection.
    if getattr(_local, "process", None) != os.getpid():
        _local.connection, _local.process = connect(threads="1"), os.getpid()
    connection = _local.connection
    connection.register("cells", pa.table({"cell": cells}))
    try:
        result = connection.execute(f"select {expression} from cells", parameters).to_arrow_table()
    finally:
        connection.unregister("cells")
    return result.column(0).combine_chunks()
