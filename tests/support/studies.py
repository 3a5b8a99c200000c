"""Write a small study, and build some or all of it."""

import os
import time
from unittest.mock import Mock

import duckdb
import pandas as pd
import tomli_w

from searoom.flows import stages
from searoom.flows.needs import features_of, tags_by_model, unmet_needs
from searoom.flows.pipeline import Runner
from searoom.flows.run.output import output_of
from searoom.flows.run.progress import LoggedProgress
from searoom.flows.study.loader import load_study
from searoom.flows.warehouse.build import Scope, build_project
from searoom.flows.warehouse.project import stage_project
from searoom.flows.warehouse.reading import attach


def write_table(path, rows):
    """Rows (dicts, or a DataFrame) as CSV, dated back so that a run need not wait for the file to settle."""
    path.parent.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(rows).to_csv(path, index=False)
    os.utime(path, (time.time() - 60,) * 2)
    return path.name


def write_study(folder, tables, **keys):
    """A study with a CSV file for each of `tables`. `keys` are the rest of the study file."""
    folder.mkdir(parents=True, exist_ok=True)
    inputs = {name: write_table(folder / f"{name}.csv", rows) for name, rows in tables.items()}
    study = {"name": "Test", "made_up": True, **keys, "inputs": inputs | keys.get("inputs", {})}
    (folder / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return folder


def staged_project(study, out=None):
    """Read the study into a lake, and return the dbt project beside it."""
    job = stages.plan_run(study, output_of(study, out))
    Runner(LoggedProgress()).read(job, stages.files_to_read(job))
    stages.describe_study(job)
    return stage_project(job.output.build.dbt, job.seeds)


def build_models(study, *models, out=None, leaves_out_empty=True):
    """Build and test only these models and what they need, which is quicker than a run. Returns a connection."""
    unmet = unmet_needs(features_of(*load_study(study).variants)) if leaves_out_empty else []
    scope = Scope(unmet, selected=[f"+{model}" for model in models], tests_every_layer=leaves_out_empty)
    progress = Mock()
    warehouse = build_project(staged_project(study, out), scope, progress, memory_gb=3.0)
    built = {call.args[0].removeprefix("Building ") for call in progress.step.call_args_list}
    empty = {model.name for model, tags in tags_by_model().items() if set(tags) & set(unmet)}
    with duckdb.connect(warehouse) as connection:
        tables = "select schema_name, table_name from duckdb_tables() where schema_name in ('intermediate', 'marts')"
        # The blank warehouse has them all, and a test must not take one that was never built for an empty one.
        unbuilt = [
            f"{schema}.{name}" for schema, name in connection.sql(tables).fetchall() if name not in built | empty
        ]
        connection.execute("".join(["begin;", *(f"drop table {name};" for name in unbuilt), "commit;"]))
    return attach(warehouse)
