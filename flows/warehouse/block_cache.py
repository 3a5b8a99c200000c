"""Keep DuckDB's copy of the warehouse small while dbt builds.

DuckDB keeps each block that it has read or written until it reaches its memory limit, so a run's memory would grow with
the feed. The system caches the same file anyway. Lowering the limit for a moment is the only way to drop such blocks.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import duckdb

from searoom.flows.run.processes import give_back_memory

KEPT_BYTES, MOST_BYTES = 200e6, 250e6
_LOOK_EVERY_S = 0.25
_GIVE_BACK = """
    set allocator_background_threads = true;
    set allocator_bulk_deallocation_flush_threshold = '16MB';
    set allocator_flush_threshold = '32MB';
    set global write_buffer_row_group_count = 1
"""


class Trimmer:
    """For all connections of one dbt process, whose limit is `memory_limit`."""

    def __init__(self, memory_limit: str) -> None:
        self._memory_limit, self._has_trimmed, self._is_off = memory_limit, False, threading.Event()

    def watch(self, connection: duckdb.DuckDBPyConnection) -> None:
        """In a thread, until the connection is closed."""

        def look() -> None:
            with suppress(duckdb.Error):
                while not self._is_off.wait(_LOOK_EVERY_S):
                    with connection.cursor() as cursor:
                        self.trim(cursor)

        threading.Thread(target=look, daemon=True).start()

    def trim(self, connection: duckdb.DuckDBPyConnection) -> None:
        used = dict(connection.execute("select tag, memory_usage_bytes from duckdb_memory()").fetchall())
        if used["BASE_TABLE"] <= MOST_BYTES:
            return
        if not self._has_trimmed:
            self._has_trimmed = True
            connection.execute(_GIVE_BACK)
        lowered = sum(used.values()) - used["BASE_TABLE"] + int(KEPT_BYTES)
        # Where too much is in use, the first statement fails and changes nothing.
        with suppress(duckdb.OutOfMemoryException):
            connection.execute(f"set memory_limit = '{lowered}B'; set memory_limit = '{self._memory_limit}'")
        give_back_memory()

    def with_second_chance(self, invoke: Callable[[], Any]) -> Any:
        """dbt's outcome. A model that asked for much in just such a moment is built again, with the limit at rest."""
        outcome = invoke()
        messages = [result.message or "" for result in getattr(outcome.result, "results", [])]
        if self._has_trimmed and not self._is_off.is_set() and any("Out of Memory" in one for one in messages):
            self._is_off.set()
            return invoke()
        return outcome
