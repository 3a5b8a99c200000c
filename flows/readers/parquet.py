"""Parquet and GeoParquet."""

import json
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from searoom.flows.errors import InputError
from searoom.flows.readers.containers import Member
from searoom.flows.readers.table import Batch, Table, plain

_BATCH_ROWS = 122_880


def open_parquet(member: Member) -> Table:
    def damaged(error: Exception) -> InputError:
        return InputError(f"{member.label}: the Parquet file is cut short or damaged ({error}). Export it again.")

    try:
        schema = pq.read_schema(member.path)
        geo = json.loads((schema.metadata or {}).get(b"geo", "{}"))
        shapes = geo["columns"][geo["primary_column"]] if geo else None
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise damaged(error) from error

    def batches(wanted: list[int]) -> Iterator[Batch]:
        row = 1
        try:
            with pq.ParquetFile(member.path, pre_buffer=False) as file:
                for part in file.iter_batches(_BATCH_ROWS, columns=[schema.names[at] for at in wanted]):
                    cells = {at: plain(part[schema.names[at]]) for at in wanted}
                    yield Batch(np.arange(row, row + len(part)), cells)
                    row += len(part)
        except (pa.ArrowException, OSError) as error:
            raise damaged(error) from error

    table = Table("Parquet", schema.names, batches, row_word="row")
    if shapes is not None:
        if shapes.get("encoding", "WKB").upper() != "WKB":
            raise InputError(f"{member.label}: its shapes are not stored as WKB. Export it again with WKB.")
        table.format = "GeoParquet"
        table.header = ["geometry" if name == geo["primary_column"] else name for name in schema.names]
        # A missing entry means WGS84, and a null one means unknown.
        crs = shapes.get("crs", "OGC:CRS84")
        table.crs, table.usual_crs = json.dumps(crs) if isinstance(crs, dict) else crs, None
    return table
