"""Write rows to the lake as they come, and keep the file's account."""

import glob
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import shapely

from searoom.flows.errors import InputError
from searoom.flows.inputs.schemas import SET_ASIDE_SCHEMA, lake_schema
from searoom.flows.readers import engine, limits
from searoom.flows.readers.coding import CODED_TEXT, coded
from searoom.flows.readers.rows import HARMLESS, Rows
from searoom.flows.readers.source import Area, FileReport, Note, Source
from searoom.flows.readers.specs import POSITIONS

_ROW_GROUP_ROWS = 122_880
_ENOUGH_ROWS_TO_JUDGE = 100_000
_SLIGHT_SHARE = 0.01
_LONG_RECORDS = ("ais", "ships", "hindcast", "currents", "water_levels")
"""These lose nothing that matters with a slight share of their rows."""
_PRUNING_SPAN = np.timedelta64(2, "D")


class Sink:
    def __init__(self, source: Source, rows_path: Path, set_aside_path: Path) -> None:
        self._source, self._rows_path = source, rows_path
        self._schema = pa.schema(
            field.with_type(CODED_TEXT) if field.type == pa.string() else field for field in lake_schema(source.input)
        )
        self._writer = self._open_writer()
        self._set_aside_writer = pq.ParquetWriter(set_aside_path, SET_ASIDE_SCHEMA)
        self._pending: list[pa.Table] = []
        self._background = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None
        self._filled: Counter[str] = Counter()
        self._written = 0
        self._time_spans: list[tuple[np.datetime64, np.datetime64]] = []
        self._boxes: list[np.ndarray] = []
        self._first_bad = ""
        self.report = FileReport("")

    def _open_writer(self) -> pq.ParquetWriter:
        words = [field.name for field in self._schema if field.type == CODED_TEXT]
        return pq.ParquetWriter(
            self._rows_path,
            self._schema,
            use_dictionary=words,
            write_statistics=["file_id", "time", "lon", "lat"],
            column_encoding={"line": "DELTA_BINARY_PACKED"},
            write_batch_size=16_384,
            store_schema=False,  # Or coded text would be read back as such.
        )

    def add(self, rows: Rows) -> None:
        report = self.report
        report.rows_read += rows.rows_read + sum(rows.skipped.values())
        report.rows_kept += int(np.count_nonzero(rows.kept & ~rows.is_extra_part))
        counts = Counter(report.set_aside) + Counter(rows.skipped)
        for reason, lines, details in rows.set_aside:
            counts[reason] += len(lines)
            self._list(rows, reason, lines, details)
        report.set_aside = dict(counts)
        if rows.kept.any():
            self._keep(rows)
        if report.rows_read > _ENOUGH_ROWS_TO_JUDGE and self._bad_rows() > 0.9 * report.rows_read:
            self._check_bad_share()

    def _list(self, rows: Rows, reason: str, lines: np.ndarray, details: pa.Array) -> None:
        if reason not in HARMLESS and not self._first_bad:
            self._first_bad = f"{rows.place(lines[0])}: {details[0].as_py()}"
        if rows.label != self._source.label:
            member = rows.label.removeprefix(self._source.label + "/")
            details = pc.binary_join_element_wise(f"in {member}", details, " ")
        columns = [pa.repeat(self._source.file_id, len(lines)), lines, pa.repeat(reason, len(lines)), details]
        self._set_aside_writer.write_table(pa.table(columns, schema=SET_ASIDE_SCHEMA))

    def _keep(self, rows: Rows) -> None:
        count = len(rows)
        file_ids = pa.DictionaryArray.from_arrays(np.zeros(count, np.int32), [self._source.file_id], safe=False)
        columns = [file_ids, pa.array(rows.lines)]
        for field in list(self._schema)[2:]:
            columns.append(_column(rows, field) if field.name in rows.values else pa.nulls(count, field.type))
        table = pa.table(columns, schema=self._schema)
        table = table if rows.kept.all() else table.filter(_bits(rows.kept))
        for name in table.column_names[2:]:
            self._filled[name] += len(table) - table[name].null_count
        self._written += len(table)
        if "time" in rows.values and table["time"].null_count < len(table):
            first, last = (np.datetime64(end.value, "us") for end in pc.min_max(table["time"]).values())
            self._time_spans.append((first, last))
        self._note_extent(rows)
        self._pending.append(table)
        if sum(map(len, self._pending)) >= _ROW_GROUP_ROWS // 2:
            self._flush()

    def _flush(self) -> None:
        """Start writing what is pending, once the last write has ended."""
        if self._writing:
            self._writing.result()
        if self._pending:
            table, self._pending = pa.concat_tables(self._pending).unify_dictionaries(), []
            self._writing = self._background.submit(self._writer.write_table, table, 2 * _ROW_GROUP_ROWS)

    def _note_extent(self, rows: Rows) -> None:
        places = [(rows[lon][rows.kept], rows[lat][rows.kept]) for lon, lat in POSITIONS if lon in rows.values]
        if "geometry" in rows.values:
            places.append(tuple(shapely.get_coordinates(rows["geometry"][rows.kept]).T))
        for lon, lat in places:
            if not np.isnan(lon).all():
                lons, lats = _span(lon), _span(lat)
                turned = lons + 360 if lons[1] < 0 else lons
                if lons[0] < 0 <= lons[1]:
                    turned = _span(np.where(lon < 0, lon + 360, lon))
                self._boxes.append(np.array([lons, turned, lats]))

    def _extent(self) -> Area | None:
        if not self._boxes:
            return None
        boxes = np.array(self._boxes)
        (west, turned_west, south), (east, turned_east, north) = boxes[..., 0].min(0), boxes[..., 1].max(0)
        if turned_east - turned_west < 180 < east - west:
            west, east = turned_west, turned_east - 360
        return float(west), float(south), float(east), float(north)

    def _bad_rows(self) -> int:
        return sum(count for reason, count in self.report.set_aside.items() if reason not in HARMLESS)

    def _check_bad_share(self) -> None:
        report, bad, stated = self.report, self._bad_rows(), self._source.options.max_bad_share
        limit = limits.MAX_BAD_SHARE if stated is None else stated
        judged = report.rows_read - sum(report.set_aside.get(reason, 0) for reason in ("filtered", "note"))
        if bad > limit * judged:
            reasons = ", ".join(f"{n:,} {reason}" for reason, n in report.set_aside.items() if reason not in HARMLESS)
            raise InputError(
                f"{self._source.label}: "
                f"{bad:,} of {judged:,} rows are bad ({reasons}), which is over the limit of "
                f"{100 * limit:g} %. The first is {self._first_bad}. Mend the file, or raise `max_bad_share`."
            )

    def close(self) -> None:
        self._background.shutdown()
        self._writer.close()
        self._set_aside_writer.close()

    def finish(self, scratch: Path) -> FileReport:
        self._flush()
        if self._writing:
            self._writing.result()
        self.close()
        self._check_bad_share()
        report = self.report
        if bad := self._bad_rows():
            is_slight = bad < _SLIGHT_SHARE * report.rows_read and self._source.input in _LONG_RECORDS
            message = f"{bad:,} bad rows were set aside. The first is {self._first_bad}."
            report.warnings.append(Note(message) if is_slight else message)
        if self._source.input == "incidents" and (lost := report.set_aside.get("no_position")):
            report.warnings.append(f"{self._source.label}: {lost:,} incidents have no position, and don't count.")
        report.filled_share = {name: count / self._written for name, count in self._filled.items()}
        report.extent = self._extent()
        if self._time_spans:
            spans = np.array(self._time_spans)
            report.first_time, report.last_time = (
                str(t.astype("datetime64[s]").item()) for t in (spans.min(), spans.max())
            )
            usual_span = np.sort(np.ptp(spans, axis=1))[len(spans) // 2]
            is_shuffled = usual_span > max(_PRUNING_SPAN, np.ptp(spans) / 2)
            if self._source.input == "ais" and self._written > 8 * _ROW_GROUP_ROWS and is_shuffled:
                self._sort_by_time(scratch)
        return report

    def _sort_by_time(self, scratch: Path) -> None:
        """A long file in the order of its ships would make a query for one day read all of it."""
        config = {
            "memory_limit": f"{max(self._source.memory_mb // 2, 200)}MB",
            "temp_directory": str(scratch),
        }
        unsorted = self._rows_path.replace(self._rows_path.with_name(self._rows_path.name + ".unsorted"))
        try:
            with engine.connect(**config) as connection, self._open_writer() as writer:
                reports = connection.read_parquet(glob.escape(str(unsorted)), hive_partitioning=False)
                for batch in reports.order("time, line").to_arrow_reader(_ROW_GROUP_ROWS):
                    writer.write_batch(batch.cast(self._schema))
        finally:
            unsorted.unlink()


def _span(values: np.ndarray) -> np.ndarray:
    return np.array([np.nanmin(values), np.nanmax(values)])


def _bits(mask: np.ndarray) -> pa.Array:
    """Many times quicker than Arrow's own conversion."""
    return pa.Array.from_buffers(pa.bool_(), len(mask), [None, pa.py_buffer(np.packbits(mask, bitorder="little"))])


def _column(rows: Rows, field: pa.Field) -> pa.Array:
    """Of all rows. Those that are set aside may hold anything."""
    values = rows[field.name]
    if isinstance(values, pa.Array):
        return coded(values).cast(field.type)
    if field.type == pa.binary():
        return pa.array(shapely.to_wkb(np.where(rows.kept, values, None)), pa.binary())
    if field.type == pa.float32():
        with np.errstate(over="ignore"):
            values = values.astype(np.float32)
    cells, is_given = pa.array(values), ~np.isnan(values)
    if not is_given.all():
        cells = pa.Array.from_buffers(cells.type, len(cells), [_bits(is_given).buffers()[1], cells.buffers()[1]])
    return cells.cast(field.type, safe=False)
