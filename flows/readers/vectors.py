"""Shapefile, GeoPackage, KML and their kin, through GDAL."""

import re
import shutil
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from searoom.flows.errors import InputError, suggest
from searoom.flows.readers.containers import Member
from searoom.flows.readers.discovery import companions
from searoom.flows.readers.source import NotInThreadError, Source
from searoom.flows.readers.table import Table, plain, table_of_arrays
from searoom.flows.readers.words import key

_SUFFIXES = {"Shapefile": ".shp", "GeoPackage": ".gpkg", "FlatGeobuf": ".fgb", "Esri JSON": ".json"}


def open_vector(member: Member, source: Source, format_name: str, path: Path | None = None) -> Table:
    """The features of a file, or of `path` if that stands in for it."""
    # Python's filters of warnings are shared by all threads, and pyogrio catches GDAL's only where it was imported.
    if source.is_called_off:
        raise NotInThreadError
    import pyogrio
    import pyogrio.errors

    path = path or _path_for_gdal(member, format_name)
    options: dict[str, Any] = {}
    if format_name == "Shapefile":
        options["encoding"] = source.options.encoding or _shapefile_encoding(path)
    try:
        with warnings.catch_warnings():
            # GDAL's remarks on rings and types would land on the terminal, and our own checks follow.
            warnings.simplefilter("ignore")
            layers = _layers(path, source, format_name)
            parts = [pyogrio.read_arrow(path, layer=layer, **options) for layer in layers]
            tables = [_features(meta, table) for meta, table in parts]
    except (
        pyogrio.errors.DataSourceError,
        pyogrio.errors.DataLayerError,
        pa.ArrowException,
        OSError,
    ) as error:
        cause = str(error).replace(str(path), member.name)[:200]
        raise InputError(
            f"{member.label}: this {format_name} file can't be read ({cause}). Export it again."
        ) from error
    except UnicodeError as error:
        raise InputError(f"{member.label}: its text is in an unknown encoding. Set `encoding`.") from error
    features = pa.concat_tables(tables, promote_options="permissive")
    columns = {name: plain(features[name].combine_chunks()) for name in features.column_names}
    table = table_of_arrays(format_name, columns, np.arange(1, len(features) + 1))
    table.crs, table.row_word = parts[0][0]["crs"], "feature"
    if table.crs and "Undefined" in table.crs[:40]:
        table.crs = None
    if "geometry" in columns:
        table.usual_crs = None
    return table


def _features(meta: dict[str, Any], table: pa.Table) -> pa.Table:
    table.validate(full=True)
    shapes = meta["geometry_name"] or "wkb_geometry"
    # KML has a dozen fields of its own, mostly empty, which must not pass for the user's.
    names = [
        name for name in table.column_names if name == shapes or table[name].null_count < len(table) or not len(table)
    ]
    return pa.table({"geometry" if name == shapes else name: plain(table[name].combine_chunks()) for name in names})


def _path_for_gdal(member: Member, format_name: str) -> Path:
    path = member.path
    if format_name == "Shapefile":
        for part in (".shx", ".dbf"):
            if not any(path.with_suffix(suffix).exists() for suffix in (part, part.upper())):
                raise InputError(f"{member.label}: its {part} file is missing. Keep a shapefile's parts together.")
    beside, log = companions(path), path.with_name(f"{path.name}-wal")
    # GDAL goes by the ending, takes `!` for a way into an archive, and would write to a GeoPackage's log.
    if path.suffix.lower() == _SUFFIXES[format_name] and "!" not in str(path) and log not in beside:
        return path.absolute()
    copy = member.copy_to(Path(tempfile.mkdtemp(dir=member.scratch)) / f"shapes{_SUFFIXES[format_name]}")
    for other in beside:
        shutil.copyfile(other, f"{copy}-wal" if other == log else copy.with_suffix(other.suffix.lower()))
    return copy


def _shapefile_encoding(path: Path) -> str | None:
    """GeoServer states the encoding in a .cst file, which GDAL does not read."""
    stated = path.with_suffix(".cst")
    name = stated.read_text("ascii", "ignore").strip() if stated.exists() else ""
    return name if re.fullmatch(r"ISO-8859-\d+|UTF-8|windows-\d+", name, re.I) else None


def _layers(path: Path, source: Source, format_name: str) -> list[Any]:
    import pyogrio

    listed = pyogrio.list_layers(path)
    names, wanted = [str(name) for name, _ in listed], source.options.layer
    named = [name for name in names if key(name) == key(wanted or source.input)]
    if wanted and not named:
        raise InputError(f"{source.label}: there is no layer '{wanted}'. {suggest(wanted, names)}")
    if not names:
        raise InputError(f"{source.label}: the file holds no shapes. Export it again.")
    # The layers of a KML file are only its folders.
    if format_name == "KML" and not wanted:
        return list(range(len(names)))
    fitting = named or [str(name) for name, kind in listed if kind] or names
    if len(fitting) > 1:
        raise InputError(f"{source.label}: it has the layers {', '.join(fitting)}. Choose one with `layer`.")
    return fitting
