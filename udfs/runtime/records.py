"""Arrays of records, whose fields a kernel reads by name."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Records = NDArray[Any]


def records(**columns: ArrayLike) -> Records:
    """Whole numbers and truth values become int64, and the rest float64, so that a kernel compiles once.

    The columns broadcast, and the result has one axis.
    """
    arrays = {name: np.asarray(column) for name, column in columns.items()}
    kinds = [(name, np.int64 if array.dtype.kind in "iub" else np.float64) for name, array in arrays.items()]
    rows = np.empty(np.broadcast_shapes(*(array.shape for array in arrays.values())), np.dtype(kinds, align=True))
    for name, array in arrays.items():
        rows[name] = array
    return rows.ravel()


def run_starts(*keys: NDArray[Any]) -> NDArray[np.int64]:
    """Where each run of equal keys starts, and where the last one ends."""
    changes = np.any([key[1:] != key[:-1] for key in keys], axis=0)
    return np.flatnonzero(np.concatenate([[True], changes, [True]])) if len(keys[0]) else np.zeros(1, np.int64)
