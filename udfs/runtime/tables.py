"""Choosing and stacking the rows of tables."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.types import Ints, Record, Table


def take(table: Record, rows: Ints | NDArray[np.bool_] | int | np.integer | slice) -> Record:
    return {name: column[rows] for name, column in table.items()}


def joined(tables: list[Table]) -> Table:
    """Tables with the same columns, one under the other."""
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def join_tables(parts: Iterable[dict[str, Table]], **columns_by_table: Iterable[str]) -> dict[str, Table]:
    """The jobs' tables, one under the other. A key may repeat, and SQL sums it."""
    jobs = list(parts)
    return {
        name: {
            column: np.concatenate([job[name][column] for job in jobs if name in job] or [np.empty(0)])
            for column in columns
        }
        for name, columns in columns_by_table.items()
    }
