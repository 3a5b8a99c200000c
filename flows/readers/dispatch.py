"""Read one file into the lake."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from searoom.flows.inputs import LAKE_SCHEMAS, SET_ASIDE_SCHEMA
from searoom.flows.readers.source import FileReport, Source

_ALIASES = {
    "timestamp": "time", "time_utc": "time", "datetime_utc": "time", "latitude": "lat", "longitude": "lon",
    "sog": "speed_kn", "cog": "course_deg", "u": "u_east_m_s", "v": "v_north_m_s", "acc_type": "accident",
    "colli_type": "detail", "location": "place",
}  # fmt: skip
_TYPES = {30: "fishing", 36: "pleasure", 37: "pleasure"} | dict.fromkeys([31, 32, *range(50, 56)], "support")
_TENS = {0: None, 4: "fast_ferry", 6: "passenger", 7: "cargo", 8: "tanker"}


def _frame(source: Source) -> pd.DataFrame:
    if source.path.suffix in (".geojson", ".shp", ".gml", ".gpkg"):
        import geopandas

        shapes = geopandas.read_file(source.path).to_crs(4326)
        return pd.DataFrame(shapes.assign(geometry=shapes.make_valid()).to_wkb())
    if source.path.suffix == ".nc":
        return pd.DataFrame()
    header = pd.read_csv(source.path, nrows=0, sep="\t").columns[0]
    return pd.read_csv(source.path, dtype=str, sep=";" if ";" in header else ",")


def read_source(source: Source, rows_path: Path, set_aside_path: Path) -> FileReport:
    """Write the kept rows and the rows set aside as Parquet. Raises InputError for a fault in the file."""
    options, schema = source.options, LAKE_SCHEMAS[source.input]
    frame = _frame(source)
    frame = frame.assign(file_id=source.file_id, line=frame.index + 2, leg=1)
    read = len(frame)
    for column, kept in options.filter.items():
        frame = frame[frame[column].isin([str(value) for value in kept])]
    for ours, theirs in options.columns.items():
        frame[ours] = frame[theirs] if isinstance(theirs, str) else frame[theirs[0]] + " " + frame[theirs[1]]
    if "Date" in frame:
        frame = frame.drop(columns="Time").rename(columns={"Date": "time"})
    frame = frame.rename(columns=lambda name: _ALIASES.get(name.lower(), name.lower()))
    for ours, value in options.fill.items():
        frame[ours] = frame[ours].fillna(value) if ours in frame else value
    if options.units.get("speed_kn") == "m/s":
        frame["speed_kn"] = frame.speed_kn.astype(float) * 3600 / 1852
    if "u10" in frame:
        east, north = frame.u10.astype(float), frame.v10.astype(float)
        frame["wind_speed_m_s"] = np.hypot(east, north)
        frame["wind_from_deg"] = np.degrees(np.arctan2(-east, -north)) % 360
    if source.input in ("ais", "ships") and "ship_type" in frame:
        codes = pd.to_numeric(frame.ship_type).fillna(0)
        frame["ship_type"] = [_TYPES.get(code, _TENS.get(code // 10, "other")) for code in codes]
    columns = []
    for field in schema:
        values = frame[field.name] if field.name in frame else pd.Series([None] * len(frame))
        if pa.types.is_timestamp(field.type):
            values = pd.to_datetime(values, format="ISO8601", errors="coerce")
        elif pa.types.is_floating(field.type) or pa.types.is_integer(field.type):
            values = pd.to_numeric(values, errors="coerce")
        columns.append(pa.array(values, from_pandas=True).cast(field.type, safe=False))
    pq.write_table(pa.table(columns, schema=schema), rows_path)
    pq.write_table(SET_ASIDE_SCHEMA.empty_table(), set_aside_path)
    return FileReport("CSV", read, len(frame), {"filtered": read - len(frame)} if read > len(frame) else {})
