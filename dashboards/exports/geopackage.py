"""A GeoPackage with a layer for each mart that has a shape."""

import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pyarrow as pa
import pyogrio
import pyogrio.errors
import shapely

from searoom.dashboards.exports.catalogue import CONTENTS, CONTENTS_COLUMNS, GEOMETRY, Catalogue, Mart

_TYPES = {0: "Point", 1: "LineString", 3: "Polygon", 4: "MultiPoint", 5: "MultiLineString", 6: "MultiPolygon"}
# QGIS 3 and GDAL before 3.11 warn about anything newer.
_VERSION = {"VERSION": "1.3"}


def write(catalogue: Catalogue, file: Path) -> list[str]:
    if "!" not in str(file):
        return _write(catalogue, file)
    # GDAL takes `!` for a way into an archive.
    with tempfile.TemporaryDirectory(prefix="searoom-") as scratch:
        notes = _write(catalogue, plain := Path(scratch) / "export.gpkg")
        shutil.copyfile(plain, file)
    return notes


def _write(catalogue: Catalogue, file: Path) -> list[str]:
    mappable = [mart for mart in catalogue.marts if mart.is_mappable]
    try:
        pyogrio.write_arrow(catalogue.contents(mappable), file, layer=CONTENTS, driver="GPKG", dataset_options=_VERSION)
        for mart in mappable:
            if mart.row_count:
                _write_layer(mart, file, f"Made-up data. {mart.description}" if catalogue.made_up else mart.description)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from error
    return [] if any(mart.row_count for mart in mappable) else ["No mart has a row with a shape, so there is no layer."]


def _write_layer(mart: Mart, file: Path, description: str) -> None:
    table = mart.rows.to_arrow_table()
    fields = [
        field.with_metadata({"GDAL:OGR:comment": column.description})
        for field, column in zip(table.schema, mart.columns, strict=True)
    ]
    kinds = set(shapely.get_type_id(shapely.from_wkb(table[GEOMETRY].drop_null().unique())))
    row_id = "searoom_fid" if "fid" in map(str.lower, table.column_names) else "fid"
    pyogrio.write_arrow(
        table.cast(pa.schema(fields)),
        file,
        layer=mart.name,
        driver="GPKG",
        geometry_name=GEOMETRY,
        geometry_type=_TYPES.get(kinds.pop(), "Unknown") if len(kinds) == 1 else "Unknown",
        crs="EPSG:4326",
        layer_options={"DESCRIPTION": description, "GEOMETRY_NAME": GEOMETRY, "FID": row_id},
    )


def is_export(file: Path) -> bool:
    """Whether it is an earlier export to which nobody has added a layer or a style."""
    try:
        with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as package:
            ours = {row[0] for row in package.execute(f"select {', '.join(CONTENTS_COLUMNS)} from {CONTENTS}")}
            layers = {row[0] for row in package.execute("select table_name from gpkg_contents")}
    except sqlite3.Error:
        return False
    return layers <= {CONTENTS, *ours}
