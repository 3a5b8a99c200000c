"""Threads for kernels compiled with `nogil`. numba's own `parallel` can abort the process inside a UDF."""

import logging
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_on_cores(function: Callable[[Job], Result], jobs: Iterable[Job]) -> list[Result]:
    """The results in the order of the jobs, so that sums do not depend on the number of threads."""
    with ThreadPoolExecutor(core_count()) as pool:
        return list(pool.map(function, jobs))


map_batches: Callable[[Callable[[Any], Any], Iterable[Any]], list[Any]] = map_on_cores
"""Like `map_on_cores`, for a module's own function and jobs that pickle. A run on a cluster replaces it.

Call it as `parallel.map_batches`, so that the replacement is seen.
"""

tell_user: Callable[[str], None] = logging.getLogger("searoom").info
"""Says that a long job is starting, or how far it is. A run replaces it by its own progress line."""
