"""Older, newer and foreign stores, and older clients."""

import gzip
import json
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

import sparewise
from sparewise.pipelines import store
from support.folders import ROOT
from support.stores import plant, rows, stock

DB = Path("sparewise.duckdb")
FIXTURES = sorted(Path(__file__).with_name("formats").glob("*.gz"))
NEWEST = len(list((ROOT / "sql" / "migrations").iterdir()))
COLUMNS = """
    SELECT schema_name, table_name, column_name, data_type FROM duckdb_columns()
    WHERE NOT internal ORDER BY schema_name, table_name, column_index
"""


@pytest.fixture
def next_format(radar, monkeypatch):
    """A made-up later Sparewise, with one more migration and one more view."""
    sql = Path(shutil.copytree(ROOT / "sql", "sql")).resolve()
    migration = sql / "migrations" / f"{NEWEST + 1:03}" / "10_made_up.sql"
    migration.parent.mkdir()
    migration.write_text("CREATE TABLE core.made_up AS SELECT count(*) AS parts FROM core.parts;")
    (sql / "views" / "99.sql").write_text("CREATE OR REPLACE VIEW tally AS FROM core.made_up;")
    monkeypatch.setattr(store.database, "SQL_FOLDER", sql)
    monkeypatch.setattr(store.database, "_parsed", {})
    return migration


def test_an_older_store_migrates_with_a_backup_and_keeps_an_analysts_namesake(next_format):
    with duckdb.connect(DB) as client:
        client.execute("CREATE VIEW tally AS SELECT 'mine' AS note")
    before = DB.read_bytes()
    assert sparewise.query(f"FROM tally, tally_format_{NEWEST}") == [{"parts": 52, "note": "mine"}]
    assert Path(f"{DB}.format-{NEWEST}.backup").read_bytes() == before
    assert rows("SELECT max(format_version) FROM core.store_format") == [(NEWEST + 1,)]
    assert sparewise.spares().total_spares == 10


def test_a_migration_that_fails_changes_nothing(next_format):
    next_format.write_text("DELETE FROM core.files; SELECT error('made up');")
    before = DB.read_bytes()
    with pytest.raises(duckdb.Error, match="made up"):
        sparewise.query("SELECT 1")
    assert DB.read_bytes() == before


def described(path):
    """Everything that a store declares, and the number of rows in each of its tables."""
    queries = [
        "SELECT tags FROM duckdb_databases() WHERE path IS NOT NULL",
        "SELECT schema_name, table_name, comment, sql, estimated_size FROM duckdb_tables()",
        # DuckDB writes the names in an EXCLUDE in any order.
        "SELECT view_name, comment, list_sort(regexp_extract_all(sql, '\\w+')) FROM duckdb_views()",
        "SELECT function_name, macro_definition FROM duckdb_functions() WHERE NOT internal",
        "SELECT schema_name, table_name, column_name, comment FROM duckdb_columns()",
        "SELECT * EXCLUDE (applied_at) FROM core.store_format",
    ]
    with duckdb.connect(path, read_only=True) as client:
        return [sorted(client.execute(query).fetchall(), key=str) for query in queries]


def test_a_new_store_is_what_the_migrations_make(monkeypatch):
    shipped = store.migrations.empty_store_file()
    assert list(shipped.parent.iterdir()) == [shipped], "Run formats/make_empty.py"
    started_at = store.utc_now()
    with store.edit_store(DB, create=True):
        pass
    assert rows("SELECT min(applied_at) FROM core.store_format")[0][0] >= started_at
    monkeypatch.setattr(store.migrations, "empty_store_file", lambda: Path("absent.gz"))
    with store.edit_store(Path("migrated.duckdb"), create=True):
        pass
    assert described(DB) == described("migrated.duckdb")


def test_a_new_store_follows_a_migration_that_the_empty_store_lacks(next_format):
    DB.unlink()
    next_format.write_text("CREATE TABLE core.made_up AS SELECT 7 AS parts;")
    sparewise.ingest(plant())
    assert sparewise.query("FROM tally") == [{"parts": 7}]


def _newer():
    with duckdb.connect(DB) as client:
        client.execute("UPDATE core.store_format SET format_version = 999")


def _other_duckdb(statement):
    DB.unlink()
    with duckdb.connect(DB) as client:
        client.execute(statement)


def _sqlite():
    DB.unlink()
    with closing(sqlite3.connect(DB)) as client:
        client.execute("CREATE TABLE theirs (a)")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (_newer, "has format 999"),
        (lambda: _other_duckdb("CREATE TABLE theirs (a INT)"), "not a Sparewise store"),
        (lambda: _other_duckdb("CREATE VIEW theirs AS SELECT 1"), "not a Sparewise store"),
        (_sqlite, "not a Sparewise store"),
        (lambda: DB.write_text("niin,quantity\nP,1\n"), "not a Sparewise store"),
        (lambda: DB.write_bytes(DB.read_bytes()[:20_000]), "Restore it from a backup"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_untouched(radar, make, message):
    make()
    before = DB.read_bytes()
    for command in (lambda: sparewise.ingest(plant()), sparewise.fit):
        with pytest.raises(sparewise.InputError, match=message):
            command()
    assert DB.read_bytes() == before


def test_a_table_named_as_the_store_is_refused():
    with pytest.raises(sparewise.InputError, match="not a Sparewise store"):
        sparewise.ingest(plant(), db="plant/parts.csv")


def test_every_format_has_a_fixture():
    assert {path.name for path in FIXTURES} == {f"format-{n + 1}.gz" for n in range(NEWEST)}


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_a_store_of_each_format_opens_whole_in_the_present_one(fixture, _fitted_radar):
    DB.write_bytes(gzip.decompress(fixture.read_bytes()))
    tables = rows("SELECT schema_name || '.' || table_name FROM duckdb_tables()")
    stored = {table: rows(f"FROM {table}") for (table,) in tables}
    assert [table for table, found in stored.items() if not found] == []
    headers = {table: [row[0] for row in rows(f"DESCRIBE {table}")] for table in stored}

    assert sparewise.query("SELECT row_number FROM rejected_rows") == [{"row_number": 12}]
    assert rows(COLUMNS) == rows(COLUMNS, _fitted_radar)
    for table, found in stored.items():
        names = ", ".join(f'"{name}"' for name in headers[table])
        assert rows(f"SELECT {names} FROM {table} LIMIT {len(found)}") == found, table
    assert sparewise.explain("PUMP", system="plant").plan.plan_id == 1
    assert sparewise.report(system="plant").files
    ((last_plan_id,),) = rows("SELECT max(plan_id) FROM out.plans")
    (plan,) = sparewise.run(plant(stock=stock(PUMP=99, SEAL=99))).systems
    assert (plan.plan_id, plan.total_spares) == (last_plan_id + 1, 0)


READ_EVERYTHING = """
import duckdb, json, sys
client = duckdb.connect(sys.argv[1], read_only=True)
found = {}
for name in sys.argv[2:]:
    try:
        found[name] = len(client.execute("SELECT * FROM " + name).fetchall())
    except duckdb.Error as error:
        found[name] = str(error)
print(json.dumps([duckdb.__version__, found]))
"""


@pytest.mark.slow
def test_a_duckdb_1_client_reads_every_table_and_view():
    python = os.environ.get("SPAREWISE_OLD_DUCKDB_PYTHON")
    if not python:
        pytest.skip("SPAREWISE_OLD_DUCKDB_PYTHON names no Python with DuckDB 1.x")
    sparewise.run(ROOT / "sample_data" / "fleet")
    sparewise.run(ROOT / "sample_data" / "radar")
    relations = rows("SELECT table_schema || '.' || table_name FROM information_schema.tables")
    with duckdb.connect(DB, read_only=True) as client:
        expected = {name: client.sql(f"FROM {name}").shape[0] for (name,) in relations}
    command = [python, "-c", READ_EVERYTHING, DB, *expected]
    version, found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert version.startswith("1.")
    assert found == expected
