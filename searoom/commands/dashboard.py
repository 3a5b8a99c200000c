"""`searoom dashboard`."""

import importlib.util
import socket
import threading
import time
import webbrowser
from typing import Annotated

import typer

from searoom.flows.errors import InputError, SearoomError
from searoom.terminal import OutOption, StudyArgument

_USUAL_PORTS = range(8501, 8521)


def dashboard(
    study: StudyArgument,
    out: OutOption = None,
    port: Annotated[int | None, typer.Option(min=1, max=65_535, help="Default: the first free from 8501.")] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The IPv4 address to listen on. The dashboard has no login.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the dashboard in the browser.")] = True,
) -> None:
    """Explore a run in the browser. A new run shows without a restart.

    Example: searoom dashboard my-study
    """
    from searoom.flows.run.output import output_of
    from searoom.flows.warehouse.reading import open_warehouse

    output = output_of(study, out)
    with open_warehouse(output):
        pass  # It says what to type where there is no run, or one of a later format.
    if importlib.util.find_spec("streamlit") is None:
        raise SearoomError('The dashboard needs Streamlit. Type: pip install "searoom[dashboard]"')
    from searoom.dashboards.app.server import serve

    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    threading.Thread(target=_announce, args=(host, port, browser), daemon=True).start()
    serve(output.marts, host, port)


def _free_port(host: str, ports: list[int]) -> int:
    for port in ports:
        try:
            socket.create_server((host, port)).close()
        except OSError as error:
            reason = error.strerror or str(error)
        else:
            return port
    raise InputError(f"Cannot listen on {host}, port {ports[-1]}: {reason}. Pass another --port or --host.")


def _announce(host: str, port: int, browser: bool) -> None:
    """Once the server answers."""
    host = "127.0.0.1" if host == "0.0.0.0" else host
    while True:
        try:
            socket.create_connection((host, port)).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://{host}:{port}"
    print(f"The dashboard is at {address}. Ctrl+C stops it.", flush=True)
    if browser:
        webbrowser.open(address)


def register(app: typer.Typer) -> None:
    app.command()(dashboard)
