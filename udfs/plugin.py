"""The dbt-duckdb plugin that registers every marked function of this package in DuckDB."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin
from numpy.typing import NDArray

from searoom import udfs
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
            given = dict(zip(names, map(_to_numpy, arguments), strict=False))
            return _to_arrow(udf.function(**given), returned)
        results = [udf.function(**arguments_of(inputs)) for inputs in arguments[0]]
        return pa.concat_arrays([_tables_to_struct(result, returned) for result in results])

    def call_on_own_thread(*chunked: pa.ChunkedArray) -> pa.Array:
        return _THREADS.submit(call, *chunked).result()

    return call_on_own_thread


def _to_numpy(column: pa.Array) -> NDArray[Any]:
    if pa.types.is_decimal(column.type) or pa.types.is_floating(column.type) or pa.types.is_null(column.type):
        column = column.cast(pa.float64())
    elif pa.types.is_integer(column.type):
        column = column.cast(pa.int64())
    elif pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    # A read-only array would make numba compile each kernel a second time.
    return np.require(column.to_numpy(zero_copy_only=False), requirements="W")


def arguments_of(inputs: pa.StructScalar) -> dict[str, Any]:
    """The keyword arguments that a table UDF gets for this struct."""
    return {name: _from_field(value) for name, value in inputs.items()}


def _from_field(value: pa.Scalar) -> Any:
    if pa.types.is_list(value.type) and pa.types.is_struct(value.type.value_type):
        rows = value.values if value.is_valid else pa.array([], value.type.value_type)
        return {
            field.name: _to_numpy(column) for field, column in zip(rows.type, rows.flatten(), strict=True)
        }
    if pa.types.is_decimal(value.type):
        value = value.cast(pa.float64())
    return value.as_py(maps_as_pydicts="strict")


def _to_arrow(values: Any, kind: pa.DataType) -> pa.Array:
    if pa.types.is_struct(kind) and isinstance(values, Mapping):
        columns = [_to_arrow(values[field.name], field.type) for field in kind]
        return pa.StructArray.from_arrays(columns, fields=list(kind))
    if len(values) == 0:
        return pa.array([], kind)
    return pa.array(values, type=kind, from_pandas=True)


def _tables_to_struct(tables: Mapping[str, Any], kind: pa.DataType) -> pa.Array:
    lists = []
    for field in kind:
        rows = _to_arrow(tables[field.name], field.type.value_type)
        lists.append(pa.ListArray.from_arrays([0, len(rows)], rows, type=field.type))
    return pa.StructArray.from_arrays(lists, fields=list(kind))
