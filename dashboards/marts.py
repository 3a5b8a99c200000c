"""Read a folder of Parquet marts, which takes no lock."""

import glob
import re
from collections import namedtuple
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

import duckdb

BASE = "base"
Row = Any


@dataclass(frozen=True)
class Selection:
    """The part of a study that is shown. A field that is named as a column filters on it, and None means all."""

    variant: str = BASE
    wind_farm_id: str | None = None
    hazard: str | None = None
    ship_type: str | None = None
    size_class: int | None = None
    drift_hour: int | None = None
    """For the threat map. None means the last."""

    @property
    def has_ship_class(self) -> bool:
        return self.ship_type is not None or self.size_class is not None


class Marts:
    """In a query, `mart` is a whole mart, and `chosen.mart` its rows that meet the selection."""

    def __init__(self, folder: Path, selection: Selection | None = None) -> None:
        self.folder, self.selection = folder, selection or Selection()
        self._files = {path.stem: path for path in sorted(folder.glob("*.parquet"))}
        self._opened: set[str] = set()
        self._connection = duckdb.connect(config={"autoinstall_known_extensions": False})
        self._connection.execute("set enable_progress_bar = false; create schema chosen")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._connection.close()

    @property
    def names(self) -> list[str]:
        return list(self._files)

    def rows(self, query: str, *parameters: object) -> list[Row]:
        """The answer as named tuples."""
        answer = self._ready_for(query).execute(query, parameters)
        row = namedtuple("row", [column[0] for column in answer.description], rename=True)  # type: ignore[misc]
        return [row(*values) for values in answer.fetchall()]

    def first(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self._ready_for(query).execute(query, parameters).fetchall()]

    def relation(self, query: str) -> duckdb.DuckDBPyRelation:
        return self._ready_for(query).sql(query)

    def has(self, mart: str) -> bool:
        """Whether the mart has a row."""
        return bool(self.column(f"select 1 from {mart} limit 1"))

    def needs(self, mart: str) -> str | None:
        """The inputs that the study lacks for a mart."""
        return next(iter(self.column("select needs from contents where mart = ?", mart)), None)

    def setting(self, key: str) -> str | None:
        """A setting of the base case."""
        return next(iter(self.column("select value from assumptions where setting = ?", key)), None)

    def _ready_for(self, query: str) -> duckdb.DuckDBPyConnection:
        """Only the marts that a query names are opened."""
        for name in set(re.findall(r"\w+", query)) & set(self._files) - self._opened:
            self._open(name)
        return self._connection

    def _open(self, name: str) -> None:
        file = _literal(glob.escape(str(self._files[name])))
        whole = f"select * from read_parquet({file}, hive_partitioning = false)"
        columns = self._connection.sql(whole).columns
        wanted = {one.name: getattr(self.selection, one.name) for one in fields(self.selection) if one.name in columns}
        tests = [f"{column} = {_literal(value)}" for column, value in wanted.items() if value is not None]
        self._connection.execute(f'create view main."{name}" as {whole}')
        self._connection.execute(f'create view chosen."{name}" as {whole} where {" and ".join(tests) or "true"}')
        self._opened.add(name)


def _literal(value: object) -> str:
    """A view takes no parameters."""
    return "'" + str(value).replace("'", "''") + "'"
