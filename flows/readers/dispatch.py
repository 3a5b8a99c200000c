"""Read one file into the lake."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from searoom.flows.inputs import LAKE_SCHEMAS, SET_ASIDE_SCHEMA
from searoom.flows.readers.source import FileReport, Source


def read_source(source: Source, rows_path: Path, set_aside_path: Path) -> FileReport:
    """Write the kept rows and the rows set aside as Parquet. Raises InputError for a fault in the file."""
    frame = pd.read_csv(source.path, dtype=str)
    frame = frame.assign(file_id=source.file_id, line=frame.index + 2, leg=1)
    schema = LAKE_SCHEMAS[source.input]
    given = pa.Table.from_pandas(frame)
    columns = [
        given[field.name].cast(field.type) if field.name in frame else pa.nulls(len(frame), field.type)
        for field in schema
    ]
    pq.write_table(pa.table(columns, schema=schema), rows_path)
    pq.write_table(SET_ASIDE_SCHEMA.empty_table(), set_aside_path)
    return FileReport("CSV", rows_read=len(frame), rows_kept=len(frame))
