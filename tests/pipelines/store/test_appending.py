from pathlib import Path

import duckdb
import polars as pl
import pytest

import sparewise
from sparewise.pipelines import store
from sparewise.pipelines.store import Database, appends
from support.folders import write_folder
from support.stores import EVENTS_HEADER, event_days, events, rows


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


def long_remarks(count, width):
    lines = (f"A,PUMP,2024-01-02,failure,{number} {'x' * width}" for number in range(count))
    return write_folder(wordy="\n".join([f"{EVENTS_HEADER},remarks", *lines]))


@pytest.mark.slow
def test_wide_rows_get_more_memory_than_a_narrow_log(monkeypatch):
    monkeypatch.setattr("sparewise.pipelines.store.engines._STREAMING_MEMORY", "12MB")
    assert sparewise.ingest(long_remarks(125_000, 250)).loaded == 125_000
    assert rows("SELECT count(DISTINCT other_cells) FROM raw.events") == [(125_000,)]


@pytest.mark.slow
def test_a_shortage_of_memory_names_its_remedy_and_changes_nothing(monkeypatch):
    sparewise.ingest(write_folder(log=events(1)))
    monkeypatch.setenv("SPAREWISE_DB_MEMORY", "12MB")
    with pytest.raises(sparewise.SparewiseError, match="more with SPAREWISE_DB_MEMORY=8GB"):
        sparewise.ingest(long_remarks(10_000, 3000))
    assert event_days() == [1]


def test_what_was_spilled_beside_the_store_is_gone_when_the_write_ends(monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB_MEMORY", "40MB")
    with store.edit_store(Path("small.duckdb"), create=True) as database:
        database.connection.execute(
            "CREATE TEMP TABLE large AS SELECT random() FROM range(8e6::INT)"
        )
        assert list(Path().glob("*.building/sparewise-*/*"))
    assert sorted(path.name for path in Path().iterdir()) == ["small.duckdb", "small.duckdb.lock"]
    with store.edit_store(Path("small.duckdb")) as database:
        assert database.column("store/systems", table=None) == []
