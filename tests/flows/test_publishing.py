"""Replacing one run by the next, on made-up folders: whose files are replaced, and what a fault leaves."""

import errno
import json
import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest

import searoom
from searoom import InputError, SearoomError
from searoom.flows import stages
from searoom.flows.run import files, processes
from searoom.flows.run.output import Manifest, Output
from searoom.flows.run.result import _left_alone
from searoom.flows.warehouse.links_file import found_links_text
from support.rights import WITHOUT_PRIVILEGE, read_only

NEEDED = ["warehouse.duckdb", "report.html", "marts/links.parquet", "dbt/project/a.sql", "lake/study/run.parquet"]
OPTIONAL = ["links.csv", "redrawn/base/links.csv", "redrawn/base/traffic.csv"]
GONE_NEXT_TIME = ["marts/gone.parquet", "dbt/project/gone/b.sql", "redrawn/gone/links.csv"]

PUBLISHING = """
import itertools, os, pathlib, shutil, signal, sys
from searoom.flows.run.output import Manifest, Output
def publish(folder):
    Output(pathlib.Path(folder)).publish(Manifest(run_id="second"))
"""
# Publishes copies 1, 2, ... of an output, each in a process that is killed at its nth rename or removal.
KILLED_AT_EACH_STEP = """
for nth in itertools.count(1):
    copy, steps = shutil.copytree(sys.argv[1], f"{sys.argv[2]}/{nth}"), itertools.count(1)
    def watch(event, _):
        if event in ("os.rename", "os.remove") and next(steps) == nth:
            os.kill(os.getpid(), signal.SIGKILL)
    if not os.fork():
        sys.addaudithook(watch)
        publish(copy)
        os._exit(0)
    if (status := os.waitstatus_to_exitcode(os.wait()[1])) != -signal.SIGKILL:
        sys.exit(status)
"""


def write(folder, names, text):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def publish(output, text, names=(*NEEDED, *OPTIONAL), inputs=()):
    with output.running():
        stages.discard_build(output)
        write(output.build.folder, names, text)
        plan = SimpleNamespace(sources={name: SimpleNamespace(path=output.folder / name) for name in inputs})
        stages.publish(SimpleNamespace(output=output, plan=plan, manifest=Manifest(run_id=text)))


def held(output):
    """The text of each published file. Of the manifest, the run's id."""
    paths = (path for path in output.folder.rglob("*") if path.is_file() and ".searoom" not in path.parts)
    found = {path.relative_to(output.folder).as_posix(): path.read_text() for path in paths}
    return {name: json.loads(text)["run_id"] if "manifest" in name else text for name, text in found.items()}


def run_of(text, names=(*NEEDED, *OPTIONAL)):
    return dict.fromkeys([*names, "lake/manifest.json"], text)


@pytest.fixture
def output(tmp_path):
    publish(output := Output(tmp_path / "output"), "first", [*NEEDED, *OPTIONAL, *GONE_NEXT_TIME])
    return output


@pytest.mark.parametrize("is_copied", [False, True])
def test_a_run_replaces_and_removes_its_own_files_and_no_others(output, tmp_path, is_copied):
    if is_copied:
        output = Output(shutil.copytree(output.folder, tmp_path / "copy", copy_function=shutil.copyfile))
    mine = ["links.csv.wal", "marts/links.qml", "marts/mine.parquet", "dbt/notes.txt", "lake/a.txt", "redrawn/my.csv"]
    write(output.folder, mine, "mine")
    write(output.folder, ["warehouse.duckdb.wal"], "of the old warehouse")
    marts_folder = output.marts.stat().st_ino

    publish(output, "second")

    assert held(output) == run_of("second") | dict.fromkeys(mine, "mine")
    assert output.marts.stat().st_ino == marts_folder
    assert not (output.redrawn / "gone").exists()


@pytest.mark.parametrize("name", [*NEEDED, "marts"])
@pytest.mark.parametrize("has_failed_before", [False, True])
def test_a_folder_of_the_users_is_refused(tmp_path, name, has_failed_before):
    output = Output(tmp_path)
    if has_failed_before:
        output.claim()
    write(tmp_path, [name], "mine")

    with pytest.raises(InputError, match=f"{name} was not written by Searoom"):
        publish(output, "first")

    assert held(output) == {name: "mine"}
    assert output.work.exists() == has_failed_before


@pytest.mark.parametrize("name", ["report.html", "marts/links.parquet", "dbt/project/a.sql", "marts/new.parquet"])
def test_the_users_work_in_the_place_of_a_needed_file_stops_the_run(output, name):
    write(output.folder, [name], "mine!")
    before = held(output)

    with pytest.raises(InputError, match=f"{name} .*left as it is"):
        publish(output, "second", [*NEEDED, "marts/new.parquet"])

    assert held(output) == before


@pytest.mark.parametrize(("name", "stays"), [("links.csv", []), ("redrawn/base/links.csv", OPTIONAL[2:])])
def test_edited_links_stay_with_a_warning_until_they_are_moved(output, name, stays):
    write(output.folder, [name], "mine!")

    for text in ("second", "third"):
        publish(output, text)
        assert held(output).items() >= (run_of(text) | dict.fromkeys(stays, "first") | {name: "mine!"}).items()
    (warning,) = _left_alone(output)
    assert name in warning and output.is_whole()

    (output.folder / name).unlink()
    assert not output.is_whole()
    publish(output, "fourth")
    assert (held(output), _left_alone(output)) == (run_of("fourth"), [])


@pytest.mark.parametrize(("name", "fault"), [("results\\new", "backslash"), ("l\udce6s", "not in UTF-8")])
def test_an_output_whose_path_duckdb_cannot_take_is_refused(tmp_path, name, fault):
    with pytest.raises(InputError, match=fault):
        Output(tmp_path / name).claim()

    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["links.csv", "redrawn"])
def test_the_users_links_stay_in_a_first_run(tmp_path, name):
    write(tmp_path, [name], "mine")
    others = [other for other in OPTIONAL if not other.startswith(name)]

    publish(Output(tmp_path), "first")

    assert held(Output(tmp_path)) == run_of("first", [*NEEDED, *others]) | {name: "mine"}


def test_a_part_that_the_study_reads_stays_and_is_still_ours_afterwards(output):
    publish(output, "second", inputs=OPTIONAL[:2])
    assert {held(output)[name] for name in OPTIONAL} == {"first"}

    publish(output, "third", NEEDED)
    assert held(output) == run_of("third", NEEDED) | {"links.csv": "first"}
    assert not output.redrawn.exists()


@pytest.mark.parametrize(
    "damage", [Path.unlink, lambda path: path.write_text(""), lambda path: path.write_text("PAR1 c")]
)
def test_a_deleted_or_cut_file_is_written_again(output, damage):
    assert output.is_whole()
    damage(output.marts / "links.parquet")
    assert not output.is_whole()

    publish(output, "second")

    assert held(output) == run_of("second")


@pytest.mark.slow
def test_a_kill_at_any_moment_leaves_every_file_whole_and_then_one_run(output, tmp_path):
    before, outcomes = held(output), []
    write(output.build.folder, [*NEEDED, *OPTIONAL], "second")

    subprocess.run([sys.executable, "-c", PUBLISHING + KILLED_AT_EACH_STEP, output.folder, tmp_path / "n"], check=True)

    for copy in map(Output, sorted((tmp_path / "n").iterdir(), key=lambda path: int(path.name))):
        found = held(copy)
        assert [name for name in run_of("") if found.get(name) not in ("first", "second")] == []
        copy.complete_publishing()
        outcomes.append([before, run_of("second")].index(held(copy)))
    assert outcomes == sorted(outcomes) and outcomes[0] == 0 and sum(outcomes) > 5


@pytest.mark.slow
def test_where_one_folder_is_read_only_the_last_run_stays(output):
    before = held(output)
    write(output.build.folder, NEEDED, "second")

    with read_only(output.lake / "study"):
        command = [*WITHOUT_PRIVILEGE, sys.executable, "-c", f"{PUBLISHING}publish(sys.argv[1])", output.folder]
        said = subprocess.run(command, capture_output=True, text=True).stderr.splitlines()[-1]

    assert "run.parquet cannot be replaced: Permission denied" in said and "The last good run stays" in said
    output.complete_publishing()
    assert held(output) == before


def refuse(monkeypatch, target, error, times=1000):
    """Have renames onto a file fail, as Windows does while it is open."""
    tries = count()

    def refusing(real):
        def rename(path, other):
            if other == target and next(tries) < times:
                raise error
            return real(path, other)

        return rename

    for name in ("replace", "rename"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("name", [*NEEDED, "lake/manifest.json"])
def test_whichever_file_cannot_be_replaced_the_last_run_stays(output, monkeypatch, name, has_links):
    before = held(output)
    if not has_links:
        monkeypatch.setattr(os, "link", lambda *_: (_ for _ in ()).throw(OSError(errno.EPERM, "no hard links")))
    with monkeypatch.context() as patch, pytest.raises(SearoomError, match=f"{name} cannot be replaced.*last good run"):
        refuse(patch, output.folder / name, PermissionError(errno.EACCES, "Access is denied"))
        publish(output, "second", [*NEEDED, *OPTIONAL, "marts/new.parquet"])

    output.complete_publishing()
    assert held(output) == before and output.is_whole()
    publish(output, "third")
    assert held(output) == run_of("third")


def test_ctrl_c_while_publishing_leaves_the_last_run(output, monkeypatch):
    before = held(output)
    refuse(monkeypatch, output.report, KeyboardInterrupt(), times=1)

    with pytest.raises(KeyboardInterrupt):
        publish(output, "second")

    assert held(output) == before


def test_a_command_that_cannot_finish_a_killed_run_says_so(output, monkeypatch, typed):
    write(output.work / "publishing", NEEDED, "second")  # As the first release left it.

    with monkeypatch.context() as patch:
        refuse(patch, output.report, PermissionError(errno.EACCES, "Access is denied"))
        status, said = typed("sql", ".", "select 1", "--out", output.folder)

    assert status == 1 and "report.html cannot be replaced" in said and "parts of two runs" in said
    output.complete_publishing()
    assert {held(output)[name] for name in NEEDED} == {"second"}


def test_the_marts_may_lie_on_another_disk(output, monkeypatch):
    refuse(monkeypatch, output.marts / "links.parquet", OSError(errno.EXDEV, "Invalid cross-device link"), times=1)

    publish(output, "second")

    assert held(output) == run_of("second") and output.is_whole()


@pytest.mark.parametrize("name", ["report.html", ".searoom/publishing"])
def test_on_windows_a_file_that_is_open_for_a_moment_is_waited_for(output, monkeypatch, name):
    monkeypatch.setattr(processes, "IS_WINDOWS", True)
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    refuse(monkeypatch, output.folder / name, PermissionError(errno.EACCES, "Access is denied"), times=3)

    publish(output, "second")

    assert held(output) == run_of("second")


@pytest.mark.parametrize("is_edited", [False, True])
def test_an_output_with_no_list_of_its_files_is_known_by_what_they_hold(small_run, tmp_path, is_edited):
    output = Output(shutil.copytree(small_run.output, tmp_path / "output"))
    listed = output.read_manifest().files
    output.write_manifest(Manifest(run_id=small_run.run_id))
    with duckdb.connect(output.warehouse) as warehouse:
        warehouse.execute("""
            create or replace table intermediate.int_routes__links as
            select 'base' as survey, 'a' as link_id, 1.5::double as from_lon, 2 from_lat, 3 to_lon, 4 to_lat, 5 width_m
        """)
    links = "link_id,from_lon,from_lat,to_lon,to_lat,width_m\na,1.5,2,3,4,5\n"
    write(output.folder, ["links.csv"], links.replace("1.5", "1.6") if is_edited else links)
    write(output.folder, ["marts/mine.parquet", "lake/ais/mine.csv", "dbt/notes.md"], "mine")
    shutil.copyfile(output.marts / "object_risk.parquet", output.marts / "as_permitted.parquet")

    assert found_links_text(output.warehouse) == links
    assert output.own_files().keys() == listed.keys() | (set() if is_edited else {"links.csv"})


def test_a_database_of_the_users_in_the_warehouses_place_is_refused(small_run, tmp_path):
    output = Output(shutil.copytree(small_run.output, tmp_path / "output"))
    output.warehouse.unlink()
    duckdb.connect(output.warehouse).execute("create table mine as select 1").close()

    with pytest.raises(InputError, match=r"warehouse\.duckdb was not written by Searoom"):
        searoom.run(small_run.output.parent, output.folder)
