import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import duckdb
import pytest

from searoom.flows.run.progress import LoggedProgress
from searoom.flows.warehouse.dbt_runner import run_dbt
from support.small_study import write_small_study
from support.studies import staged_project

MEMORY = {"SEAROOM_MEMORY": "3.0GB"}


@pytest.mark.slow
def test_dbt_build_by_hand_passes_its_data_tests_and_unit_tests(tmp_path):
    project = staged_project(write_small_study(tmp_path))
    dbt = shutil.which("dbt", path=Path(sys.executable).parent)

    run_dbt(project, [["parse", "--no-write-json"]], LoggedProgress(), environment=MEMORY)  # From the cache.

    # The next test runs the suite's data tests, on a study that fills the tables.
    command = [dbt, "build", "--exclude", "tag:suite,resource_type:test", "--log-level-file", "none", "--no-write-json"]
    environment = {**os.environ, **MEMORY, "NO_COLOR": "1"}
    run = subprocess.run(command, cwd=project, capture_output=True, text=True, env=environment)

    assert run.returncode == 0, run.stdout[-4000:]
    assert re.search(r"[1-9]\d* unit tests", run.stdout)
    assert "WARN=0" in run.stdout
    with duckdb.connect(project / "warehouse.duckdb") as warehouse:
        undescribed = "select table_name from duckdb_tables() where coalesce(comment, '') = ''"
        assert warehouse.sql(undescribed).fetchall() == []
        assert warehouse.sql("select count(*) from marts.object_risk").fetchall() == [(14,)]


def test_the_example_passes_the_data_tests_that_a_run_leaves_out(example_run, tmp_path):
    project = shutil.copytree(example_run.output / "dbt", tmp_path / "dbt") / "project"
    shutil.copy(example_run.warehouse, project)
    (tmp_path / "lake").symlink_to(example_run.output / "lake")
    progress = Mock()

    run_dbt(project, [["build", "--select", "tag:suite,resource_type:test"]], progress, environment=MEMORY)

    assert any("int_traffic__flows" in call.args[0] for call in progress.step.call_args_list)


def test_the_warehouse_opens_in_a_plain_client_with_its_descriptions(example_run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with duckdb.connect(shutil.copy(example_run.warehouse, "moved.duckdb"), read_only=True) as warehouse:
        assert warehouse.sql("from duckdb_views() where not internal").fetchall() == []
        columns = "from duckdb_columns() where schema_name = 'marts' and coalesce(comment, '') = ''"
        assert warehouse.sql(columns).fetchall() == []
        ((tags,),) = warehouse.sql("select tags from duckdb_databases() where database_name = 'moved'").fetchall()
        assert tags["storage_version"] == "v1.4.0+"


def test_no_ship_hour_is_lost_or_counted_twice(example_run):
    hours = example_run.sql(
        """
        select
            (select sum(duration_s) / 3600 from intermediate.int_ais__pieces where is_under_way and is_in_area)
            * (select per_year_factor from intermediate.int_ais__observation) as tracks,
            (select sum(ship_hours_per_year) from traffic_density where variant = 'base') as density,
            (
                select sum(flows.ships_per_year * links.length_m / 1852 / speed_kn)
                from link_traffic as flows inner join links using (variant, link_id) where variant = 'base'
            ) + (select sum(off_route_hours_per_year) from traffic_density where variant = 'base') as modelled
        """
    ).iloc[0]

    assert hours.density == pytest.approx(hours.tracks, rel=1e-9)
    assert hours.modelled == pytest.approx(hours.tracks, rel=0.015)


def test_every_row_is_accounted_for(example_run):
    files = example_run.sql("from input_quality")
    ((jumps,),) = example_run.sql("select count(*) from set_aside where reason = 'jump'").to_numpy()

    assert (files.rows_read == files.rows_kept + files.rows_set_aside).all()
    assert jumps == files.reasons.str.extract(r'"jump":(\d+)')[0].dropna().astype(int).sum() > 0


def test_a_moved_lane_does_not_meet_the_ships_that_rounded_its_old_bend(example_run):
    query = "select variant, frequency_per_year from risk_summary where scope = 'study' and hazard = 'head_on'"
    head_on = example_run.sql(query).set_index("variant").frequency_per_year

    assert head_on["lane moved away"] == pytest.approx(head_on["base"], rel=0.06)
