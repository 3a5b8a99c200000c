"""What an export holds: the marts, and their descriptions from the warehouse."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import duckdb
import pyarrow as pa

GEOMETRY = "geometry"
CONTENTS = "contents"
"""Every export has a table of this name, which takes in the mart of that name."""
COLUMNS = "columns"
"""And a list of the columns under this name."""
MAX_NAME_LENGTH = 31
"""Of a sheet in Excel."""
CONTENTS_COLUMNS = ("mart", "rows", "description", "note", "study", "run_id", "made_up")


@dataclass(frozen=True)
class Column:
    name: str
    description: str

    @property
    def unit(self) -> str:
        """A description gives it in brackets. A dash there stands for none."""
        units = re.findall(r"\[([^\]]+)\](?:\.|$)", self.description)
        return units[0] if units and units[0] not in ("-", "WKB") else ""


@dataclass(frozen=True)
class Mart:
    name: str
    description: str
    columns: list[Column]
    rows: duckdb.DuckDBPyRelation
    row_count: int
    needs: str | None
    is_mappable: bool

    @property
    def why_empty(self) -> str:
        return "" if self.row_count else f"Empty: needs the input {self.needs}." if self.needs else "Empty."


@dataclass(frozen=True)
class Catalogue:
    study: str
    run_id: str
    made_up: str | None
    marts: list[Mart]

    def contents(self, marts: Iterable[Mart]) -> pa.Table:
        rows = [
            (mart.name, mart.row_count, mart.description, mart.why_empty or None, self.study, self.run_id, self.made_up)
            for mart in marts
        ]
        schema = pa.schema([(name, pa.int64() if name == "rows" else pa.string()) for name in CONTENTS_COLUMNS])
        return pa.Table.from_pylist([dict(zip(CONTENTS_COLUMNS, row, strict=True)) for row in rows], schema)

    def columns(self) -> list[tuple[str, str, str, str]]:
        """Mart, column, unit and description."""
        return [(mart.name, one.name, one.unit, one.description) for mart in self.marts for one in mart.columns]


@dataclass(frozen=True)
class Published:
    """A mart, or one of the study's own models, which may be a view."""

    schema: str
    name: str
    description: str
    columns: list[Column]
    geometry_type: str

    @property
    def has_shapes(self) -> bool:
        return self.geometry_type.startswith(("BLOB", "GEOMETRY"))

    @property
    def query(self) -> str:
        """Its rows, with shapes as WKB."""
        as_wkb = f" replace (st_aswkb({GEOMETRY}) as {GEOMETRY})" if self.geometry_type.startswith("GEOMETRY") else ""
        return f'select *{as_wkb} from {self.schema}."{self.name}"'


def published_tables(warehouse: duckdb.DuckDBPyConnection) -> list[Published]:
    described = warehouse.sql(f"""
        select
            schema_name, table_name, any_value(tables.comment),
            list((column_name, columns.comment) order by column_index),
            coalesce(any_value(data_type) filter (where column_name = '{GEOMETRY}'), '')
        from (
            select database_name, schema_name, table_name, comment from duckdb_tables()
            union all
            select database_name, schema_name, view_name, comment from duckdb_views()
        ) as tables
        inner join duckdb_columns() as columns using (database_name, schema_name, table_name)
        where schema_name in ('marts', 'own') group by schema_name, table_name order by schema_name, table_name
    """).fetchall()
    return [
        Published(schema, name, _one_line(about), [Column(one, _one_line(words)) for one, words in pairs], geometry)
        for schema, name, about, pairs, geometry in described
    ]


def mart_names(warehouse: duckdb.DuckDBPyConnection) -> list[str]:
    return [table.name for table in published_tables(warehouse) if table.name != CONTENTS]


def read_catalogue(warehouse: duckdb.DuckDBPyConnection, names: Collection[str], variant: str | None) -> Catalogue:
    """With `variant`, the marts that have that column keep only its rows."""
    needs = dict(warehouse.sql("select mart, needs from marts.contents").fetchall())
    marts = []
    for table in published_tables(warehouse):
        if table.name in names:
            rows = _plainly_typed(warehouse.sql(table.query))
            # The base case's warnings hold for every variant.
            if variant is not None and "variant" in rows.columns and table.name != "warnings":
                rows = rows.filter(duckdb.ColumnExpression("variant") == duckdb.ConstantExpression(variant))
            needed = needs.get(table.name)
            marts.append(Mart(table.name, table.description, table.columns, rows, len(rows), needed, table.has_shapes))
    ((study, run_id, made_up),) = warehouse.sql("select study, run_id, made_up from marts.run_info").fetchall()
    return Catalogue(study, run_id, made_up, marts)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _plainly_typed(rows: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """With only the types that every format holds. A study's own model may have any."""

    def plain_type(name: str, kind: str) -> str:
        if name == GEOMETRY or kind in ("BOOLEAN", "TINYINT", "SMALLINT", "INTEGER", "BIGINT", "FLOAT", "DOUBLE"):
            return kind
        if re.fullmatch(r"DECIMAL\([\d, ]+\)|U?\w+INT(EGER)?", kind):
            return "DOUBLE"
        return "TIMESTAMP" if re.fullmatch(r"DATE|TIMESTAMP[\w ]*", kind) else "VARCHAR"

    columns = zip(rows.columns, map(str, rows.types), strict=True)
    return rows.select(", ".join(f"{quoted(one)}::{plain_type(one, kind)} as {quoted(one)}" for one, kind in columns))


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())
