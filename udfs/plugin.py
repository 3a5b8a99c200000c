"""The dbt-duckdb plugin that registers every marked function of this package in DuckDB."""

import ctypes
import importlib
import inspect
import pkgutil
import threading
from collections.abc import Callable
from functools import cache

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin

from searoom import udfs
from searoom.udfs.registry import UDFS, Udf
from searoom.udfs.runtime.arrow import arguments_of, scalar_argument, tables_to_struct, to_arrow

Listing = dict[str, list[str]]
"""Each function's module and the type that it returns."""

known_udfs: Listing = {}
"""Where a run has filled this from an earlier one, a module is imported only when SQL first calls it."""

on_connecting: list[Callable[[duckdb.DuckDBPyConnection], None]] = []
"""What else a run does with dbt's connection."""

_this_thread = threading.local()
_importing = threading.Lock()


class Plugin(BasePlugin):
    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        for prepare in (register_udfs, *on_connecting):
            prepare(conn)


def list_udfs() -> Listing:
    """Import every module of the package, which marks its functions."""
    for module in pkgutil.walk_packages(udfs.__path__, f"{udfs.__name__}."):
        importlib.import_module(module.name)
    return {name: [udf.function.__module__, udf.returns] for name, udf in UDFS.items()}


def register_udfs(connection: duckdb.DuckDBPyConnection) -> None:
    """Make the models callable from SQL on this connection."""
    listing = known_udfs or list_udfs()
    nulls = connection.sql(
        "select " + ", ".join(f"null::{returns} as {name}" for name, (_, returns) in listing.items())
    )
    for field in nulls.to_arrow_table().schema:
        module, returns = listing[field.name]
        connection.create_function(  # type: ignore[call-overload]
            field.name, _adapter(field.name, module, field.type), None, returns, type="arrow", null_handling="special"
        )


@cache
def _loaded(name: str, module: str) -> tuple[Udf, list[str]]:
    """The function, and the names of its parameters."""
    with _importing:
        importlib.import_module(module)
    return UDFS[name], list(inspect.signature(UDFS[name].function).parameters)


def _adapter(name: str, module: str, returned: pa.DataType) -> Callable[..., pa.Array]:
    def call(*chunked: pa.ChunkedArray) -> pa.Array:
        _keep_thread_state()
        udf, names = _loaded(name, module)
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
