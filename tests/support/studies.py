"""Write a small study, and build some or all of it."""

import os
import time

import duckdb
import pandas as pd
import tomli_w

from searoom.flows import stages
from searoom.flows.pipeline import Runner
from searoom.flows.run.output import output_of
from searoom.flows.run.progress import LoggedProgress
from searoom.flows.warehouse.dbt_runner import run_dbt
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


def build_models(study, *models, out=None):
    """Build only these models and what they need, which is quicker than a run. Returns a connection."""
    project = staged_project(study, out)
    selection = ["--select", *(f"+{model}" for model in models), "--indirect-selection", "cautious"]
    run_dbt(project, [["build", "--exclude-resource-type", "unit_test", *selection]], LoggedProgress())
    duckdb.connect(project / "warehouse.duckdb").close()
    return attach(project / "warehouse.duckdb")
