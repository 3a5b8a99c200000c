"""No input is passed over in silence, read twice, or taken from an earlier run's output."""

import errno
import sqlite3
from contextlib import closing
from pathlib import Path

import geopandas
import pyarrow.parquet as pq
import pytest
import shapely

from searoom import InputError
from searoom.flows.lake.plan import plan_sources
from searoom.flows.lake.store import Lake
from searoom.flows.readers.discovery import find_files
from searoom.flows.run.output import Manifest, RunFolder
from searoom.flows.study.loader import load_study
from searoom.flows.study.own_seeds import seeds_of
from searoom.flows.warehouse import own_models
from support.small_study import write_small_study

PATTERNS = ["ais", "ais/*", "ais/*/*.csv", "ais/**/*.csv"]


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def found(pattern, folder):
    return [path.relative_to(folder).as_posix() for path in find_files(pattern, folder)]


def forbid(monkeypatch, folder):
    """As root may list any folder, the refusal is simulated."""

    def iterdir(path, real=Path.iterdir):
        if path == folder:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path)

    monkeypatch.setattr(Path, "iterdir", iterdir)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_linked_folder_is_read_and_each_file_once(tmp_path, pattern):
    touch(tmp_path, "ais/jan/1.csv", "disk/2.csv", "ais/$RECYCLE.BIN/old.csv", "ais/lost+found/3.csv")
    for link, target in {"feb": "../disk", "current": "jan", "jan/0-latest.csv": "1.csv"}.items():
        (tmp_path / "ais" / link).symlink_to(target)

    assert found(pattern, tmp_path) == ["ais/feb/2.csv", "ais/jan/1.csv"]


def test_a_link_back_to_the_study_is_not_followed(tmp_path):
    touch(tmp_path, "ais/1.csv", "objects.csv")
    (tmp_path / "ais" / "up").symlink_to("..")

    assert found("ais", tmp_path) == ["ais/1.csv"]


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("link", ["feb", "jan/2.csv"])
def test_a_link_to_a_disk_that_is_gone_is_refused(tmp_path, pattern, link):
    touch(tmp_path, "ais/jan/1.csv")
    (tmp_path / "ais" / link).symlink_to(tmp_path / "disk")

    with pytest.raises(InputError, match=f"{link} is a link to .*disk, which is not there"):
        find_files(pattern, tmp_path)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_folder_that_cannot_be_listed_is_refused(tmp_path, monkeypatch, pattern):
    touch(tmp_path, "ais/jan/1.csv", "ais/feb/2.csv")
    forbid(monkeypatch, tmp_path / "ais" / "feb")

    with pytest.raises(InputError, match="feb cannot be opened: Permission denied"):
        find_files(pattern, tmp_path)


@pytest.mark.parametrize(("name", "read"), [("seeds", seeds_of), ("models/tests", own_models.read_files)])
def test_the_studys_own_seeds_and_models_are_not_left_out_for_want_of_rights(tmp_path, monkeypatch, name, read):
    touch(tmp_path, f"{name}/notes.txt", "models/a.sql")
    forbid(monkeypatch, tmp_path / name)

    with pytest.raises(InputError, match=f"{name} cannot be opened"):
        read(tmp_path)


def test_a_search_leaves_out_a_runs_own_files_unless_it_starts_among_them(tmp_path):
    touch(tmp_path, "links.csv", "out/links.csv", "out/redrawn/base/links.csv", "out/lake/ais/1.parquet", "out/my.csv")
    RunFolder(tmp_path / "out").write_manifest(Manifest(files={"links.csv": []}))

    assert found(".", tmp_path) == ["links.csv", "out/my.csv"]
    assert found("**/links.csv", tmp_path) == ["links.csv"]
    assert found("out/l*.csv", tmp_path) == ["out/links.csv"]
    assert found("out/redrawn/*/links.csv", tmp_path) == ["out/redrawn/base/links.csv"]


def test_a_name_that_is_not_utf8_is_refused(tmp_path):
    touch(tmp_path, "ais/l\udce6s.csv")

    with pytest.raises(InputError, match=r"ais/l\?s\.csv has a name that is not in UTF-8"):
        find_files("ais", tmp_path)


def study_with_turbines(folder, name):
    points = [shapely.Point(3.7 + 0.01 * at, 52) for at in range(3)]
    columns = {"object_id": list("ABC"), "diameter_m": 8}
    (folder / "plain").mkdir()
    geopandas.GeoDataFrame(columns, geometry=points, crs=4326).to_file(folder / "plain" / Path(name).name)
    (folder / "plain").rename((folder / name).parent)
    toml = write_small_study(folder) / "study.toml"
    toml.write_text(toml.read_text().replace("objects.csv", name))
    return folder


def objects_read(study):
    """The file's id, by which a run tells a change, and the objects in it."""
    plan, lake = plan_sources(load_study(study)), Lake(study / "lake")
    (source,) = (source for source in plan.sources.values() if source.input == "objects")
    lake.prepare(())
    lake.read(source, plan.stamps[source.file_id])
    return source.file_id, pq.read_table(lake.rows_path(source))["object_id"].to_pylist()


@pytest.mark.parametrize("name", ["gis/farm.gpkg", "final!/farm.gpkg"])
def test_an_edit_that_qgis_has_saved_in_an_open_geopackage_is_a_change(tmp_path, monkeypatch, name):
    monkeypatch.setattr("searoom.flows.lake.plan.SETTLE_S", 0)
    study = study_with_turbines(tmp_path, name)
    with closing(sqlite3.connect(study / name)) as qgis:
        qgis.execute("pragma journal_mode = wal")
        before, _ = objects_read(study)
        with qgis:
            qgis.execute("delete from farm where object_id = 'B'")

        after, objects = objects_read(study)

    assert (after != before, objects) == (True, ["A", "C"])


def test_a_shapefile_may_lie_in_a_path_that_gdal_would_take_for_an_archive(tmp_path, monkeypatch):
    monkeypatch.setattr("searoom.flows.lake.plan.SETTLE_S", 0)

    assert objects_read(study_with_turbines(tmp_path, "final!/farm.shp"))[1] == ["A", "B", "C"]
