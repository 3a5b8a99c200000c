"""An input is its record. These tests declare one that Searoom lacks, and edit nothing else."""

import duckdb
import jinja2
import pytest
import yaml

from searoom.flows import stages
from searoom.flows.inputs import INPUTS
from searoom.flows.inputs.record import POSITION, Input, number, text
from searoom.flows.needs import mart_contents
from searoom.flows.readers.recognition import inputs_in
from searoom.flows.readers.rules import registry
from searoom.flows.run.output import output_of
from searoom.flows.seeds import read_seed
from searoom.flows.study.check import check_study
from support.small_study import tables
from support.studies import write_study, write_table
from tools import dbt_files, pages

BUOYS = Input(
    "buoys",
    domain="structures",
    grain="buoy",
    columns={
        "buoy_id": text("The buoy."),
        "link_id": text("The link that it marks."),
        **POSITION,
        "light_range_nm": number("How far its light is seen [nm]."),
    },
    required=("buoy_id", "lon", "lat"),
    key=("buoy_id",),
    id_column="buoy_id",
    link_columns=("link_id",),
    refines=("link_risk",),
    file_words=("buoy",),
    telling_columns=("buoy_id",),
)
BUOY = {"buoy_id": "N1", "link_id": "main", "Longitude": 3.5, "Latitude": 52.5, "light_range_nm": 4.5}


@pytest.fixture(autouse=True)
def declared(monkeypatch):
    monkeypatch.setitem(INPUTS, "buoys", BUOYS)


def study_with(folder, *files):
    names = [write_table(folder / f"buoys_{at}.csv", rows) for at, rows in enumerate(files)]
    return write_study(folder, tables(), inputs={"buoys": names})


def test_a_new_input_is_read_and_staged(tmp_path):
    job = stages.plan_run(study_with(tmp_path, [BUOY]), output_of(tmp_path))
    for source in stages.files_to_read(job):
        job.lake.read(source, job.plan.stamps[source.file_id])
    stages.describe_study(job)

    def source(name, table):
        return f"'{job.lake.table_path(table) if name == 'study' else job.lake.folder / table / '*.parquet'}'"

    model = jinja2.Template(dbt_files.all_files()["staging/structures/stg_buoys.sql"]).render(source=source)
    staged = duckdb.connect().sql(f"select * exclude (file_id) from ({model})").fetchall()
    assert staged == [("base", 0, 2, "N1", "main", 3.5, 52.5, 4.5)]


def test_a_new_input_is_described_and_its_key_is_tested():
    files = dbt_files.all_files()
    (lake,) = yaml.safe_load(files["staging/_lake.yml"])["sources"]
    (table,) = (table for table in lake["tables"] if table["name"] == "buoys")

    assert table["columns"][-1] == {"name": "light_range_nm", "description": "How far its light is seen [nm]."}
    assert yaml.safe_load(files["staging/_inputs.yml"])["models"][-1] == {
        "name": "stg_buoys",
        "description": "One row per variant and buoy.",
        "config": {"tags": ["needs_buoys"]},
        "data_tests": [{"sound": {"arguments": {"key": ["variant", "buoy_id"]}}}],
    }
    assert "| `buoy_id` | yes | The buoy. |" in pages.inputs_page("")


def test_a_new_input_is_recognised_and_counts_as_used(tmp_path):
    inspection = check_study(study_with(tmp_path, [BUOY]))

    assert (inspection.faults, inspection.warnings) == ([], [])
    assert inputs_in(tmp_path / "buoys_0.csv", "buoys_0.csv") == ["buoys"]


@pytest.mark.parametrize(
    ("files", "told"),
    [
        ([[BUOY, BUOY]], "line 2 has the same buoy_id"),
        ([[BUOY], [BUOY]], "buoy_id 'N1' is in buoys_0.csv too"),
        ([[BUOY | {"link_id": "mian"}]], "the link 'mian' does not exist"),
        ([[BUOY | {"buoy_id": None}]], "buoy_id is needed"),
        ([[BUOY | {"Latitude": 200}]], "a latitude is from -90 to 90"),
        ([[BUOY | {"light_range_nm": "far"}]], "column 'light_range_nm' holds 'far'"),
    ],
)
def test_a_new_input_is_checked(tmp_path, files, told):
    (fault,) = check_study(study_with(tmp_path, *files)).faults

    assert told in fault


def test_a_special_rule_is_one_function(tmp_path, monkeypatch):
    monkeypatch.setitem(registry._RULES, ("buoys", "check"), [])

    @registry.rule("buoys")
    def check_light(rows, source):
        rows.reject(rows["light_range_nm"] > 4, "impossible_value", "no buoy is that bright", "light_range_nm")

    (fault,) = check_study(study_with(tmp_path, [BUOY])).faults
    assert "no buoy is that bright" in fault


def test_a_record_that_names_a_column_which_it_lacks_is_refused():
    with pytest.raises(ValueError, match="names bouy_id"):
        Input("buoys", "structures", "buoy", BUOYS.columns, key=("bouy_id",))


def test_what_refers_to_an_input_finds_it():
    marts = {content.mart for content in mart_contents([])}

    assert {name for name, _ in registry._RULES} <= INPUTS.keys()
    assert {name for row in read_seed("readers/columns") for name in row["inputs"].split()} <= INPUTS.keys()
    assert {name for record in INPUTS.values() for name in record.refines} <= marts | INPUTS.keys()
