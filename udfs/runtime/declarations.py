"""What a table UDF takes, as its signature states it, and the check of a call against that.

Legs = Annotated[Table, columns("link_id:text leg from_lon from_lat is_closed:flag")]
Rules = Annotated[Record, fields("resolution_m min_share")]
"""

import inspect
import typing
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import pyarrow as pa

from searoom.udfs.runtime.types import Record, Table

_KINDS: dict[str, tuple[Callable[[pa.DataType], bool], ...]] = {
    "number": (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal),
    "text": (pa.types.is_string, pa.types.is_large_string, pa.types.is_dictionary),
    "flag": (pa.types.is_boolean,),
    "shape": (pa.types.is_binary, pa.types.is_large_binary),
    "time": (pa.types.is_timestamp,),
    "list": (pa.types.is_list, pa.types.is_large_list),
    "record": (pa.types.is_struct,),
}


class UdfCallError(TypeError):
    """A model passes a UDF something other than what the UDF declares."""


@dataclass(frozen=True)
class DeclaredColumns:
    kinds: tuple[tuple[str, str], ...]

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.kinds]


@dataclass(frozen=True)
class DeclaredFields:
    names: tuple[str, ...]


Declared = DeclaredColumns | DeclaredFields | None


def columns(words: str) -> DeclaredColumns:
    """Exactly a Table's columns, as `name` (a number) or `name:kind`: text, flag, shape, time, list or record."""
    kinds = tuple((name, kind or "number") for name, _, kind in (word.partition(":") for word in words.split()))
    for name, kind in kinds:
        if kind not in _KINDS:
            raise ValueError(f"The column '{name}' has the kind '{kind}', which is none of {', '.join(_KINDS)}.")
    return DeclaredColumns(kinds)


def fields(words: str) -> DeclaredFields:
    """The fields that a Record must have. It may have more, so that a whole section of settings can be passed."""
    return DeclaredFields(tuple(words.split()))


def declared_arguments(function: Callable[..., Any]) -> dict[str, Declared]:
    """By argument. A single value declares nothing."""
    hints = typing.get_type_hints(function, include_extras=True)
    declared: dict[str, Declared] = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD or hints[name] in (Table, Record):
            raise TypeError(f"{function.__name__} must declare the columns or the fields of '{name}'.")
        notes = getattr(hints[name], "__metadata__", ())
        declared[name] = next((note for note in notes if isinstance(note, DeclaredColumns | DeclaredFields)), None)
    return declared


def check_call(udf: str, declared: Mapping[str, Declared], inputs: pa.StructScalar) -> None:
    """Raises UdfCallError, naming each argument or column that is missing, unknown or of another kind."""
    given = {field.name: field.type for field in inputs.type}
    faults = list(_differences("argument", declared, given))
    for name, wanted in declared.items():
        if name in given and wanted is not None:
            faults += [f"in '{name}', {fault}" for fault in _faults_of(wanted, inputs[name])]
    if faults:
        raise UdfCallError(f"{udf} was called wrongly: {'; '.join(faults)}.")


def _faults_of(wanted: DeclaredColumns | DeclaredFields, value: pa.Scalar) -> Iterator[str]:
    kind = value.type
    if isinstance(wanted, DeclaredFields):
        if pa.types.is_struct(kind) or pa.types.is_map(kind):
            names = kind.names if pa.types.is_struct(kind) else value.as_py(maps_as_pydicts="strict") or ()
            yield from (f"the field '{name}' is missing" for name in wanted.names if name not in names)
        else:
            yield f"a record is expected, not {kind}"
    elif pa.types.is_list(kind) and pa.types.is_struct(kind.value_type):
        given = {field.name: field.type for field in kind.value_type}
        yield from _differences("column", wanted.names, given)
        for name, column_kind in wanted.kinds:
            if name in given and not any(fits(given[name]) for fits in (pa.types.is_null, *_KINDS[column_kind])):
                yield f"the column '{name}' is {given[name]}, not {column_kind}"
    else:
        yield f"a list of rows is expected, not {kind}"


def _differences(what: str, wanted: Collection[str], given: Collection[str]) -> Iterator[str]:
    missing = [name for name in wanted if name not in given]
    yield from (f"the {what} '{name}' is missing" for name in missing)
    for name in given:
        if name not in wanted:
            hint = "".join(f" (is it '{near}'?)" for near in get_close_matches(name, missing, n=1))
            yield f"the {what} '{name}' is unknown{hint}"
