"""JSON: GeoJSON, a list of records, or a record a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from searoom.flows.errors import InputError
from searoom.flows.readers.table import Batch, Rejected, Table, cell_text
from searoom.flows.readers.text import Block, TextFile

Record = dict[str, Any]


def without_remarks(text: str) -> str:
    """The text after the comment lines that people put above a document."""
    return re.sub(r"^(\s*((//|#|```)[^\n]*\n|/\*.*?\*/)){1,50}+\s*", "", text, count=1, flags=re.S)


def open_json(text: TextFile) -> Table:
    if re.match(r"\s*\x1e?\{.*\}[ \t\r]*\n\s*\x1e?\{", text.head):
        return _open_lines(text)
    try:
        document = json.loads(without_remarks(text.whole()).rstrip("\x00\x1a` \r\n"), strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{text.member.label}: the JSON is cut short or damaged ({error}). Export or download it again."
        ) from error
    records = [_flat(record) for record in _records(document)]
    is_geojson = isinstance(document, dict) and "features" in document
    if not records:
        raise InputError(f"{text.member.label}: the JSON holds no features or records. It starts: {text.head[:120]}")
    header, lines = _header(records), np.arange(1, len(records) + 1)
    return Table(
        "GeoJSON" if is_geojson else "JSON",
        header,
        lambda wanted: iter([Batch(lines, _cells(records, header, wanted))]),
        crs=_stated_crs(document),
        row_word="feature" if "geometry" in header else "record",
    )


def _open_lines(text: TextFile) -> Table:
    def parse(block: Block) -> tuple[dict[int, Record], list[Rejected]]:
        records, rejected = {}, []
        for line, content in enumerate(block.lines(), block.first_line):
            try:
                if content.strip():
                    records[line] = _flat(json.loads(content.strip()))
            except (ValueError, RecursionError, AttributeError):
                rejected.append(Rejected(line, "bad_json", "the line is no JSON record"))
        return records, rejected

    def batches(wanted: list[int]) -> Iterator[Batch]:
        for records, rejected in map(parse, text.blocks(1 << 22)):
            yield Batch(np.array(list(records), np.int64), _cells(list(records.values()), header, wanted), rejected)

    header = _header(list(parse(next(text.blocks(1 << 22)))[0].values()))
    return Table("JSON lines", header, batches)


def _records(document: Any, depth: int = 0) -> list[Record]:
    """The longest list of records. Services wrap it in a status or in metadata."""
    if isinstance(document, dict):
        if isinstance(document.get("features"), list):
            return [feature for feature in document["features"] if isinstance(feature, dict)]
        if document.get("type") == "Feature":
            return [document]
        if "type" in document and document.keys() & {"coordinates", "geometries"}:
            return [{"type": "Feature", "geometry": document}]
        inner = list(document.values())
    elif isinstance(document, list):
        if all(isinstance(item, dict) for item in document):
            return document
        inner = document
    else:
        return []
    return max((_records(part, depth + 1) for part in inner if depth < 3), key=len, default=[])


def _flat(record: Record) -> Record:
    """A record with the fields of its inner records, such as a feature's properties, beside its own."""
    if record.get("type") == "Feature":
        properties = record.get("properties")
        properties = properties if isinstance(properties, dict) else {}
        has_id = any(name.lower() in ("id", "name", "label") for name in properties)
        own = {name: value for name, value in record.items() if name not in ("type", "properties", "bbox")}
        if has_id:
            own.pop("id", None)
        return own | properties | {"geometry": record.get("geometry")}
    inner = [value for name, value in record.items() if isinstance(value, dict) and name != "geometry"]
    return {name: value for part in [*inner, record] for name, value in part.items()}


def _header(records: list[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record))


def _cells(records: list[Record], header: list[str], wanted: list[int]) -> dict[int, pa.Array]:
    return {at: _column([record.get(header[at]) for record in records]) for at in wanted}


def _column(values: list[Any]) -> pa.Array:
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {dict}:
        shapes = shapely.from_geojson([json.dumps(_closed(value)) for value in values], on_invalid="ignore")
        return pa.array(shapely.to_wkb(shapes), pa.binary())
    if float in kinds and kinds <= {int, float}:
        return pa.array([None if value is None else float(value) for value in values], pa.float64())
    return pa.array([text and text.encode(errors="replace").decode() for text in map(cell_text, values)], pa.string())


def _closed(shape: Record | None) -> Record | None:
    """A polygon whose rings end where they start, which one that was typed may not."""
    try:
        if shape and shape["type"] in ("Polygon", "MultiPolygon"):
            polygons = [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
            for ring in (ring for polygon in polygons for ring in polygon if ring[0] != ring[-1]):
                ring.append(ring[0])
    except (KeyError, IndexError, TypeError, AttributeError):
        return None
    return shape


def _stated_crs(document: Any) -> str | None:
    crs = document.get("crs") if isinstance(document, dict) else None
    if isinstance(crs, dict):
        properties = crs.get("properties") or {}
        return str(properties.get("name") or properties.get("code") or crs)
    return crs and str(crs)
