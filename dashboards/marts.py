"""Read a folder of Parquet marts, which takes no lock."""

import copy
import glob
import re
import threading
from collections import namedtuple
from dataclasses import asdict, dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any, Self

import duckdb

BASE = "base"
Row = Any

_LATER_COLUMNS = {
    "risk_summary": ("guessed_share", "in_harbour_per_year", "service_craft_per_year"),
    "incident_calibration": ("observed_low", "observed_high"),
}
"""Numbers that the sections read, and that the runs of earlier releases lack. There they are null."""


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
    """In a query, `mart` is a whole mart, and `chosen.mart` its rows that meet the selection. Threads may share it."""

    def __init__(self, folder: Path, selection: Selection | None = None) -> None:
        self.folder, self.selection = folder, selection or Selection()
        self._files = {path.stem: path for path in sorted(folder.glob("*.parquet"), key=str)}
        self._views: set[tuple[str, str]] = set()
        self._answers: dict[str, list[Row]] = {}
        self._chosen_answers: dict[str, list[Row]] = {}
        self._connection = duckdb.connect(config={"autoinstall_known_extensions": False})
        self._connection.execute("set global parquet_metadata_cache = true; create schema chosen")
        self._making_views, self._this_thread = threading.Lock(), threading.local()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._connection.close()

    def choosing(self, selection: Selection) -> Self:
        """The same marts under another selection. It shares their database, and the answers that no selection changes.

        So it needs no closing, and the files must not have changed since they were opened.
        """
        other = copy.copy(self)
        other.selection, other._chosen_answers, other._this_thread = selection, {}, threading.local()
        return other

    @property
    def names(self) -> list[str]:
        return list(self._files)

    def rows(self, query: str, *parameters: object) -> list[Row]:
        """The answer as named tuples. It is kept, since many sections ask the same, such as what lies on a map."""
        question, answers = repr((query, parameters)), self._chosen_answers if "chosen." in query else self._answers
        if question not in answers:
            answer = self._ready_for(query).execute(query, parameters)
            row = _row_type(tuple(column[0] for column in answer.description))
            answers[question] = [row(*values) for values in answer.fetchall()]
        return list(answers[question])

    def first(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self.rows(query, *parameters)]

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
        """Only the views that a query names are made, since each costs as much as a query."""
        for chosen, name in re.findall(r'(chosen\.)?"?(\w+)', query):
            view = "chosen" if chosen else "main", name
            if name in self._files and view not in self._views:
                with self._making_views:
                    if view not in self._views:
                        self._make_view(*view)
                        self._views.add(view)
        if not hasattr(self._this_thread, "cursor"):
            chosen = (f"set variable {name} = {_literal(value)};" for name, value in asdict(self.selection).items())
            self._this_thread.cursor = self._connection.cursor()
            self._this_thread.cursor.execute(f"{''.join(chosen)} set enable_progress_bar = false")
        return self._this_thread.cursor

    def _make_view(self, schema: str, name: str) -> None:
        file = _literal(glob.escape(str(self._files[name])))
        source, later = f"from read_parquet({file}, hive_partitioning = false)", _LATER_COLUMNS.get(name, ())
        columns = self._connection.sql(source).columns if schema == "chosen" or later else []
        whole = f"select *{''.join(f', null::double as {one}' for one in later if one not in columns)} {source}"
        filtered = [one.name for one in fields(Selection) if schema == "chosen" and one.name in columns]
        tests = [f"(getvariable('{one}') is null or {one} = getvariable('{one}'))" for one in filtered]
        self._connection.execute(f'create view {schema}."{name}" as {whole} where {" and ".join(tests) or "true"}')


@cache
def _row_type(columns: tuple[str, ...]) -> Any:
    return namedtuple("row", columns, rename=True)


def _literal(value: str | int | None) -> str:
    """A view or a setting takes no parameters."""
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return "null" if value is None else str(int(value))
