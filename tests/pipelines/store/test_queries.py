"""`query` can write nothing, even if one of its two guards fails."""

from pathlib import Path

import duckdb
import pytest

import sparewise
from sparewise.pipelines.store import querying

TO_THE_STORE = "COPY (SELECT 1) TO '{db}' (USE_TMP_FILE false)"
WRITING = [
    f"EXPLAIN ANALYZE {TO_THE_STORE}",
    f"/* é */ explain (analyze, format json) {TO_THE_STORE}",
    "EXPLAIN ANALYZE COPY (SELECT 1) TO '{db}.wal'",
    f"WITH é AS ({TO_THE_STORE}) SELECT 1",
    "WITH x AS MATERIALIZED ( -- note\n COPY (SELECT 1) TO 'new.csv') FROM x",
    "EXPLAIN ANALYZE WITH x AS (DELETE FROM core.files RETURNING *) FROM x",
    "WITH x AS (PIVOT core.files ON load_id USING count(*)) INSERT INTO core.files FROM x",
    "EXPORT DATABASE 'exported'",
    "ATTACH 'other.duckdb'",
    "CREATE TABLE t AS PIVOT core.files ON load_id USING count(*)",
]


def test_the_text_alone_shows_that_a_statement_writes():
    with duckdb.connect() as connection:
        assert [sql for sql in WRITING if querying._only_reads(connection, sql)] == []


def test_the_connection_alone_stops_every_write(radar, monkeypatch):
    monkeypatch.setattr(querying, "_only_reads", lambda *_: True)
    before = radar.read_bytes()
    for sql in WRITING:
        with pytest.raises(sparewise.InputError, match="The query failed"):
            sparewise.query(sql.format(db=radar))
    assert (radar.read_bytes(), list(Path().iterdir())) == (before, [Path(radar.name)])
    assert sparewise.query("SELECT current_setting('temp_directory') AS spill") == [{"spill": ""}]


def test_reading_statements_still_run(radar):
    for sql in [
        "EXPLAIN ANALYZE SELECT count(*) FROM core.parts",
        "EXPLAIN (FORMAT json) FROM core.parts",
        "EXPLAIN (SELECT 1)",
        "WITH x AS (SELECT 'AS (COPY' AS copy) SELECT max(copy) AS update FROM x",
        "PIVOT core.parts ON quantity USING count(*) GROUP BY system",
        "SUMMARIZE core.parts",
    ]:
        assert sparewise.query(sql), sql
