"""The dbt-duckdb plugin that registers every marked function of this package in DuckDB."""

import ctypes
import importlib
import inspect
import pkgutil
import threading
from collections.abc import Callable

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin

from searoom import udfs
from searoom.udfs.registry import UDFS, Udf
from searoom.udfs.runtime.arrow import arguments_of, scalar_argument, tables_to_struct, to_arrow

_this_thread = threading.local()


class Plugin(BasePlugin):
    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        register_udfs(conn)


def load_udfs() -> None:
    """Import every module of the package, which marks its functions."""
    for module in pkgutil.walk_packages(udfs.__path__, f"{udfs.__name__}."):
        importlib.import_module(module.name)


def register_udfs(connection: duckdb.DuckDBPyConnection) -> None:
    """Make the models callable from SQL on this connection."""
    load_udfs()
    for name, udf in UDFS.items():
        returned = connection.sql(f"select null::{udf.returns}").to_arrow_table().schema[0].type
        connection.create_function(  # type: ignore[call-overload]
            name, _adapter(udf, returned), None, udf.returns, type="arrow", null_handling="special"
        )


def _adapter(udf: Udf, returned: pa.DataType) -> Callable[..., pa.Array]:
    names = list(inspect.signature(udf.function).parameters)

    def call(*chunked: pa.ChunkedArray) -> pa.Array:
        _keep_thread_state()
        arguments = [argument.combine_chunks() for argument in chunked]
        if udf.kind == "arrow":
            return udf.function(*arguments)
        if udf.kind == "scalar":
            given = dict(zip(names, map(scalar_argument, arguments), strict=False))
            return to_arrow(udf.function(**given), returned)
        results = [udf.function(**arguments_of(udf.function, inputs)) for inputs in arguments[0]]
        return pa.concat_arrays([tables_to_struct(result, returned) for result in results])

    return call


def _keep_thread_state() -> None:
    """DuckDB's threads lose their Python state after each call, and pyproj then crashes on the context that it
    kept for the thread. A hold on the state that is never released keeps it.
    """
    if not getattr(_this_thread, "is_kept", False):
        ctypes.pythonapi.PyGILState_Ensure()
        _this_thread.is_kept = True
