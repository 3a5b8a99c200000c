"""Read a small file through the readers, as a study would."""

from dataclasses import dataclass

import pandas as pd
import pyarrow.parquet as pq
import pytest

from searoom.flows.errors import InputError
from searoom.flows.inputs.schemas import SET_ASIDE_SCHEMA, lake_schema
from searoom.flows.readers.dispatch import read_source
from searoom.flows.readers.source import FileReport, Source
from searoom.flows.study.options import InputOptions


@dataclass
class Reading:
    rows: pd.DataFrame
    set_aside: pd.DataFrame
    report: FileReport

    def __getitem__(self, column):
        return [None if pd.isna(value) else value for value in self.rows[column]]

    @property
    def reasons(self):
        return dict(zip(self.set_aside.line, self.set_aside.reason, strict=True))

    @property
    def values(self):
        return self.rows.drop(columns="line")


class Reader:
    def __init__(self, folder):
        self.folder = folder

    def __call__(self, input_name, content, name="data.csv", area=None, memory_mb=2000, **options):
        """`content` is text, bytes or a path. Every reading is checked for its schema and its account of rows."""
        path = content
        if isinstance(content, str | bytes):
            path = self.folder / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        source = Source(input_name, path, path.name, "id", InputOptions(path=path.name, **options), area, memory_mb)
        paths = self.folder / "lake.parquet", self.folder / "set_aside.parquet"
        report = read_source(source, *paths)
        rows, set_aside = (pq.ParquetFile(path).read() for path in paths)
        assert rows.schema == lake_schema(input_name) and set_aside.schema == SET_ASIDE_SCHEMA
        assert report.rows_read == report.rows_kept + sum(report.set_aside.values())
        return Reading(rows.to_pandas(), set_aside.to_pandas(), report)

    def refuses(self, input_name, content, *words, **options):
        with pytest.raises(InputError) as caught:
            self(input_name, content, **options)
        for word in words:
            assert word in str(caught.value)
