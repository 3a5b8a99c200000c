"""The environment variables that Prefect needs to stay on this machine, and to work in a read-only home."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import getproxies

from searoom.flows.errors import InputError
from searoom.udfs.runtime.cache_folder import cache_folder, is_writable

_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def prepare_environment() -> None:
    os.environ.update(
        DO_NOT_TRACK="1",
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
    )
    os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_ENABLED", "true")
    os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "180")
    if not is_writable(Path(os.path.expanduser("~/.prefect"))):  # noqa: PTH111
        os.environ.setdefault("PREFECT_HOME", str(cache_folder()))
    _keep_loopback_from_proxies()


@contextmanager
def usable_proxies(server_url: str | None) -> Iterator[None]:
    """Prefect's client fails on settings that it cannot use, such as a SOCKS proxy, even where it needs none."""
    import httpx

    before = {name: os.environ.get(name) for name in ("no_proxy", "NO_PROXY")}
    try:
        httpx.Client(verify=False).close()  # It sends nothing, so it need not load the certificates.
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        if server_url and urlsplit(server_url).hostname not in _LOOPBACK:
            raise InputError(
                f"The variables http_proxy, https_proxy, all_proxy and no_proxy cannot be used to reach {server_url}: "
                f"{error}\nCorrect or unset them."
            ) from None
        os.environ.update(dict.fromkeys(before, "*"))
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None) if value is None else os.environ.update({name: value})


def _keep_loopback_from_proxies() -> None:
    """A proxy would take this machine's own address for its own. Other servers are still reached through it."""
    proxies = getproxies()
    exempt = [host.strip() for host in proxies.pop("no", "").split(",") if host.strip()]
    if not proxies or "*" in exempt:
        return
    # On Windows and macOS they may be the system's, which are not looked up once any such variable is set.
    for scheme, address in proxies.items():
        os.environ.setdefault(f"{scheme}_proxy", address)
    os.environ["no_proxy"] = os.environ["NO_PROXY"] = ",".join(dict.fromkeys([*exempt, *_LOOPBACK]))
