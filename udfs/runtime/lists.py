"""Arrow lists of structs as flat arrays for a kernel, and back."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.udfs.runtime.types import Floats, Ints


def flat_columns(lists: pa.Array, names: Sequence[str]) -> tuple[Ints, Floats]:
    """Where each list starts and the last ends, and the named fields as the rows of a matrix."""
    lengths = pc.fill_null(pc.list_value_length(lists), 0).to_numpy(zero_copy_only=False)
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)]), struct_columns(lists.flatten(), names)


def struct_columns(structs: pa.Array, names: Sequence[str]) -> Floats:
    columns = np.empty((len(names), len(structs)))
    for row, name in enumerate(names):
        columns[row] = pc.struct_field(structs, name).to_numpy(zero_copy_only=False)
    return columns


def as_lists(starts: Ints, rows: Floats, fields: dict[str, str]) -> pa.Array:
    """The rows of a matrix as lists of structs. `fields` gives each column its DuckDB type. NaN becomes null."""
    kinds = {
        "double": pa.float64(),
        "float": pa.float32(),
        "bigint": pa.int64(),
        "integer": pa.int32(),
        "boolean": pa.bool_(),
    }
    columns = [
        pa.array(rows[: starts[-1], column], from_pandas=True).cast(kinds[kind], safe=False)
        for column, kind in enumerate(fields.values())
    ]
    return pa.ListArray.from_arrays(pa.array(starts, pa.int32()), pa.StructArray.from_arrays(columns, list(fields)))
