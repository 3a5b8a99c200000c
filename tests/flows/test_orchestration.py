"""Prefect and Dask, with a real server and a real cluster on loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import httpx
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import searoom
from searoom.flows.example import chart
from searoom.flows.example.ais import DAYS, ais_day
from support.small_study import COARSE, change, marts_of, searoom_command, write_small_study
from support.studies import write_study, write_table

pytestmark = pytest.mark.slow

CRON = f"0 {(time.gmtime().tm_hour + 12) % 24} * * *"
"""Daily, and not due while the tests run."""
FEW = {"count": 8, "contact_count": 5000, "replay_points": 0, "grid_km": 6, "range_km": 12}


@contextmanager
def refusing_proxy():
    """Its address, and the requests that it has had."""
    asked = []

    class Refusal(BaseHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.requestline)

    with HTTPServer(("127.0.0.1", 0), Refusal) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_port}", asked
        finally:
            proxy.shutdown()


@contextmanager
def scheduled(study, environment):
    """The process of `searoom schedule`, its server's address, and its deployment."""
    command = [sys.executable, "-m", "searoom", "schedule", str(study), "--cron", CRON, "--port", "0"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True, start_new_session=True) as one:
        try:
            url = re.search(r"http://[\d.]+:\d+", one.stdout.readline())[0] + "/api"

            def ready():
                assert one.poll() is None
                return [found for found in ask(url, "deployments/filter") if found["last_polled"]]

            yield one, url, eventually(ready)[0]
        finally:
            one.terminate()
            one.communicate(timeout=90)


@pytest.fixture(scope="module")
def schedule(small_run, tmp_path_factory):
    """A schedule behind a proxy, started again after a kill during a run. Its server serves the other tests too."""
    home = tmp_path_factory.mktemp("prefect")
    study = shutil.copytree(small_run.output.parent, home / "what if?")
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    environment |= {"PREFECT_HOME": str(home), "PREFECT_RUNNER_POLL_FREQUENCY": "2"}
    with refusing_proxy() as (proxy, asked_of_proxy):
        environment |= {"http_proxy": proxy, "https_proxy": proxy, "no_proxy": "intranet.example"}
        with scheduled(study, environment) as (process, url, deployment):
            # The first release gave its deployment this limit, whose slot the killed run then kept.
            limit = {"concurrency_limit": 1, "concurrency_options": {"collision_strategy": "CANCEL_NEW"}}
            httpx.patch(f"{url}/deployments/{deployment['id']}", json=limit, trust_env=False).raise_for_status()
            killed = ask(url, f"deployments/{deployment['id']}/create_flow_run")["id"]
            eventually(lambda: state_of(url, killed) != "SCHEDULED")
            os.killpg(process.pid, signal.SIGKILL)
        with scheduled(study, environment) as (process, url, deployment):
            client = environment | {"PREFECT_API_URL": url}
            found = {"url": url, "deployment": deployment, "killed": killed, "asked_of_proxy": asked_of_proxy}
            yield SimpleNamespace(study=study, pid=process.pid, client=client, **found)
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", httpx.URL(url).port))


@pytest.fixture
def server(schedule):
    return schedule.client


def state_of(url, run_id):
    return ask(url, "flow_runs/filter", flow_runs={"id": {"any_": [run_id]}})[0]["state_type"]


def ask(url, path, **body):
    # Plain HTTP on loopback. To verify, httpx would load every certificate for each question.
    def answer():
        response = httpx.post(f"{url}/{path}", json=body, timeout=60, trust_env=False, verify=False)
        # The server says so while SQLite is locked, and Prefect's own client asks again too.
        return response.status_code != httpx.codes.SERVICE_UNAVAILABLE and response

    return eventually(answer).raise_for_status().json()


def eventually(probe, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


def test_a_fault_in_the_input_is_not_retried(server, tmp_path):
    study = write_small_study(tmp_path, ships_per_year=-1)

    run = searoom_command("run", study, env=server)

    assert run.returncode == 2
    assert "Traceback" not in run.stderr

    def failed():
        url = server["PREFECT_API_URL"]
        own = {flow["id"] for flow in ask(url, "flow_runs/filter") if flow["parameters"]["study"] == str(study)}
        tasks = ask(url, "task_runs/filter")
        return [task for task in tasks if task["state_type"] == "FAILED" and task["flow_run_id"] in own]

    ((name, run_count),) = [(task["name"], task["run_count"]) for task in eventually(failed)]
    assert (name.rpartition("-")[0], run_count) == ("Reading traffic", 1)


def test_a_cluster_that_loses_a_worker_gives_the_result_of_one_process(server, tmp_path):
    weather = {"time": pd.date_range("2024-01-01", periods=24, freq="h"), "lon": 3.0, "lat": 56.0, "hs_m": 2}
    weather |= {"wind_speed_m_s": range(4, 28), "wind_from_deg": range(0, 360, 15)}
    tables = {"links": chart.links(), "objects": chart.objects()[::25], "hindcast": pd.DataFrame(weather)}
    study = write_study(tmp_path, tables, inputs={"ais": "ais/*.csv"}, trajectory=FEW, **COARSE)
    for day in DAYS[:2]:
        write_table(study / "ais" / f"{day}.csv", ais_day(day, interval_s=600).to_pandas())
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}

    with LocalCluster(**options, env=server) as cluster, Client(cluster) as client:
        pids = client.run(os.getpid)
        command = [sys.executable, "-m", "searoom", "run", str(study), "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, env=server, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run:
            (busy, *_) = eventually(lambda: run.poll() or [one for one, keys in client.processing().items() if keys])
            os.kill(pids[busy], signal.SIGKILL)
            told, _ = run.communicate(timeout=600)
        assert "batch" in client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.task_prefixes))

    assert run.returncode == 0, told
    searoom.run(study, tmp_path / "alone")
    together, alone = marts_of(study / "output"), marts_of(tmp_path / "alone")
    assert alone["drift_probability"].probability.max() > 0
    for name, frame in alone.items():
        pd.testing.assert_frame_equal(together[name], frame, rtol=1e-6, atol=1e-15, obj=name)


def test_with_workers_a_local_cluster_reads_the_files(server, small_run, tmp_path):
    study = shutil.copytree(small_run.output.parent, tmp_path / "study")
    change(study)

    run = searoom_command("run", study, "--workers", "1", env=server)

    assert run.returncode == 0, run.stderr
    assert re.search(r"Dask cluster at tcp://127\.0\.0\.1", run.stderr), run.stderr
    assert list(searoom.sql(study, "select rows_kept from input_quality where input = 'water_levels'").rows_kept) == [1]
    pd.testing.assert_frame_equal(*(marts_of(output)["object_risk"] for output in (study / "output", small_run.output)))


def test_a_schedule_starts_its_own_server_shows_each_run_and_stops_it(schedule):
    """After a kill and behind a proxy. The fixture sees that the server stops."""
    url, deployment = schedule.url, schedule.deployment
    for name in ("links", "traffic"):
        shutil.rmtree(schedule.study / "output" / "lake" / name)

    run_id = ask(url, f"deployments/{deployment['id']}/create_flow_run")["id"]
    eventually(lambda: state_of(url, run_id) not in ("SCHEDULED", "PENDING", "RUNNING"))

    def of_the_run(kind):
        return [one for one in ask(url, f"{kind}/filter") if one["flow_run_id"] == run_id]

    assert (state_of(url, run_id), state_of(url, schedule.killed)) == ("COMPLETED", "CRASHED")
    assert httpx.URL(url).host == "127.0.0.1"
    assert (deployment["schedules"][0]["schedule"]["cron"], deployment["paused"]) == (CRON, False)
    eventually(lambda: [run for run in ask(url, "flow_runs/filter") if run["auto_scheduled"]])
    tasks = {"Reading links", "Reading traffic", "Building the warehouse", "Writing the report", "Publishing"}
    eventually(lambda: tasks <= {task["name"].rpartition("-")[0] for task in of_the_run("task_runs")})
    kept = {"flow_run_id": {"any_": [run_id]}}
    eventually(lambda: [log for log in ask(url, "logs/filter", logs=kept) if "rows kept" in log["message"]])
    (artifact,) = of_the_run("artifacts")
    risk = searoom.sql(schedule.study, "select frequency_per_year from wind_farm_risk where hazard = 'drift'")
    assert repr(float(risk.iloc[0, 0])) in artifact["data"]
    assert schedule.asked_of_proxy == []
    assert (schedule.study / "output" / ".searoom" / "prefect" / "prefect.db").stat().st_size


@pytest.mark.parametrize(("name", "value"), [("all_proxy", "socks://127.0.0.1:{}"), ("no_proxy", "fd00::/8")])
def test_proxy_settings_that_prefect_cannot_use_stop_no_run_on_this_machine(server, small_run, tmp_path, name, value):
    study = shutil.copytree(small_run.output.parent, tmp_path / "study")

    run = searoom_command("run", study, env=server | {name: value.format(httpx.URL(server["http_proxy"]).port)})

    assert run.returncode == 0, run.stderr


def test_a_schedule_whose_server_is_killed_starts_another(schedule):
    def last_polled():
        with suppress(httpx.TransportError):
            return ask(schedule.url, "deployments/filter")[0]["last_polled"]

    children = psutil.Process(schedule.pid).children()
    (server,) = (child for child in children if "searoom.flows.orchestration.server" in child.cmdline())

    server.kill()

    back_at = eventually(lambda: not server.is_running() and last_polled(), seconds=120)
    assert eventually(lambda: last_polled() > back_at)


def test_a_bad_cron_is_refused(typed, tmp_path):
    status, said = typed("schedule", write_small_study(tmp_path), "--cron", "nightly")

    assert (status, "no cron expression" in said) == (2, True)
