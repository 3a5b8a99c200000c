import csv
import errno
import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import geopandas
import openpyxl
import pyarrow.parquet as pq
import pyogrio
import pytest
import shapely

from searoom import InputError, SearoomError
from searoom.dashboards.exports import csv_files, workbook
from searoom.exporting import export
from support.altered_runs import FORMULA, MARKUP, SCRIPT, query

FEW = ["wind_farm_risk", "variants", "run_info"]


@pytest.fixture
def exported(awkward_run, tmp_path):
    return lambda name, **options: export(".", tmp_path / name, awkward_run.folder, **options)


def read_csv(file):
    with file.open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def test_a_geopackage_has_a_layer_for_each_mart_with_shapes(exported, example_marts):
    file = exported("risk.gpkg", variant="base")
    footers = {mart.stem: pq.read_metadata(mart) for mart in example_marts.glob("*.parquet")}
    shaped = {name for name, footer in footers.items() if footer.num_rows and "geometry" in footer.schema.names}
    layers = dict(pyogrio.list_layers(file))
    assert set(layers) == {"contents", *shaped}
    assert (layers["object_risk"], layers["wind_farm_risk"]) == ("Point", "Polygon")
    objects = geopandas.read_file(file, layer="object_risk")
    ((total,),) = query(example_marts, "object_risk", "sum(frequency_per_year)", "variant = 'base'")
    assert objects.crs.to_epsg() == 4326
    assert objects.geometry.x.tolist() == pytest.approx(objects.lon.tolist())
    assert objects.frequency_per_year.sum() == pytest.approx(total)
    assert {SCRIPT, FORMULA} <= set(objects.wind_farm_id)


def test_a_mart_with_shapes_is_geoparquet(example_marts):
    objects = geopandas.read_parquet(example_marts / "object_risk.parquet")
    assert objects.geometry.y.tolist() == pytest.approx(objects.lat.tolist())


def test_an_empty_mart_has_the_types_of_a_full_one(example_marts, small_run):
    def types(folder, name):
        return duckdb.read_parquet(str(folder / name)).types, pq.read_schema(folder / name).types

    small = small_run.output / "marts"
    empty = [file.name for file in small.iterdir() if not pq.read_metadata(file).num_rows]
    assert {"shoal_risk.parquet", "threat_map.parquet"} <= set(empty)
    assert [name for name in empty if types(small, name) != types(example_marts, name)] == []
    shoals = geopandas.read_parquet(small / "shoal_risk.parquet")
    assert shoals.crs == geopandas.read_parquet(example_marts / "shoal_risk.parquet").crs


def test_a_workbook_has_contents_units_numbers_and_no_formula(exported, awkward_run):
    book = openpyxl.load_workbook(exported("risk.xlsx", marts=FEW))
    assert book.sheetnames == ["Contents", "Columns", *sorted(FEW)]
    assert book["Contents"]["A3"].value.startswith("Made-up data.")
    assert ("wind_farm_risk", "frequency_per_year", "1/year") in [row[:3] for row in book["Columns"].values]
    header, *rows = book["wind_farm_risk"].rows
    column = {cell.value: at for at, cell in enumerate(header)}
    assert "[1/year]" in header[column["frequency_per_year"]].number_format
    assert {(row[1].value, row[1].data_type) for row in rows} == {(SCRIPT, "s"), (FORMULA, "s")}
    ((total,),) = query(awkward_run.marts, "wind_farm_risk", "sum(frequency_per_year)")
    assert sum(row[column["frequency_per_year"]].value for row in rows) == pytest.approx(total)
    assert MARKUP in [row[0] for row in book["variants"].values]


def test_a_mart_too_long_for_excel_is_left_out_and_named(exported, monkeypatch, caplog):
    monkeypatch.setattr(workbook, "MOST_ROWS", 10)
    book = openpyxl.load_workbook(exported("risk.xlsx", marts=FEW))
    notes = {row[0]: row[3] for row in book["Contents"].values}
    assert "wind_farm_risk" not in book.sheetnames
    assert "more than a sheet holds" in notes["wind_farm_risk"]
    assert "wind_farm_risk: Left out" in caplog.text


def test_csv_files_hold_every_mart_in_full_precision(exported, awkward_run):
    folder = exported("tables", variant=MARKUP)
    assert {file.stem for file in folder.iterdir()} == {"columns", *(file.stem for file in awkward_run.marts.iterdir())}
    farms = read_csv(folder / "wind_farm_risk.csv")
    expected = query(awkward_run.marts, "wind_farm_risk", "frequency_per_year", f"variant = $${MARKUP}$$")
    assert sorted((float(row["frequency_per_year"]),) for row in farms) == expected
    assert {row["wind_farm_id"] for row in farms} == {SCRIPT, f"'{FORMULA}"}
    assert shapely.from_wkt(farms[0]["geometry"]).area > 0
    assert {"mart": "links", "column": "length_m", "unit": "m"}.items() <= next(
        row for row in read_csv(folder / "columns.csv") if row["column"] == "length_m" and row["mart"] == "links"
    ).items()


def test_an_earlier_export_is_replaced_whole(exported):
    exported("tables", marts=["links"])
    assert {file.stem for file in exported("tables", marts=["variants"]).iterdir()} == {
        "variants",
        "contents",
        "columns",
    }
    exported("risk.gpkg", marts=["links"])
    assert set(dict(pyogrio.list_layers(exported("risk.gpkg", marts=["node_risk"])))) == {"contents", "node_risk"}
    exported("risk.xlsx", marts=["links"])
    assert openpyxl.load_workbook(exported("risk.xlsx", marts=["variants"])).sheetnames[2:] == ["variants"]


def test_a_failure_leaves_the_earlier_export_as_it_was(exported, monkeypatch, tmp_path):
    before = {file: file.read_bytes() for file in exported("tables", marts=FEW).iterdir()}

    def full_disk(rows, file):
        file.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(csv_files, "write_csv", full_disk)
    with pytest.raises(SearoomError, match="No space left"):
        exported("tables", marts=FEW)
    assert {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()} == before


@pytest.mark.parametrize("own", ["mine.xlsx", "mine.gpkg", "mine/links.csv"])
def test_the_users_own_files_are_not_replaced(exported, tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("my work")
    with pytest.raises(InputError, match="other than an export"):
        exported(own.partition("/")[0], marts=["links"])
    assert (tmp_path / own).read_text() == "my work"


@pytest.mark.parametrize("own", ["risk.xlsx", "tables/links.csv"])
def test_an_export_that_has_been_edited_is_not_replaced(exported, tmp_path, own):
    exported(own.partition("/")[0], marts=["links"])
    edited = (tmp_path / own).read_bytes() + b"mine"
    (tmp_path / own).write_bytes(edited)
    with pytest.raises(InputError, match="has been changed"):
        exported(own.partition("/")[0], marts=["links"])
    assert (tmp_path / own).read_bytes() == edited


def test_a_geopackage_may_lie_in_a_path_that_gdal_would_take_for_an_archive(exported, tmp_path):
    file = exported("final!/risk.gpkg", marts=["links"]).rename(tmp_path / "risk.gpkg")
    assert set(dict(pyogrio.list_layers(file))) == {"contents", "links"}


def test_an_export_fills_a_folder_that_is_a_mount(exported, tmp_path, monkeypatch):
    def rename(path, other, real=Path.rename):
        if path.is_relative_to(mount) != other.is_relative_to(mount):
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        return real(path, other)

    (mount := tmp_path / "tables").mkdir()
    monkeypatch.setattr(Path, "rename", rename)
    for mart in ("links", "variants"):
        exported("tables", marts=[mart])
    assert {path.stem for path in mount.iterdir()} == {"variants", "contents", "columns"}


def test_a_geopackage_to_which_a_layer_was_added_is_not_replaced(exported):
    with closing(sqlite3.connect(exported("risk.gpkg", marts=["links"]))) as package, package:
        package.execute("insert into gpkg_contents (table_name, data_type) values ('layer_styles', 'attributes')")
    with pytest.raises(InputError, match="other than an export"):
        exported("risk.gpkg", marts=["links"])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("risk.shp", {}, "End it in .gpkg"),
        ("risk.csv", {}, "a folder with no suffix"),
        ("risk.xlsx", {"marts": ["object_risks"]}, "Did you mean 'object_risk'"),
        ("risk.xlsx", {"variant": "barier"}, "Did you mean 'barrier'"),
        ("risk.gpkg", {"marts": ["variants"]}, "has no geometry"),
    ],
)
def test_a_wrong_argument_names_the_remedy(exported, tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        exported(name, **options)
    assert not any(tmp_path.iterdir())
