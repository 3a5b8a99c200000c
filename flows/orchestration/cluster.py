"""Dask: a local cluster or a given one, for reading files and for trajectory batches."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from typing import Any
from uuid import uuid4

from searoom.flows.errors import InputError, SearoomError

_CONNECT_TIMEOUT_S = 15


def require_dask(workers: int | None, scheduler: str | None) -> None:
    """Raises InputError where the options cannot be met."""
    if workers is not None and scheduler:
        raise InputError("Give --workers for a local cluster or --scheduler for another, not both.")
    if workers is not None and workers < 1:
        raise InputError("--workers must be at least 1.")
    if (workers or scheduler) and find_spec("prefect_dask") is None:
        raise InputError(
            '--workers and --scheduler need the extra "dask". In the checkout, type: pip install ".[dask]"'
        )


@contextmanager
def cluster_address(workers: int | None, scheduler: str | None) -> Iterator[str | None]:
    """The scheduler's address, if any. A local cluster listens on loopback, and lasts as long as the block."""
    require_dask(workers, scheduler)
    if not (workers or scheduler):
        yield None
        return
    from distributed import Client, LocalCluster

    if scheduler:
        try:
            Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False).close()
        except (OSError, ValueError) as error:
            raise SearoomError(f"No Dask scheduler answers at {scheduler}: {error}. Check the address.") from None
        yield scheduler
        return
    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        # DuckDB keeps to the study's own limit.
        memory_limit=0,
        silence_logs=logging.ERROR,
    ) as cluster:
        yield cluster.scheduler_address


def task_runner(address: str) -> Any:
    from prefect_dask import DaskTaskRunner

    return DaskTaskRunner(address=address)


def batch_mapper(address: str) -> Callable[[Callable[[Any], Any], Iterable[Any]], list[Any]]:
    """A map over the cluster. Dask runs a lost worker's batches again, and they depend only on their arguments."""

    def map_batches(function: Callable[[Any], Any], jobs: Iterable[Any]) -> list[Any]:
        from distributed import Client

        with Client(address, set_as_default=False) as client:
            # Bound to the function, or Dask would search each job for its own keys.
            return client.gather([client.submit(partial(function, job), key=f"batch-{uuid4().hex}") for job in jobs])

    return map_batches
