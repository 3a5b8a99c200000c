"""The tables behind a finished run's marts, as the models' functions take them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from searoom.flows.errors import InputError, suggest
from searoom.flows.run.fingerprints import code_fingerprint
from searoom.flows.run.outdated import warn_if_outdated
from searoom.flows.run.output import output_of
from searoom.flows.warehouse.reading import open_warehouse
from searoom.udfs.runtime.arrow import table_of
from searoom.udfs.runtime.types import Table


@dataclass(frozen=True)
class LastRun:
    """What a command reads outside `marts` must stand in its exposure, in `dbt_project/models/exposures/`."""

    warehouse: duckdb.DuckDBPyConnection

    def table(self, query: str, parameters: Sequence[Any] = ()) -> Table:
        return table_of(self.warehouse.sql(query, params=list(parameters)).to_arrow_table())

    def rows(self, query: str, parameters: Sequence[Any] = ()) -> list[dict[str, Any]]:
        return self.warehouse.sql(query, params=list(parameters)).to_arrow_table().to_pylist()

    def require_variant(self, variant: str) -> None:
        known = [name for (name,) in self.warehouse.sql("select variant from marts.variants").fetchall()]
        if variant not in known:
            raise InputError(f"There is no variant '{variant}'. {suggest(variant, known)}")


@contextmanager
def last_run(study: str | Path, out: str | Path | None, exposure: str, *, compares: bool = False) -> Iterator[LastRun]:
    """The last good run, with the models that this dbt exposure depends on. If it `compares`, a changed study warns."""
    output = output_of(study, out)
    with open_warehouse(output) as stored:
        if compares:
            warn_if_outdated(study, output)
        if output.read_manifest().code == code_fingerprint():
            yield LastRun(stored)
        else:
            from searoom.flows.warehouse.rebuilding import rebuilt

            with rebuilt(output, stored, exposure) as warehouse:
                yield LastRun(warehouse)
