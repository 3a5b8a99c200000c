"""The stages of a run, as plain functions of paths and data. `pipeline` puts them in order."""

import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from searoom.flows.errors import InputError, SearoomError
from searoom.flows.inputs import INPUTS
from searoom.flows.lake.consistency import check_across_files
from searoom.flows.lake.file_tables import file_tables
from searoom.flows.lake.plan import Plan, plan_sources
from searoom.flows.lake.store import Lake, is_readable
from searoom.flows.lake.study_tables import make_table, study_tables
from searoom.flows.needs import features_of, unmet_needs
from searoom.flows.readers.source import Source
from searoom.flows.run.files import written_whole
from searoom.flows.run.fingerprints import code_fingerprint, fingerprint
from searoom.flows.run.output import FORMAT_VERSION, Manifest, Output
from searoom.flows.run.ownership import OPTIONAL_PARTS, in_the_way
from searoom.flows.run.processes import give_back_memory
from searoom.flows.run.progress import Progress
from searoom.flows.study.loader import Study, load_study
from searoom.flows.study.own_seeds import seeds_of
from searoom.flows.warehouse import own_models
from searoom.flows.warehouse.build import Scope, build_project
from searoom.flows.warehouse.dbt_child import DbtChild
from searoom.flows.warehouse.links_file import write_found_links
from searoom.flows.warehouse.mart_files import write_mart_files
from searoom.flows.warehouse.project import stage_project
from searoom.flows.warehouse.reading import open_warehouse

_INPUT, _STUDY = "source:lake.", "source:study."
_OWN = f"package:{own_models.PACKAGE}"


@dataclass(frozen=True)
class Job:
    """One run, as planned."""

    study: Study
    output: Output
    plan: Plan
    tables: dict[str, pa.Table]
    seeds: dict[str, str]
    own_files: dict[str, str]
    own_warnings: list[tuple[str, str]]
    manifest: Manifest
    changed: list[str] | None
    """The dbt sources and seeds that differ from the last run's, or None where there is no run to build on."""

    @property
    def lake(self) -> Lake:
        return Lake(self.output.build.lake)


def plan_run(study_path: Path, output: Output) -> Job:
    study = load_study(study_path)
    last = output.read_manifest()
    output.own_files()  # Another's file in the way is best told before the work.
    plan = plan_sources(study, last.contents)
    tables, seeds = study_tables(study, plan), seeds_of(study.folder)
    own_files, own_warnings = own_models.files_and_warnings(study)
    nodes = {
        **{_INPUT + name: plan.input_fingerprint(name) for name in INPUTS},
        **{_STUDY + name: fingerprint(table.to_pylist()) for name, table in tables.items()},
        **{name: fingerprint(content) for name, content in seeds.items()},
        _STUDY + "run": fingerprint(study.name, study.made_up, plan.confirmed),
        _OWN: fingerprint(own_files, own_warnings),
    }
    run_id = f"{datetime.now(UTC):%Y%m%dT%H%M%S}-{uuid.uuid4().hex[:6]}"
    manifest = Manifest(
        FORMAT_VERSION, run_id, code_fingerprint(), nodes, plan.contents, unmet_needs(features_of(*study.variants))
    )
    changed = None
    if _can_build_on(output, last):
        changed = [node for node, print_ in nodes.items() if last.nodes.get(node) != print_]
        if not changed and (own_models.may_read_other_files(own_files) or not _is_intact(output)):
            changed = [_STUDY + "run"]
    return Job(study, output, plan, tables, seeds, own_files, own_warnings, manifest, changed)


def _is_intact(output: Output) -> bool:
    """A client that has the warehouse open for writing keeps others out, and its changes are in a log beside it."""
    from searoom.flows.run.unlisted import holds_a_run

    return output.is_whole() and not output.warehouse_log.exists() and bool(holds_a_run(output.warehouse))


def _can_build_on(output: Output, last: Manifest) -> bool:
    """Only on a whole run of this very code, which nobody has written to since."""
    if not output.warehouse.exists():
        return False
    if last.warehouse_stamp != output.warehouse_stamp():
        _refuse_other_warehouse(output)
        return False
    return last.code == code_fingerprint()


def _refuse_other_warehouse(output: Output) -> None:
    """One of a newer format, or a database of the user's."""
    from searoom.flows.run.unlisted import holds_a_run

    if holds_a_run(output.warehouse) is False:
        raise in_the_way(output.warehouse, was_ours=False)
    try:
        with open_warehouse(output):
            pass
    except InputError:
        raise
    except SearoomError:
        pass  # A damaged or locked warehouse is simply replaced.


def files_to_read(job: Job) -> list[Source]:
    """Fill the new lake with what earlier runs have read, and return the rest."""
    job.lake.prepare(job.plan.sources)
    for source in job.plan.sources.values():
        job.lake.take_over(source, Lake(job.output.lake))
    for name in job.output.altered_lake_files():
        (job.output.build.folder / name).unlink(missing_ok=True)
    return [source for source in job.plan.sources.values() if not job.lake.holds(source)]


def copy_last_warehouse(job: Job) -> None:
    """For a run that will build on it. A large one takes seconds, which a run spends while it reads its files."""
    if job.changed is not None:
        with written_whole(job.output.build.warehouse, flushes=False) as copy:
            shutil.copyfile(job.output.warehouse, copy)


def describe_study(job: Job) -> None:
    """Check the inputs against each other, and write the study's own tables to the lake."""
    warnings = check_across_files(job.study, job.plan, job.lake) + job.own_warnings
    tables = {**job.tables, **file_tables(job.plan, job.lake, warnings), "run": _run_table(job)}
    shutil.rmtree(job.lake.table_path("run").parent, ignore_errors=True)
    job.lake.table_path("run").parent.mkdir()
    for name, table in tables.items():
        pq.write_table(table, job.lake.table_path(name))
    copies = (Lake(job.output.lake).table_path("history"), job.output.marts / "risk_history.parquet")
    if history := next(filter(is_readable, copies), None):
        shutil.copyfile(history, job.lake.table_path("history"))
    else:
        pq.write_table(make_table([], run_id=str), job.lake.table_path("history"))


def _run_table(job: Job) -> pa.Table:
    nodes = job.manifest.nodes
    row = {
        "run_id": job.manifest.run_id,
        "run_at": datetime.now(UTC).replace(tzinfo=None).isoformat(),
        "study": job.study.name,
        "made_up": job.study.made_up,
        "searoom_version": version("searoom"),
        "inputs_fingerprint": fingerprint({node: nodes[node] for node in nodes if node.startswith(_INPUT)}),
        "settings_fingerprint": fingerprint({node: nodes[node] for node in nodes if not node.startswith(_INPUT)}),
    }
    return make_table([{**row, "format_version": FORMAT_VERSION}], **dict.fromkeys(row, str), format_version=int)


def build_warehouse(job: Job, progress: Progress, scheduler: str | None = None, dbt: DbtChild | None = None) -> None:
    """Build and test what depends on a change, in a copy of the last warehouse."""
    project = stage_project(job.output.build.dbt, job.seeds, job.own_files)
    memory_gb = job.study.base.settings["run"].memory_gb
    give_back_memory()  # It would be held while dbt builds.
    with job.output.flushing():
        built = build_project(project, _scope(job), progress, memory_gb=memory_gb, scheduler=scheduler, child=dbt)
    built.replace(job.output.build.warehouse)


def _scope(job: Job) -> Scope:
    unmet = set(job.manifest.unmet_needs)
    # A client may have written to the warehouse while the files were read.
    if job.changed is None or not _can_build_on(job.output, job.output.read_manifest()):
        return Scope(unmet)
    if not job.output.build.warehouse.exists():  # An attempt that failed has taken it.
        copy_last_warehouse(job)
    # What is empty for the first time still has the last run's rows, and is built once more to lose them.
    unmet_before = set(job.output.read_manifest().unmet_needs)
    always = [_STUDY + name for name in ("run", "files", "warnings")]
    changed = [node for node in job.changed if node != _OWN] + [f"tag:{tag}" for tag in sorted(unmet ^ unmet_before)]
    selected = [f"{node}+" for node in [*changed, *always]]
    return Scope(unmet & unmet_before, job.output.build.warehouse, selected, keeps_own_tables=_OWN not in job.changed)


def write_marts(job: Job) -> None:
    write_mart_files(job.output.build, job.manifest.run_id)
    if "ais" in job.study.base.inputs:
        write_found_links(job.output.build)
    if any(variant.planned_farms for variant in job.study.variants):
        from searoom.flows.warehouse.redrawn_files import write_redrawn

        write_redrawn(job.output.build)


def prepare_report() -> None:
    from searoom.dashboards.report import prepare_report

    prepare_report()


def write_report(job: Job) -> None:
    from searoom.dashboards.report import write_report

    write_report(job.output.build.marts, job.output.build.report)


def publish(job: Job) -> None:
    inputs = [source.path.resolve() for source in job.plan.sources.values()]
    places = {part: (job.output.folder / part).resolve() for part in OPTIONAL_PARTS}
    in_use = [part for part, place in places.items() if any(path.is_relative_to(place) for path in inputs)]
    job.output.publish(replace(job.manifest, warehouse_stamp=job.output.build.warehouse_stamp()), in_use)


def discard_build(output: Output) -> None:
    """Free the room that a failed run took, but keep the files that it has read for the next."""
    for path in output.build.folder.glob("*"):
        with suppress(OSError):
            if path != output.build.lake:
                shutil.rmtree(path) if path.is_dir() else path.unlink()
