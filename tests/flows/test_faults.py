"""Faults, with real processes. Each test has its own copy of one published run."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace

import duckdb
import pyarrow.parquet as pq
import pytest

import searoom
from searoom.flows import pipeline
from searoom.flows.run.output import output_of
from support.rights import WITHOUT_PRIVILEGE, read_only
from support.small_study import change, searoom_command, tables, write_small_study
from support.studies import write_table

pytestmark = pytest.mark.slow

# Runs the command line, and kills itself on the nth call of a function whose arguments hold a text.
DYING = """
import importlib, os, shutil, signal, sys
module, owner, name, text, calls = sys.argv[1:6]
holder = importlib.import_module(module)
holder = getattr(holder, owner) if owner else holder
real, left = getattr(holder, name), [int(calls)]
def die(*arguments, **keywords):
    left[0] -= text in repr(arguments)
    if not left[0]:
        os.kill(os.getpid(), signal.SIGKILL)
    return real(*arguments, **keywords)
setattr(holder, name, die)
if os.environ["BUILDS"] == "False":
    from searoom.flows import stages
    from searoom.flows.warehouse import dbt_child
    dbt_child.DbtChild.__enter__, dbt_child.start_early = lambda child: child, lambda: None
    stages.build_warehouse = lambda job, *_: shutil.copyfile(job.output.warehouse, job.output.build.warehouse)
sys.argv[1:6] = []
from searoom.cli import main
main()
"""


@pytest.fixture
def study(small_run, tmp_path):
    return shutil.copytree(small_run.output.parent, tmp_path / "it's a [study], {{ 1 }}")


def published_run(output):
    """The run's id, once it is clear that the warehouse, each mart, the lake and the report belong to it."""
    with duckdb.connect(output / "warehouse.duckdb", read_only=True) as warehouse:
        ((run_id,),) = warehouse.sql("select run_id from marts.run_info").fetchall()
        marts = warehouse.sql("select table_name from duckdb_tables() where schema_name = 'marts'").fetchall()
    assert {pq.read_metadata(output / "marts" / f"{mart}.parquet").metadata[b"run_id"] for (mart,) in marts} == {
        run_id.encode()
    }
    assert json.loads((output / "lake" / "manifest.json").read_text())["run_id"] == run_id
    assert run_id in (output / "report.html").read_text(encoding="utf-8")
    return run_id


def killed_at(point, *arguments, builds=False):
    """Unless it `builds`, the run takes the last warehouse for its own and starts no dbt."""
    command = [sys.executable, "-c", DYING, *point, *map(str, arguments)]
    died = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "BUILDS": str(builds)})
    assert died.returncode == -signal.SIGKILL, died.stderr


def start_run(study):
    """A run in its own process group, once it is building the warehouse."""
    # Started in the background, pytest ignores Ctrl-C, and so would its children.
    heeding = "import signal as s; s.signal(s.SIGINT, s.default_int_handler); from searoom.cli import main; main()"
    command = [sys.executable, "-c", heeding, "run", str(study)]
    run = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, start_new_session=True)
    while not (output_of(study).build.dbt / "project" / "target").exists():
        assert run.poll() is None
        time.sleep(0.05)
    return run


def test_a_kill_at_every_stage_leaves_one_whole_run(study):
    output = study / "output"
    before = published_run(output)
    change(study)

    for point in [
        ("pyarrow.parquet", "", "write_table", "objects", "1"),
        ("searoom.flows.lake.store", "Lake", "read", "", "1"),
        ("searoom.flows.stages", "", "describe_study", "", "1"),
        ("searoom.terminal", "TerminalProgress", "step", "Building input_quality", "1"),
        ("searoom.flows.stages", "", "write_report", "", "1"),
        ("pathlib", "Path", "replace", "publishing", "1"),
    ]:
        killed_at(point, "run", study, builds="step" in point)
        assert published_run(output) == before

    # Once committed, the new run is finished by whichever command comes next, even if that is killed too.
    killed_at(("searoom.flows.run.publishing", "Mover", "move_in", "", "1"), "run", study, builds=True)
    for _ in range(2):
        killed_at(("pathlib", "Path", "replace", "", "20"), "sql", study, "select 1")
    assert searoom_command("sql", study, "select 1").returncode == 0

    assert published_run(output) != before
    assert not searoom.run(study).was_rebuilt
    assert {path.suffix for path in (output / ".searoom").rglob("*")} == {".lock"}


def test_a_second_run_is_refused_and_ctrl_c_stops_the_first(study):
    before = published_run(study / "output")
    change(study)
    first = start_run(study)

    with pytest.raises(searoom.SearoomError, match="Another run is writing"):
        searoom.run(study)
    os.killpg(first.pid, signal.SIGINT)
    told, _ = first.communicate(timeout=60)

    assert first.returncode == 1
    assert "Interrupted" in told
    assert "Traceback" not in told
    assert published_run(study / "output") == before


def test_a_reader_holds_up_no_run_and_keeps_its_own(study):
    """The run is for a deleted mart, in a path with a `?`, and keeps the marts' folder and the user's files."""
    study = study.rename(study.with_name("what if?"))
    marts, before = study / "output" / "marts", published_run(study / "output")
    mine = [marts / "object_risk.qml", *(marts.parent / part / "notes.txt" for part in ("lake", "dbt", "."))]
    for path in mine:
        path.write_text("mine")
    (marts / "link_risk.parquet").unlink()
    mount = os.open(marts, os.O_RDONLY)
    hold = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); input(); "
    hold += "print(db.sql('select run_id from marts.run_info').fetchall()[0][0])"
    command = [sys.executable, "-c", hold, study / "output" / "warehouse.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as reader:
        reader.stdout.readline()

        result = searoom.run(study)

        assert reader.communicate("\n")[0].strip() == before
    assert published_run(study / "output") == result.run_id != before
    assert {"link_risk.parquet", "object_risk.qml"} <= set(os.listdir(mount))  # noqa: PTH208
    assert [path.read_text() for path in mine] == ["mine"] * 4
    os.close(mount)


def test_a_read_only_output_can_be_read_and_a_run_there_is_refused(study):
    def typed(*arguments):
        command = [*WITHOUT_PRIVILEGE, sys.executable, "-m", "searoom", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True)

    with read_only(study / "output"):
        asked, run = typed("sql", study, "select study from run_info"), typed("run", study)

    assert (asked.returncode, "Test" in asked.stdout) == (0, True)
    assert (run.returncode, "cannot be written" in run.stderr, "Traceback" in run.stderr) == (2, True, False)


def test_past_its_memory_a_run_spills_into_the_output_and_clears_up(study):
    (study / "models").mkdir()
    (study / "models" / "spilt.sql").write_text("""
        {{ config(pre_hook="create temporary table big as select hash(range), hash(-range) from range(20000000)") }}
        select
            (select count(*) from big) as row_count, current_setting('memory_limit') as memory,
            (select list(path) from duckdb_temporary_files()) as files
    """)
    write_small_study(study, run={"memory_gb": 0.25, "own_models": True})

    ((row_count, memory, files),) = searoom.run(study).sql("from own.spilt").to_numpy()

    assert (row_count, memory) == (20_000_000, "238.4 MiB")
    folders = {(output_of(study).build.dbt / "project" / file).parent for file in files}
    assert [(folder.is_relative_to(study / "output"), folder.exists()) for folder in folders] == [(True, False)]
    assert not list((study / "output").rglob("*.tmp"))


def test_a_full_disk_ends_with_a_message(study, tmp_path):
    before = published_run(study / "output")
    change(study)
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = 'mount -t tmpfs -o size=200m none "$1"'
    if not shutil.which("unshare") or subprocess.run([*private, mount, "-", tmp_path], capture_output=True).returncode:
        pytest.skip("this machine lets no test mount a small disk of its own")
    (tmp_path / "disk").mkdir()
    script = f"""{mount} && cp -a "$2/output" "$1/" && mkdir "$1/fill" && head -c 1500000 /dev/zero > "$1/fill/room"
        cat /dev/zero > "$1/fill/rest" 2>/dev/null; rm "$1/fill/room"
        "$3" -m searoom run "$2" --out "$1/output"; status=$?; cp -a "$1/output" "$1/../"; exit $status"""

    run = subprocess.run(
        [*private, script, "-", tmp_path / "disk", study, sys.executable], capture_output=True, text=True
    )

    assert run.returncode == 1
    assert "Free some space" in run.stderr
    assert "Traceback" not in run.stderr
    assert published_run(tmp_path / "output") == before


def test_an_input_that_is_still_being_written_is_not_read(study, monkeypatch):
    before = published_run(study / "output")
    monkeypatch.setattr(pipeline, "RETRY_DELAYS_S", (0.1,))
    is_done = threading.Event()

    def keep_writing():
        while not is_done.wait(0.02):
            with (study / "traffic.csv").open("a") as file:
                file.write("\n")

    writer = threading.Thread(target=keep_writing)
    writer.start()
    (study / "traffic.csv").touch()
    try:
        with pytest.raises(searoom.InputError, match=r"traffic\.csv is still being written"):
            searoom.run(study)
    finally:
        is_done.set()
        writer.join()
    assert published_run(study / "output") == before


def test_bad_input_exits_2_and_leaves_the_last_run(study, typed):
    before = published_run(study / "output")
    write_table(study / "traffic.csv", [row | {"speed_kn": -4} for row in tables()["traffic"]])

    status, said = typed("run", study)

    assert status == 2
    assert all(word in said for word in ("traffic.csv", "line 2", "speed_kn"))
    assert "Traceback" not in said
    assert published_run(study / "output") == before


def test_a_run_that_fails_a_data_test_is_not_published(study):
    before = published_run(study / "output")
    output = output_of(study)
    # A study with no shoals leaves this mart alone, and the tests that read it must still run.
    with duckdb.connect(output.warehouse) as warehouse:
        warehouse.execute(
            "insert into marts.shoal_risk (variant, hazard, frequency_per_year) values ('base', 'ram', 1)"
        )
    output.write_manifest(replace(output.read_manifest(), warehouse_stamp=output.warehouse_stamp()))
    write_table(study / "objects.csv", tables()["objects"][1:])

    with pytest.raises(searoom.SearoomError, match="totals_agree failed"):
        searoom.run(study)

    assert published_run(study / "output") == before


@pytest.mark.parametrize("part", ["lake", "warehouse"])
def test_a_newer_format_is_refused(study, tmp_path, part):
    output = shutil.copytree(study / "output", tmp_path / "output")
    if part == "lake":
        (output / "lake" / "manifest.json").write_text('{"format_version": 99}')
    else:
        with duckdb.connect(output / "warehouse.duckdb") as warehouse:
            warehouse.execute("update marts.run_info set format_version = 99")

    for attempt in (lambda: searoom.run(study, output), lambda: searoom.sql(study, "select 1", output)):
        with pytest.raises(searoom.InputError, match=r"format version 99.*Upgrade Searoom"):
            attempt()
