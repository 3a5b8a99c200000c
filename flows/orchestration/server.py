"""A Prefect server on loopback that lives as long as its parent. Run as a module, this is that server."""

import os
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import httpx
from filelock import FileLock, Timeout

from searoom.flows.errors import SearoomError
from searoom.flows.run.processes import when_parent_ends
from searoom.udfs.runtime.cache_folder import is_writable

HOST = "127.0.0.1"
_USUAL_PORT = 4200
_LOCK = "server.lock"
_START_TIMEOUT_S, _STOP_TIMEOUT_S = 180, 15
_LOOK_EVERY_S = 2
_Process = subprocess.Popen[Any]


@contextmanager
def local_server(home: Path, port: int | None = None) -> Iterator[str]:
    """The API's address. `home` keeps the server's database and log. By default the usual port, or any free one."""
    home.mkdir(parents=True, exist_ok=True)
    _await_last_server(home)
    port = _free_port([port] if port is not None else [_USUAL_PORT, 0])
    url, log_path = f"http://{HOST}:{port}/api", home / "server.log"
    environment = {**os.environ, "PREFECT_HOME": str(home), "PREFECT_API_URL": url, "PREFECT_UI_API_URL": "/api"}
    # Prefect would put the whole path into a URL, in which `?` and `%` mean something else.
    if not any(re.fullmatch(r"PREFECT_\w*DATABASE_(CONNECTION_URL|DRIVER)", name) for name in environment):
        environment["PREFECT_SERVER_DATABASE_CONNECTION_URL"] = "sqlite+aiosqlite:///prefect.db"
    # The server copies its pages into Prefect's own installation, unless it is given another place.
    if (prefect := find_spec("prefect")) and not is_writable(Path(prefect.origin or "").parent):
        environment.setdefault("PREFECT_UI_STATIC_DIRECTORY", str(home / "ui"))
    with log_path.open("wb") as log:
        start = partial(
            subprocess.Popen,
            [sys.executable, "-P", "-m", __name__, str(port)],
            cwd=home,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            # In a session of its own, so that Ctrl-C leaves it up until the schedule has been paused.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # The same on Windows.
        )
        with _kept_up(start, partial(_await_health, url, log_path)):
            yield url


@contextmanager
def _kept_up(start: Callable[[], _Process], await_ready: Callable[[_Process], None]) -> Iterator[None]:
    """A server that dies, as for want of memory, is started again. Prefect's clients wait some minutes for it."""
    server, is_ending = start(), threading.Event()

    def watch() -> None:
        nonlocal server
        while not is_ending.wait(_LOOK_EVERY_S):
            if server.poll() is not None:
                _stop(server)
                server = start()

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        await_ready(server)
        watcher.start()
        yield
    finally:
        is_ending.set()
        if watcher.is_alive():
            watcher.join()
        _stop(server)


def _stop(server: _Process) -> None:
    with server:
        server.terminate()
        try:
            server.wait(_STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            server.kill()


def _await_last_server(home: Path) -> None:
    """That of a killed schedule takes some seconds to stop, and has the port and the database until then."""
    try:
        with FileLock(home / _LOCK, timeout=_STOP_TIMEOUT_S):
            pass
    except Timeout:
        raise SearoomError(f"Another schedule keeps its server in {home}. Stop it, or pass another --out.") from None


def _free_port(wanted: list[int]) -> int:
    for port in wanted:
        try:
            with socket.create_server((HOST, port)) as probe:
                return probe.getsockname()[1]
        except OSError:
            continue
    raise SearoomError(f"Port {wanted[0]} is taken. Pass another --port.")


def _await_health(url: str, log_path: Path, server: _Process) -> None:
    deadline = time.monotonic() + _START_TIMEOUT_S
    with httpx.Client(trust_env=False) as client:
        while server.poll() is None and time.monotonic() < deadline:
            try:
                if client.get(f"{url}/health").is_success:
                    return
            except httpx.TransportError:
                pass
            time.sleep(0.3)
    raise SearoomError(
        f"The Prefect server did not start. See {log_path}. Its folder holds only the record of runs, and may go."
    )


def _serve(port: int) -> None:
    when_parent_ends(lambda: os.kill(os.getpid(), signal.SIGTERM))
    with FileLock(Path(os.environ["PREFECT_HOME"]) / _LOCK):
        import uvicorn
        from prefect.server.api.server import create_app

        uvicorn.run(create_app(), host=HOST, port=port, log_level="warning", timeout_graceful_shutdown=5)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
