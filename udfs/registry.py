"""Marks the functions that SQL may call. The marked functions stay plain Python functions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from searoom.udfs.runtime.types import Columns

Function = TypeVar("Function", bound=Callable[..., Any])

INPUT_FAULT = "Input fault: "


class ModelInputError(ValueError):
    """The study asks a model for something impossible. The run ends with this message and exit status 2."""

    def __init__(self, message: str) -> None:
        # The mark survives the trip through DuckDB and dbt, where the class does not.
        super().__init__(INPUT_FAULT + message)


@dataclass(frozen=True)
class Udf:
    function: Callable[..., Any]
    kind: Literal["scalar", "table", "arrow"]
    returns: str


UDFS: dict[str, Udf] = {}


def struct_type(columns: Columns) -> str:
    return "struct(" + ", ".join(f'"{name}" {kind}' for name, kind in columns.items()) + ")"


def _mark(kind: Literal["scalar", "table", "arrow"], returns: str) -> Callable[[Function], Function]:
    def mark(function: Function) -> Function:
        UDFS[function.__name__] = Udf(function, kind, returns)
        return function

    return mark


def scalar_udf(returns: str | Columns = "double") -> Callable[[Function], Function]:
    """A formula on columns. SQL passes the arguments in order, and gets a value or a struct for each row.

    Null numbers arrive as NaN, and NaN leaves as null. A struct or a map arrives as a Table, so that numbers which
    belong together, such as those of one ship, can be passed by name.
    """
    return _mark("scalar", returns if isinstance(returns, str) else struct_type(returns))


def table_udf(**tables: Columns) -> Callable[[Function], Function]:
    """A model on whole tables. SQL passes one struct, whose fields become the keyword arguments.

    A list of structs arrives as a Table, and a struct as a Record. The signature declares the columns of each
    (see `runtime/declarations.py`), and every call from SQL is checked against it. The function returns its
    tables by name, and SQL gets a struct with a list of rows for each.
    """
    return _mark("table", struct_type({name: struct_type(columns) + "[]" for name, columns in tables.items()}))


def arrow_udf(returns: str) -> Callable[[Function], Function]:
    """A function that takes and returns Arrow arrays as they are, for lists by the million."""
    return _mark("arrow", returns)
