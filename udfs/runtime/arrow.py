"""Between the Arrow values of SQL and the arrays of the models."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from searoom.udfs.runtime.declarations import check_call, declared_arguments
from searoom.udfs.runtime.types import Table


def to_numpy(column: pa.Array) -> NDArray[Any]:
    if pa.types.is_decimal(column.type) or pa.types.is_floating(column.type) or pa.types.is_null(column.type):
        column = column.cast(pa.float64())
    elif pa.types.is_integer(column.type):
        column = column.cast(pa.int64())
    elif pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    # A read-only array would make numba compile each kernel a second time.
    return np.require(column.to_numpy(zero_copy_only=False), requirements="W")


def scalar_argument(column: pa.Array) -> NDArray[Any] | dict[str, NDArray[Any]]:
    """What a scalar UDF gets for one argument. A column of structs or of maps arrives as columns by name."""
    if pa.types.is_struct(column.type):
        return dict(zip(column.type.names, map(to_numpy, column.flatten()), strict=True))
    if pa.types.is_map(column.type):
        names = column.keys.unique()
        return {name.as_py(): to_numpy(pc.map_lookup(column, name, "first")) for name in names}
    return to_numpy(column)


def table_of(rows: pa.Table) -> Table:
    return {name: to_numpy(rows[name].combine_chunks()) for name in rows.column_names}


def arguments_of(udf: Callable[..., Any], inputs: pa.StructScalar) -> dict[str, Any]:
    """The keyword arguments that a table UDF gets for this struct, once they are what it declares."""
    check_call(udf.__name__, declared_arguments(udf), inputs)
    return {name: _from_field(value) for name, value in inputs.items()}


def _from_field(value: pa.Scalar) -> Any:
    if pa.types.is_list(value.type) and pa.types.is_struct(value.type.value_type):
        rows = value.values if value.is_valid else pa.array([], value.type.value_type)
        return {field.name: to_numpy(column) for field, column in zip(rows.type, rows.flatten(), strict=True)}
    if pa.types.is_decimal(value.type):
        value = value.cast(pa.float64())
    return value.as_py(maps_as_pydicts="strict")


def to_arrow(values: Any, kind: pa.DataType) -> pa.Array:
    if pa.types.is_struct(kind) and isinstance(values, Mapping):
        columns = [to_arrow(values[field.name], field.type) for field in kind]
        return pa.StructArray.from_arrays(columns, fields=list(kind))
    if len(values) == 0:
        return pa.array([], kind)
    return pa.array(values, type=kind, from_pandas=True)


def tables_to_struct(tables: Mapping[str, Any], kind: pa.DataType) -> pa.Array:
    lists = []
    for field in kind:
        rows = to_arrow(tables[field.name], field.type.value_type)
        lists.append(pa.ListArray.from_arrays([0, len(rows)], rows, type=field.type))
    return pa.StructArray.from_arrays(lists, fields=list(kind))
