"""The views, `query`, `export`, the worked queries and the data dictionary."""

import csv
import io
import re
from collections import Counter
from pathlib import Path

import duckdb
import polars as pl
import pytest

import sparewise
from sparewise import export
from sparewise.pipelines import store
from support.command_line import invoke, invoke_json
from support.folders import ROOT, write_folder
from support.stores import rows, stock

FLEET = ROOT / "sample_data" / "fleet"
QUERIES = re.findall(
    r"```sql\n(.*?)```", (ROOT / "docs/reference/queries.md").read_text("utf-8"), re.DOTALL
)


@pytest.fixture
def plan(fleet, fleet_run):
    return fleet_run.plan


def test_every_worked_query_has_an_answer(plan):
    assert len(QUERIES) >= 12
    for sql in QUERIES:
        assert sparewise.query(sql), sql


def test_every_view_and_each_of_its_columns_has_a_comment(plan):
    ours = "WHERE schema_name = 'main' AND NOT internal"
    assert {name for (name,) in rows(f"SELECT view_name FROM duckdb_views() {ours}")} == set(
        store.analysts_views()
    )
    assert rows(f"SELECT view_name FROM duckdb_views() {ours} AND comment IS NULL") == []
    assert rows(f"SELECT column_name FROM duckdb_columns() {ours} AND comment IS NULL") == []


def test_the_views_agree_with_the_plan_and_the_files(plan):
    assert dict(rows("SELECT niin, spares FROM current_plan")) == plan.spares
    assert dict(rows("SELECT niin, short FROM stock_against_plan WHERE short > 0")) == plan.spares
    assert {name for (name,) in rows("SELECT file FROM plan_files")} == {
        path.name for path in FLEET.glob("*.csv")
    }
    counted = dict(rows("SELECT niin, failures FROM part_rates WHERE failures > 0"))
    assert dict(rows("SELECT niin, sum(failures) FROM part_history GROUP BY niin")) == counted
    assert rows("SELECT niin FROM worst_actors WHERE rank = 1") == [
        (max(counted, key=counted.get),)
    ]
    with (FLEET / "parts.csv").open(encoding="utf-8") as file:
        listed = Counter(row["niin"] for row in csv.DictReader(file))
    assert dict(rows("SELECT niin, count(*) FROM where_used GROUP BY niin")) == listed


def test_new_stock_shows_against_the_plan_at_once(plan):
    niin, spares = plan.lines[0].niin, plan.lines[0].spares + plan.lines[0].on_hand
    sparewise.ingest(write_folder(stock=stock(**{niin: spares - 1})))
    assert rows(f"SELECT planned, short FROM stock_against_plan WHERE niin = '{niin}'") == [
        (spares, 1)
    ]
    assert rows("SELECT DISTINCT data_has_changed FROM current_plan") == [(True,)]


def test_query_prints_a_table_csv_or_json(plan):
    sql = "SELECT 1.5 AS a, '=é,\"x\"' AS b, NULL AS c, 0.1::DOUBLE + 0.2 AS a"
    assert invoke_json("query", sql) == [{"a": 1.5, "b": '=é,"x"', "c": None, "a_1": 0.1 + 0.2}]
    assert list(csv.reader(io.StringIO(invoke("query", sql, "--csv").stdout))) == [
        ["a", "b", "c", "a_1"],
        ["1.5", '\'=é,"x"', "", repr(0.1 + 0.2)],
    ]
    assert invoke("query", sql).stdout.split()[-4:] == ["1.5", '=é,"x"', "-", "0.3"]
    assert "and 1 more" in invoke("query", "FROM range(1001)").stdout
    assert invoke("query", sql, "--csv", "--json").exit_code == 2


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM core.files",
        "SELECT 1; DROP VIEW current_plan",
        "EXPLAIN ANALYZE DELETE FROM core.files",
        "CREATE TABLE t AS PIVOT part_history ON source USING sum(failures)",
        "COPY current_plan TO 'leak.csv'",
        "FROM 'data/stock.csv'",
    ],
)
def test_query_changes_nothing_and_reads_only_the_store(plan, sql):
    write_folder(stock=stock(P=1))
    before = Path("sparewise.duckdb").read_bytes()
    with pytest.raises(sparewise.InputError):
        sparewise.query(sql)
    assert Path("sparewise.duckdb").read_bytes() == before
    assert not Path("leak.csv").exists()


def test_export_writes_parquet_that_another_library_reads(plan):
    written = {each["table"]: each for each in invoke_json("export", "it's here")["tables"]}
    lines = pl.read_parquet(written["current_plan"]["file"])
    assert dict(lines.select("niin", "spares").iter_rows()) == plan.spares
    assert [(written["core.events"]["rows"],)] == rows("SELECT count(*) FROM core.events")
    assert len(list(Path("it's here").iterdir())) == len(written)


def test_export_takes_an_analysts_table_and_keeps_out_of_input_folders(plan):
    with duckdb.connect("sparewise.duckdb") as client:
        client.execute('CREATE TABLE "../my ""own""" AS SELECT 7 AS n')
    (own,) = export("out", table='../my "own"').tables
    assert (own.file.parent, pl.read_parquet(own.file)["n"].to_list()) == (Path("out"), [7])
    with pytest.raises(sparewise.InputError, match="Did you mean 'current_plan'"):
        export("out", table="current_plans")
    sparewise.ingest(write_folder(stock=stock(P=1)))
    with pytest.raises(sparewise.InputError, match="holds input files"):
        export("data")
