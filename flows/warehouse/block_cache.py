"""Keep DuckDB's copy of the warehouse small while dbt builds.

DuckDB keeps each block that it has read or written until it reaches its memory limit, so a run's memory would grow with
the feed. The system caches the same file anyway. Lowering the limit for a moment is the only way to drop such blocks.
"""

import threading
import time
from contextlib import suppress

import duckdb

KEPT_BYTES, MOST_BYTES = 300e6, 400e6
"""What is kept is also the room for whatever a model asks for in that moment."""
_LOOK_EVERY_S = 0.25


def keep_small(connection: duckdb.DuckDBPyConnection, memory_limit: str) -> None:
    """In a thread, until the connection is closed."""

    def watch() -> None:
        with suppress(duckdb.Error):
            while True:
                time.sleep(_LOOK_EVERY_S)
                with connection.cursor() as cursor:
                    trim(cursor, memory_limit)

    threading.Thread(target=watch, daemon=True).start()


def trim(connection: duckdb.DuckDBPyConnection, memory_limit: str) -> None:
    used = dict(connection.execute("select tag, memory_usage_bytes from duckdb_memory()").fetchall())
    if used["BASE_TABLE"] > MOST_BYTES:
        lowered = sum(used.values()) - used["BASE_TABLE"] + int(KEPT_BYTES)
        # Where too much is in use, the first statement fails and changes nothing.
        with suppress(duckdb.OutOfMemoryException):
            connection.execute(f"set memory_limit = '{lowered}B'; set memory_limit = '{memory_limit}'")
