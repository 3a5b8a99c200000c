"""dbt's process, forked from one that has loaded already, which spares each build in the tests some seconds.

Tests that call the command line start it as a user's run does.
"""

import multiprocessing
import multiprocessing.forkserver
import os
import sys
from pathlib import Path
from unittest.mock import patch

from searoom.flows.warehouse import dbt_child, dbt_process

IS_POSSIBLE = "forkserver" in multiprocessing.get_all_start_methods()


def _serve(orders, messages, environment):
    for end, number in ((orders, 0), (messages, 1), (messages, 2)):
        os.dup2(end.fileno(), number)
    sys.stdin = os.fdopen(0, encoding="utf-8")
    os.environ.clear()
    os.environ.update(environment)
    dbt_process.serve()


class ForkedDbt:
    """As much of `subprocess.Popen` as DbtChild uses."""

    def __init__(self):
        context, environment = multiprocessing.get_context("forkserver"), dbt_child.environment()
        context.set_forkserver_preload(["support.loaded_dbt"])
        with patch.dict(os.environ, environment, PYTHONPATH=str(Path(__file__).parents[1]), PYTHONSAFEPATH="1"):
            multiprocessing.forkserver.ensure_running()
        (orders, to_child), (from_child, messages) = context.Pipe(duplex=False), context.Pipe(duplex=False)
        with orders, to_child, from_child, messages:
            self._process = context.Process(target=_serve, args=(orders, messages, environment))
            self._process.start()
            self.stdin = os.fdopen(os.dup(to_child.fileno()), "w", encoding="utf-8")
            self.stdout = os.fdopen(os.dup(from_child.fileno()), encoding="utf-8", errors="replace")

    def kill(self):
        self._process.kill()

    def wait(self):
        self._process.join()
        return self._process.exitcode

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wait()
        self.stdout.close()
        self.stdin.close()
