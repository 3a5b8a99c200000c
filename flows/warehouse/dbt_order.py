"""The order in which dbt builds the models that are ready. It changes no result, and keeps the cores busy.

A model named `*_call` fills every core, and the small models hardly one between them, since most of their time is
dbt's own Python. dbt builds layer by layer, which leaves the small ones to run by themselves, before and after.
"""

from collections.abc import Callable, Collection
from typing import Any

_CALL, _LONGEST_CALL = "_call", "threat_call"
_CALL_COST, _LONGEST_CALL_COST = 50, 1000
"""In small models."""


def chain_costs(graph: Any) -> dict[str, int]:
    """For each node, the cost of the dearest chain that starts at it."""
    from networkx import topological_sort

    costs: dict[str, int] = {}
    for node in reversed(list(topological_sort(graph))):
        own = _LONGEST_CALL_COST if node.endswith(_LONGEST_CALL) else _CALL_COST if node.endswith(_CALL) else 1
        costs[node] = own + max((costs[child] for child in graph.successors(node)), default=0)
    return costs


def in_order(ready: Collection[str], running: Collection[str], costs: dict[str, int]) -> list[str]:
    """The dearest chain first. But while a call runs, another gives way to small models, unless the longest waits."""
    is_busy = any(node.endswith(_CALL) for node in running)

    def gives_way(node: str) -> bool:
        return is_busy and node.endswith(_CALL) and costs[node] < _LONGEST_CALL_COST

    return sorted(ready, key=lambda node: (gives_way(node), -costs[node], node))


def handing_out_in_order(hand_out: Callable[..., None]) -> Callable[..., None]:
    """dbt's `handle_job_queue` hands each node to the threads as soon as it is ready. This waits for a free thread."""

    def hand_out_next(task: Any, *arguments: Any) -> None:
        queue = task.job_queue
        with queue.some_task_done:
            queue.some_task_done.wait_for(lambda: queue.queued and len(queue.in_progress) < task.config.threads)
            # A sorted list is a heap.
            queue.inner.queue[:] = enumerate(in_order(queue.queued, queue.in_progress, queue._scores))
        hand_out(task, *arguments)

    return hand_out_next
