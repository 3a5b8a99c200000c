"""dbt, as the child process of a run.

A process of its own frees dbt's memory and its lock on the warehouse, and keeps its global state away from
notebooks and from Prefect. It loads dbt and the UDFs first, while the run still reads its files. Then it takes
one order as a line of JSON, and reports each step as another.
"""

import faulthandler
import gc
import importlib
import json
import os
import sys
from functools import partial
from pathlib import Path
from typing import Any

from searoom.flows.run.processes import when_parent_ends

MARK = "\x1esearoom:"


def _tell(**message: Any) -> None:
    sys.stdout.write(f"{MARK}{json.dumps(message)}\n")
    sys.stdout.flush()


def _on_event(event: Any) -> None:
    if event.info.name == "LogStartLine":
        node = event.data.node_info
        # A test's name is generated from its columns, and tells a user nothing.
        step = "Testing the tables" if node.resource_type == "test" else f"Building {node.node_name}"
        _tell(step=step, index=event.data.index, total=event.data.total)


def _report(outcome: Any) -> bool:
    """Whether the command succeeded."""
    if outcome.exception:
        _tell(failed="dbt", status="error", message=str(outcome.exception), file=None, package=None)
    for result in getattr(outcome.result, "results", []):
        node = result.node
        if result.status in ("error", "fail", "warn"):
            place = {"file": node.original_file_path, "package": node.package_name}
            _tell(failed=node.name, status=str(result.status), message=result.message or "", **place)
        _tell(timed=node.name, seconds=result.execution_time)
    return outcome.success


def load() -> None:
    # Loading makes millions of small objects that live on, and the collector would keep looking them over.
    gc.disable()
    from searoom.flows.warehouse import dbt_loading

    with dbt_loading.shortened():
        for module in ("dbt.cli.main", "dbt.adapters.duckdb", "dbt.task.build"):
            importlib.import_module(module)
        dbt_loading.find_udfs()
    gc.freeze()
    gc.set_threshold(200_000, 50, 100)
    gc.enable()
    # A UDF gives up the GIL at every operation on arrays, and would wait 5 ms each time while dbt's Python runs.
    sys.setswitchinterval(2e-4)


def serve() -> None:
    from dbt.cli.main import dbtRunner

    from searoom.flows.warehouse import block_cache, dbt_shortcuts
    from searoom.udfs import parallel, plugin

    faulthandler.enable(all_threads=False)
    order = json.loads(sys.stdin.readline() or sys.exit(1))
    when_parent_ends(lambda: os._exit(1))
    os.chdir(order["project"])
    os.environ.update(order["environment"])
    parallel.tell_user = lambda text: _tell(note=text)
    trimmer = block_cache.Trimmer(order["environment"].get("SEAROOM_MEMORY", "3GB"))
    plugin.on_connecting.append(trimmer.watch)
    if order["scheduler"]:
        from searoom.flows.orchestration.cluster import batch_mapper

        parallel.map_batches = batch_mapper(order["scheduler"])
    writes_sql = any(arguments[0] != "build" for arguments in order["commands"])
    with dbt_shortcuts.taken(Path(order["templates"]), writes_sql=writes_sql, has_own_models=order["has_own_models"]):
        commands = [partial(dbtRunner(callbacks=[_on_event]).invoke, arguments) for arguments in order["commands"]]
        succeeded = all(_report(trimmer.with_second_chance(command)) for command in commands)
    os._exit(0 if succeeded else 1)


if __name__ == "__main__":
    load()
    serve()
