"""Long columns of text as their distinct values and a code for each row, so that each value is worked on once.

A coded column is an Arrow dictionary array. Its values are distinct, none is null, and a row has each of them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

CODED_TEXT = pa.dictionary(pa.int32(), pa.string())


def is_coded(cells: pa.Array) -> bool:
    return pa.types.is_dictionary(cells.type)


def coded(cells: pa.Array) -> pa.DictionaryArray:
    return cells if is_coded(cells) else pc.dictionary_encode(cells)


def decoded(cells: pa.Array) -> pa.Array:
    return cells.dictionary_decode() if is_coded(cells) else cells


def compacted(cells: pa.Array) -> pa.Array:
    """Without the values that no row has, as after a choice of rows."""
    if not is_coded(cells):
        return cells
    # The values stay in the order in which they first come.
    used = pc.dictionary_encode(cells.indices)
    return pa.DictionaryArray.from_arrays(used.indices, cells.dictionary.take(used.dictionary), safe=False)


def recoded(cells: pa.DictionaryArray, values: pa.Array) -> pa.DictionaryArray:
    """With each distinct value replaced by the one in its place. Those may repeat, or be null."""
    new = pc.dictionary_encode(values)
    is_one_to_one = len(new.dictionary) == len(values)
    codes = cells.indices if is_one_to_one else new.indices.take(cells.indices)
    return pa.DictionaryArray.from_arrays(codes, new.dictionary, safe=False)


def translated(cells: pa.Array, translate: Callable[[str], str | None]) -> pa.DictionaryArray:
    cells = coded(cells)
    return recoded(cells, pa.array([translate(text) for text in cells.dictionary.to_pylist()], pa.string()))


def codes_of(cells: pa.DictionaryArray) -> NDArray[np.int32]:
    """Each row's place among the distinct values. An empty cell has the place after the last."""
    return (cells.indices.fill_null(len(cells.dictionary)) if cells.null_count else cells.indices).to_numpy()


def by_row(cells: pa.DictionaryArray, values: Any, if_empty: Any) -> NDArray[Any]:
    """For each row, the one of `values` that is in the place of its distinct value."""
    values = np.append(np.asarray(values, type(if_empty)), if_empty)
    if values.dtype == bool and not values.any():
        return np.zeros(len(cells), bool)
    return values.take(codes_of(cells))


def rows_where(cells: pa.Array, holds: Callable[[pa.Array], pa.Array]) -> NDArray[np.bool_]:
    """Which rows have a text that passes a test. The column may be coded or not."""
    found = holds(cells.dictionary if is_coded(cells) else cells)
    if not found.true_count:
        return np.zeros(len(cells), bool)
    passes = found.fill_null(False).to_numpy(False)
    return by_row(cells, passes, False) if is_coded(cells) else passes
