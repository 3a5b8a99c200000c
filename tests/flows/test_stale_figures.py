"""Whatever has befallen an output or its study, a command gives the study's figures or says that it does not."""

import shutil
import subprocess
import sys

import pyarrow.parquet as pq
import pytest

import searoom
from searoom.flows import stages
from searoom.flows.run.output import output_of
from support.small_study import tables, write_small_study
from support.studies import write_table

# A client that has the warehouse open for writing, and on a line of input changes it and dies.
CLIENT = """
import duckdb, os, sys
warehouse = duckdb.connect(sys.argv[1])
print(flush=True), input()
warehouse.execute("update marts.risk_summary set frequency_per_year = 0")
os._exit(0)
"""


@pytest.fixture
def study(small_run, tmp_path):
    return shutil.copytree(small_run.output.parent, tmp_path / "study")


def planned(study):
    return stages.plan_run(study, output_of(study))


def test_a_clients_changes_to_the_warehouse_do_not_pass_for_the_runs(study, small_run):
    command = [sys.executable, "-c", CLIENT, output_of(study).warehouse]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as client:
        client.stdout.readline()
        assert planned(study).changed, "The last run could not be opened to tell its figures."
        client.communicate("\n")

    assert searoom.run(study).summary == small_run.summary


def test_an_altered_lake_is_read_again_and_the_history_outlives_it(study, small_run):
    output = output_of(study)
    (traffic,) = output.lake.glob(f"traffic/{'?' * 20}.parquet")
    (links,) = output.lake.glob(f"links/{'?' * 20}.parquet")
    before = [pq.read_table(path) for path in (traffic, links)]
    pq.write_table(before[0].slice(0, 1), traffic)
    links.write_bytes(b"")
    assert not output.is_whole()
    (output.lake / "study" / "history.parquet").unlink()
    write_table(study / "objects.csv", tables()["objects"][-3:])

    result = searoom.run(study)

    assert [pq.read_table(path) for path in (traffic, links)] == before
    assert set(result.sql("select run_id from risk_history").run_id) == {small_run.run_id, result.run_id}
    assert any("has jumped" in warning for warning in result.warnings)
    assert output.is_whole()


@pytest.mark.parametrize("folder", ["traffic", "reports"])
def test_what_a_power_cut_has_emptied_of_a_build_is_read_again(tmp_path, monkeypatch, folder):
    monkeypatch.setattr("searoom.flows.lake.plan.SETTLE_S", 0)
    job = planned(write_small_study(tmp_path))
    (source,) = (source for source in stages.files_to_read(job) if source.input == "traffic")
    job.lake.read(source, job.plan.stamps[source.file_id])
    assert source not in stages.files_to_read(job)

    next((job.lake.folder / folder).glob(f"{source.file_id}.*")).write_bytes(b"")

    assert source in stages.files_to_read(job)


def test_an_export_says_that_the_study_has_changed_since_its_run(study, caplog):
    def said():
        caplog.clear()
        searoom.export(study, study / "tables", marts=["links"])
        return caplog.text

    with (study / "study.toml").open("a") as file:
        file.write("# A remark changes nothing.\n")
    assert said() == ""
    write_table(study / "objects.csv", tables()["objects"][1:])
    assert "The study has changed since the run" in said()
    (study / "objects.csv").unlink()
    assert "could not be compared with the study" in said()
