"""Threads for kernels compiled with `nogil`. numba's own `parallel` can abort the process inside a UDF."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_on_cores(function: Callable[[Job], Result], jobs: Iterable[Job]) -> list[Result]:
    """The results in the order of the jobs, so that sums do not depend on the number of threads."""
    with ThreadPoolExecutor(core_count()) as pool:
        return list(pool.map(function, jobs))
