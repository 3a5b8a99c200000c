import duckdb
import pytest

from searoom.flows.warehouse import block_cache


@pytest.mark.parametrize(("most_bytes", "is_trimmed"), [(8e6, True), (80e6, False)])
def test_stored_blocks_are_dropped_past_their_share_and_the_limit_stays(tmp_path, monkeypatch, most_bytes, is_trimmed):
    monkeypatch.setattr(block_cache, "KEPT_BYTES", 4e6)
    monkeypatch.setattr(block_cache, "MOST_BYTES", most_bytes)
    with duckdb.connect(tmp_path / "some.duckdb", config={"memory_limit": "1GB"}) as warehouse:
        warehouse.execute("create table stored as select hash(range) as number from range(2_000_000); checkpoint")
        unchanged = "select bit_xor(number), current_setting('memory_limit') from stored"
        before = warehouse.execute(unchanged).fetchall()

        block_cache.trim(warehouse, "1GB")

        (kept_bytes,) = warehouse.execute("select sum(memory_usage_bytes) from duckdb_memory()").fetchall()[0]
        assert kept_bytes < 5e6 if is_trimmed else kept_bytes > 15e6
        assert warehouse.execute(unchanged).fetchall() == before
