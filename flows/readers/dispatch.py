"""Read one file into the lake."""

import tempfile
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from searoom.flows.readers import metocean
from searoom.flows.readers.containers import Member, members
from searoom.flows.readers.conversion import Converter, Filter
from searoom.flows.readers.doubts import Doubtful
from searoom.flows.readers.formats import open_table
from searoom.flows.readers.lookalikes import lookalike
from searoom.flows.readers.meaning import interpreted
from searoom.flows.readers.rows import Rows
from searoom.flows.readers.rules import apply_rules
from searoom.flows.readers.sink import Sink
from searoom.flows.readers.source import FileReport, Note, ParsedFile, Source
from searoom.flows.readers.specs import spec_of
from searoom.flows.readers.table import Rejected
from searoom.flows.study.options import InputOptions

_METOCEAN_INPUTS = ("hindcast", "currents", "water_levels", "bathymetry")


def read_source(source: Source, rows_path: Path, set_aside_path: Path) -> FileReport:
    """Write the kept rows and the rows set aside as Parquet. Raises InputError for a fault in the file."""
    sink = Sink(source, rows_path, set_aside_path)
    try:
        with tempfile.TemporaryDirectory(prefix="searoom-") as scratch:
            _read_members(source, sink, Path(scratch))
            _describe_fill(sink.report, source)
            report = sink.finish(Path(scratch))
            _point_out_unused(report, source)
            report.doubts = [message.parts for message in report.warnings if isinstance(message, Doubtful)]
            report.warnings = [message for message in report.warnings if not isinstance(message, Doubtful)]
            report.notes = [message for message in report.warnings if isinstance(message, Note)]
            return report
    except BaseException:
        sink.close()
        rows_path.unlink(missing_ok=True)
        set_aside_path.unlink(missing_ok=True)
        raise


def _read_members(source: Source, sink: Sink, scratch: Path) -> None:
    report, row_filter = sink.report, Filter(source)
    with closing(members(source.path, source.label, scratch)) as plain_files:
        for member in plain_files:
            part = replace(source, label=member.label)
            for rows, options in _read_member(member, part, row_filter, report):
                if source.is_called_off and source.is_called_off():
                    raise CancelledError
                if source.row_limit and report.rows_read >= source.row_limit:
                    report.is_partial = True
                    return
                apply_rules(rows, replace(part, options=options))
                sink.add(rows)
    row_filter.check(report.warnings)


def _read_member(
    member: Member, source: Source, row_filter: Filter, report: FileReport
) -> Iterator[tuple[Rows, InputOptions]]:
    """Batches of rows, each with the study's options and those that the file itself implies."""
    if source.input in _METOCEAN_INPUTS and metocean.recognises(member.start):
        parsed = metocean.parse(source, member.path, member.beside)
        report.warnings += parsed.warnings
        _describe(report, parsed.format, parsed.columns, parsed.ignored)
        yield _rows_of(parsed, source, report.warnings), source.options
        return
    table, source = interpreted(open_table(member, source, report.warnings), member, source, report.warnings)
    converter = Converter(table, source, row_filter, report.warnings)
    name = ", ".join(filter(None, [converter.mapping.provider.name, table.format]))
    _describe(report, name, {}, converter.ignored())
    for rows in converter:
        _describe(report, name, converter.origins(), [])
        yield rows, source.options


def _describe(report: FileReport, format_name: str, columns: dict[str, str], ignored: list[str]) -> None:
    report.format = "; ".join(dict.fromkeys(filter(None, [*report.format.split("; "), format_name])))
    report.columns |= columns
    report.ignored = list(dict.fromkeys([*report.ignored, *ignored]))


def _point_out_unused(report: FileReport, source: Source) -> None:
    """Name an ignored column that looks like one for which the file gave no value."""
    for ours in (name for name, share in report.filled_share.items() if not share):
        name = None if ours in source.options.columns else lookalike(ours, report.ignored)
        if name and not any(f"column '{name}' is not used" in message for message in report.warnings):
            report.warnings.append(
                f"{source.label}: column '{name}' is not used, and nothing gives {ours}. "
                f'If it holds that, set columns = {{ {ours} = "{name}" }}, and else {{ {ours} = "" }}.'
            )


def _describe_fill(report: FileReport, source: Source) -> None:
    for name, value in source.options.fill.items():
        report.columns[name] = f"{report.columns[name]}, else {value}" if name in report.columns else f"fill: {value}"


def _holds(frame: pd.DataFrame, name: str) -> bool:
    return name in frame and bool(frame[name].notna().any())


def _rows_of(parsed: ParsedFile, source: Source, warnings: list[str]) -> Rows:
    frame, spec = parsed.rows, spec_of(source.input)
    rows = Rows(spec, source.label, frame["line"].to_numpy(np.int64), warnings, skipped=dict(parsed.skipped))
    if len(frame) and not all(name in source.options.fill or _holds(frame, name) for name in ("lon", "lat")):
        rows.refuse("the file gives no position. Give the station's, as in fill = { lon = 12.82, lat = 55.38 }.")
    for name in spec.columns.keys() & set(frame.columns):
        if spec.columns[name].kind == "text":
            rows[name] = pa.array(frame[name].astype(object), pa.string(), from_pandas=True)
        else:
            rows[name] = frame[name].to_numpy("datetime64[us]" if name == "time" else float)
    if parsed.set_aside is not None:
        left_out = parsed.set_aside[["line", "reason", "detail"]].fillna({"detail": ""})
        rows.add_rejected([Rejected(*row) for row in left_out.itertuples(index=False)])
    return rows
