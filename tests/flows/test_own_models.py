"""The analyst's own dbt models, in the study's folder `models`."""

import codecs
import shutil

import pandas as pd
import pyarrow.parquet as pq
import pyogrio
import pytest

import searoom
from searoom.flows.warehouse import own_models
from support.small_study import write_small_study

WORST = """select object_id, sum(frequency_per_year) as per_year, {{ twice('sum(frequency_per_year)') }} as doubled,
1 as "a""b", current_date as day, now() as at_time, [1] as listed, sum(1) as wide, 'x' as fid, 'nan'::double as odd,
any_value(geometry) as geometry from {{ ref('object_risk') }} group by all order by per_year desc limit 3;
"""
MODELS = {
    "worst.sql": WORST,
    "sums/farm_total.sql": "{{ config(materialized='view', schema='marts') }} select sum(per_year) as per_year "
    "from {{ ref('worst') }}",
    "macros/twice.sql": "{% macro twice(value) %} (2 * {{ value }}) {% endmacro %}",
    "tests/is_rare.sql": "select * from {{ ref('worst') }} where per_year > 100",
    "worst.yml": "models: [{name: worst, description: The worst three., "
    "columns: [{name: object_id, data_tests: [unique]}]}]",
}
WORST_THREE = "select sum(frequency_per_year) as per_year from object_risk group by object_id order by 1 desc limit 3"


def write_models(study, files):
    for name, text in files.items():
        (study / "models" / name).parent.mkdir(parents=True, exist_ok=True)
        (study / "models" / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return study


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    study = write_models(write_small_study(tmp_path_factory.mktemp("own"), run={"own_models": True}), MODELS)
    return study, searoom.run(study)


@pytest.fixture
def study(built, tmp_path):
    return shutil.copytree(built[0], tmp_path / "study")


@pytest.mark.slow
def test_they_are_built_into_their_own_schema_and_exported_like_marts(built, tmp_path):
    study, result = built
    expected = list(result.sql(WORST_THREE).per_year)

    searoom.export(study, tmp_path / "tables")
    searoom.export(study, tmp_path / "book.xlsx", marts=["worst"])
    searoom.export(study, tmp_path / "map.gpkg", marts=["own.worst"])

    assert list(result.sql("from own.worst order by per_year desc").per_year) == pytest.approx(expected)
    assert list(result.sql("from worst order by per_year desc").doubled) == pytest.approx([2 * x for x in expected])
    assert list(result.sql("from own.farm_total").per_year) == pytest.approx([sum(expected)])
    metadata = pq.read_metadata(result.output / "marts" / "worst.parquet")
    assert (metadata.num_rows, metadata.metadata[b"run_id"]) == (3, result.run_id.encode())
    assert b"geo" in metadata.metadata
    assert (tmp_path / "tables" / "farm_total.csv").exists()
    assert "The worst three." in (tmp_path / "tables" / "contents.csv").read_text(encoding="utf-8-sig")
    assert list(pd.read_excel(tmp_path / "book.xlsx", "worst", engine="calamine")['a"b']) == [1] * 3
    assert pyogrio.read_info(tmp_path / "map.gpkg", layer="worst")["features"] == 3


@pytest.mark.slow
def test_they_are_refreshed_when_they_change_and_go_when_no_longer_asked_for(study):
    assert not searoom.run(study).was_rebuilt
    write_models(study, {"worst.sql": WORST.replace("limit 3", "limit 2")})
    (study / "models" / "sums" / "farm_total.sql").unlink()

    changed = searoom.run(study)
    assert len(changed.sql("from own.worst")) == 2
    assert "farm_total" not in set(changed.sql("show tables").name)
    assert not (changed.output / "marts" / "farm_total.parquet").exists()
    assert not any("left out" in warning for warning in changed.warnings)

    (study / "study.toml").write_text((study / "study.toml").read_text().replace("own_models = true", ""))
    without = searoom.run(study)
    assert "worst" not in set(without.sql("show tables").name)
    assert not (without.output / "marts" / "worst.parquet").exists()
    assert any("own models were left out" in one and "own_models = true" in one for one in without.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "told"),
    [
        (
            {"sums/bad.sql": "select no_such from {{ ref('links') }}", "tests/no.sql": "select 1 as fault"},
            ["models/sums/bad.sql", "no_such", "models/tests/no.sql"],
        ),
        ({"typo.yml": "models: [{name: wurst, description: Misspelt.}]"}, ["models/typo.yml", "wurst"]),
    ],
)
def test_a_broken_one_exits_2_with_its_file_and_the_last_run_stays(built, study, typed, files, told):
    status, said = typed("run", write_models(study, files))

    assert status == 2
    assert [words for words in told if words not in said] == []
    assert "Traceback" not in said
    assert list(searoom.sql(study, "select run_id from run_info").run_id) == [built[1].run_id]


@pytest.mark.parametrize(
    ("files", "told"),
    [
        ({"Object_Risk.sql": "select 1"}, "a built-in model has the name"),
        ({"a/total.sql": "select 1", "b/total.sql": "select 2"}, "models/a/total.sql has the name"),
        ({"my model.sql": "select 1"}, "only letters, digits and _"),
        ({"total.sql": "select 1\n-- Øresund".encode("cp1252")}, "total.sql, line 2: this is not UTF-8"),
        ({"columns.sql": "select 1"}, "other than 'columns'"),
        ({"macros/m.sql": "{% macro generate_schema_name(a, b) %} marts {% endmacro %}"}, "remove the macro"),
        ({"notes.txt": "none yet"}, "holds no model"),
    ],
)
def test_a_fault_in_the_folder_is_named(tmp_path, files, told):
    with pytest.raises(searoom.InputError, match=told):
        own_models.read_files(write_models(tmp_path, files))


def test_check_knows_of_them(tmp_path):
    write_models(write_small_study(tmp_path), {"my model.sql": "select 1"})
    assert any("left out" in warning for warning in searoom.check_study(tmp_path).warnings)

    write_small_study(tmp_path, run={"own_models": True})
    assert any("my model.sql" in fault for fault in searoom.check_study(tmp_path).faults)


def test_a_model_that_reads_a_file_is_built_on_every_run():
    assert not own_models.may_read_other_files(MODELS)
    for files in ({"a.sql": "from read_csv('a')"}, {"a.sql": "select * FROM 'a.csv'"}, {"a.py": ""}):
        assert own_models.may_read_other_files(files)
    for text in ('from "costs.csv"', "from links, 'a.parquet'", "from st_read('a')", "select {{ env_var('PRICE') }}"):
        assert own_models.may_read_other_files({"a.sql": text})


def test_an_alias_cannot_take_the_file_of_a_mart_or_leave_the_folder():
    for name in ("Links", "../report"):
        with pytest.raises(searoom.InputError, match="The own table"):
            own_models.require_plain_names([("marts", "links"), ("own", name)])


@pytest.mark.parametrize("saved", [codecs.BOM_UTF8 + b"select\r\n1;\r\n", "select\r\n1\r\n".encode("utf-16")])
def test_a_model_as_windows_saves_it_is_the_same_model(tmp_path, saved):
    write_models(tmp_path, {"Total.SQL": saved, "._Total.sql": b"\xff"})

    assert own_models.read_files(tmp_path) == {"models/Total.sql": "select\n1\n"}
