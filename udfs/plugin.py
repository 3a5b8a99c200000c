"""The dbt-duckdb plugin that registers every marked function of this package in DuckDB."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin

from searoom import udfs
from searoom.udfs.arrow import arguments_of, tables_to_struct, to_arrow, to_numpy
from searoom.udfs.parallel import core_count
from searoom.udfs.registry import UDFS, Udf

# DuckDB's threads lose their Python state after each call. pyproj keeps a context for each thread, and would
# crash on the one that was freed.
_THREADS = ThreadPoolExecutor(max_workers=2 * core_count() + 2, thread_name_prefix="udf")


class Plugin(BasePlugin):
    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        register_udfs(conn)


def register_udfs(connection: duckdb.DuckDBPyConnection) -> None:
    """Make the models callable from SQL on this connection."""
    for module in pkgutil.walk_packages(udfs.__path__, f"{udfs.__name__}."):
        importlib.import_module(module.name)
    for name, udf in UDFS.items():
        returned = connection.sql(f"select null::{udf.returns}").to_arrow_table().schema[0].type
        connection.create_function(  # type: ignore[call-overload]
            name, _adapter(udf, returned), None, udf.returns, type="arrow", null_handling="special"
        )


def _adapter(udf: Udf, returned: pa.DataType) -> Callable[..., pa.Array]:
    names = list(inspect.signature(udf.function).parameters)

    def call(*chunked: pa.ChunkedArray) -> pa.Array:
        arguments = [argument.combine_chunks() for argument in chunked]
        if udf.kind == "arrow":
            return udf.function(*arguments)
        if udf.kind == "scalar":
            given = dict(zip(names, map(to_numpy, arguments), strict=False))
            return to_arrow(udf.function(**given), returned)
        results = [udf.function(**arguments_of(inputs)) for inputs in arguments[0]]
        return pa.concat_arrays([tables_to_struct(result, returned) for result in results])

    def call_on_own_thread(*chunked: pa.ChunkedArray) -> pa.Array:
        return _THREADS.submit(call, *chunked).result()

    return call_on_own_thread
