import duckdb
import polars as pl
import pytest

from sparewise.pipelines.store import Database, appends


@pytest.mark.parametrize("most_bytes", [40, 10**6])
def test_every_row_arrives_once_and_in_order(monkeypatch, most_bytes):
    monkeypatch.setattr(appends, "_ROWS_AT_ONCE", 8)
    monkeypatch.setattr(appends, "_MOST_BYTES_HELD", most_bytes)
    numbers = iter(range(100))
    with duckdb.connect() as client:
        client.execute("CREATE TABLE t (n BIGINT)").fetchall()
        with appends.appending(Database(client), "t") as add:
            for size in (0, 3, 5, 20, 0, 1, 6):
                add(pl.DataFrame({"n": [next(numbers) for _ in range(size)]}, {"n": pl.Int64}))
        assert client.sql("FROM t").fetchall() == [(n,) for n in range(35)]
