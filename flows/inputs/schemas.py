"""The Parquet schemas of the lake. A reader writes every column, after `file_id` and `line`."""

import pyarrow as pa

from searoom.flows.inputs import INPUTS
from searoom.flows.inputs.record import SET_ASIDE, Field

_TYPES = {
    "text": pa.string(),
    "whole": pa.int32(),
    "number": pa.float64(),
    "short": pa.float32(),
    "time": pa.timestamp("us"),
    "shape": pa.binary(),
}


def _schema(columns: dict[str, Field]) -> pa.Schema:
    fields = [(name, _TYPES[column.kind]) for name, column in columns.items()]
    return pa.schema([("file_id", pa.string()), ("line", pa.int64()), *fields])


def lake_schema(input_name: str) -> pa.Schema:
    return _schema(INPUTS[input_name].columns)


SET_ASIDE_SCHEMA = _schema(SET_ASIDE)
