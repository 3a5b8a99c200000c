"""dbt, as the child process of a run. It reports each step as a line of JSON.

A process of its own frees dbt's memory and its lock on the warehouse, and keeps its global state away from
notebooks and from Prefect.
"""

import faulthandler
import gc
import json
import os
import sys
from typing import Any

from searoom.flows.run.processes import when_parent_ends

MARK = "searoom:"


def _tell(**message: Any) -> None:
    sys.stdout.write(f"{MARK}{json.dumps(message)}\n")
    sys.stdout.flush()


def _on_event(event: Any) -> None:
    if event.info.name == "LogStartLine":
        _tell(node=event.data.node_info.node_name, index=event.data.index, total=event.data.total)


def main(arguments: list[str]) -> None:
    faulthandler.enable(all_threads=False)
    when_parent_ends(lambda: os._exit(1))
    # dbt makes millions of small objects that live on, and the collector would keep looking them over.
    gc.set_threshold(200_000, 50, 100)
    from dbt.cli.main import dbtRunner

    from searoom.udfs import parallel

    parallel.tell_user = lambda text: _tell(note=text)
    if scheduler := os.environ.get("SEAROOM_SCHEDULER"):
        from searoom.flows.orchestration.cluster import batch_mapper

        parallel.map_batches = batch_mapper(scheduler)
    outcome = dbtRunner(callbacks=[_on_event]).invoke(arguments)
    if outcome.exception:
        _tell(failed="dbt", status="error", message=str(outcome.exception))
    for result in getattr(outcome.result, "results", []):
        if result.status in ("error", "fail"):
            _tell(failed=result.node.name, status=str(result.status), message=result.message or "")
        _tell(timed=result.node.name, seconds=result.execution_time)
    os._exit(0 if outcome.success else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
