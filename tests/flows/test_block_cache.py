from types import SimpleNamespace
from unittest.mock import Mock

import duckdb
import pytest

from searoom.flows.warehouse import block_cache
from searoom.flows.warehouse.block_cache import Trimmer


@pytest.fixture
def warehouse(tmp_path, monkeypatch):
    """With 16 MB of stored blocks in memory."""
    monkeypatch.setattr(block_cache, "KEPT_BYTES", 4e6)
    with duckdb.connect(tmp_path / "some.duckdb", config={"memory_limit": "1GB"}) as connection:
        connection.execute("create table stored as select hash(range) as number from range(2_000_000); checkpoint")
        connection.execute("select bit_xor(number) from stored").fetchall()
        yield connection


@pytest.mark.parametrize(("most_bytes", "is_trimmed"), [(8e6, True), (80e6, False)])
def test_stored_blocks_are_dropped_past_their_share_and_the_limit_stays(warehouse, monkeypatch, most_bytes, is_trimmed):
    monkeypatch.setattr(block_cache, "MOST_BYTES", most_bytes)
    unchanged = "select bit_xor(number), current_setting('memory_limit') from stored"
    before = warehouse.execute(unchanged).fetchall()

    Trimmer("1GB").trim(warehouse)

    (kept_bytes,) = warehouse.execute("select sum(memory_usage_bytes) from duckdb_memory()").fetchall()[0]
    assert kept_bytes < 5e6 if is_trimmed else kept_bytes > 15e6
    assert warehouse.execute(unchanged).fetchall() == before


@pytest.mark.parametrize(
    ("most_bytes", "message", "builds"),
    [(8e6, "Out of Memory Error", 2), (80e6, "Out of Memory Error", 1), (8e6, "Binder Error", 1), (8e6, None, 1)],
)
def test_only_a_want_of_memory_after_trimming_gets_a_second_build(warehouse, monkeypatch, most_bytes, message, builds):
    monkeypatch.setattr(block_cache, "MOST_BYTES", most_bytes)
    invoke = Mock(return_value=SimpleNamespace(result=SimpleNamespace(results=[SimpleNamespace(message=message)])))
    trimmer = Trimmer("1GB")
    trimmer.trim(warehouse)

    trimmer.with_second_chance(invoke)

    assert invoke.call_count == builds
