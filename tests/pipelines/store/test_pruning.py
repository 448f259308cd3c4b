"""Pruning keeps whatever still counts or is traced to, and nothing else."""

from pathlib import Path

import duckdb
import pytest

import sparewise
from sparewise.pipelines.pruning.old_results import RESULT_KINDS
from support.command_line import invoke, invoke_json
from support.mission_files import BASELINE
from support.stores import event_days, events, plant, rows, shelf, stock

DB = Path("sparewise.duckdb")
ASSETS = "asset,observed_from,observed_to\nA,2023-01-01,2024-12-31"
CATALOGUE = """
    SELECT schema_name, table_name, column_name, data_type, comment FROM duckdb_columns()
    WHERE NOT internal ORDER BY ALL
"""


def plan_on(*days, on_hand=0):
    sparewise.ingest(plant(log=events(*days), assets=ASSETS, stock=stock(PUMP=on_hand)))
    return sparewise.spares(probability=0.99)


def values_of(column):
    """The values that each table has in a column of this name."""
    tables = rows(
        "SELECT schema_name || '.' || table_name FROM duckdb_columns() "
        f"SEMI JOIN duckdb_tables() USING (table_oid) WHERE column_name = '{column}'"
    )
    return {
        name: {value for (value,) in rows(f"SELECT {column} FROM {name}")} for (name,) in tables
    }


@pytest.mark.slow
def test_old_plans_and_replaced_rows_go_and_the_rest_still_traces():
    first, _, latest = plan_on(1), plan_on(1, 2, on_hand=1), plan_on(1, 2, 3, on_hand=2)
    for _ in range(2):
        sparewise.mission(BASELINE)
    with duckdb.connect(DB) as client:
        client.execute("CREATE TABLE out.mine AS SELECT 'note' AS note")
        client.execute("CREATE TABLE bulk AS SELECT hash(i) FROM range(300_000) AS t(i)")
        client.execute("CREATE TABLE after_bulk AS FROM range(9); CHECKPOINT; DROP TABLE bulk")
    before, catalogue = DB.read_bytes(), rows(CATALOGUE)
    report = sparewise.report(plan=first.plan_id).files[0].read_bytes()

    flags = ["--keep-days", 0, "--keep-plan", first.plan_id]
    foreseen = invoke_json("prune", *flags, "--dry-run")
    assert DB.read_bytes() == before
    done = invoke_json("prune", *flags)

    assert (done["files"], done["results"]) == (foreseen["files"], foreseen["results"])
    assert done["results"] == {"out.endurance": 2, "out.missions": 1, "out.plans": 1}
    assert {(file["file"], file["load_id"]) for file in done["files"]} == {
        ("log.csv", 2),
        ("stock.csv", 2),
    }
    assert done["bytes_after"] == DB.stat().st_size < len(before) - 2_000_000
    gone = {file["file_id"] for file in done["files"]}
    holders = {table for table, ids in values_of("file_id").items() if ids & gone}
    assert holders == {"core.files", "core.load_entries", "core.pruned_files"}
    assert set().union(*values_of("plan_id").values()) == {first.plan_id, latest.plan_id}
    assert len(set().union(*values_of("endurance_id").values())) == 4
    assert (rows(CATALOGUE), rows("FROM out.mine")) == (catalogue, [("note",)])
    assert rows("SELECT count(*) FROM raw.events") == [(1 + 3,)]
    assert sparewise.report(plan=first.plan_id).files[0].read_bytes() == report
    assert sparewise.spares(probability=0.99) == latest

    with pytest.raises(sparewise.InputError, match=r"log\.csv.*pruned"):
        sparewise.forget(3)
    assert plan_on(1, 2, on_hand=1).plan_id == latest.plan_id + 1
    assert (event_days(), shelf()) == ([1, 2], {"PUMP": 1})


@pytest.mark.slow
def test_a_recent_load_can_still_be_undone():
    for days in ([1], [1, 2], [1, 2, 3]):
        sparewise.ingest(plant(log=events(*days)))
    with duckdb.connect(DB) as client:
        client.execute("UPDATE core.loads SET loaded_at = '2020-01-01' WHERE load_id < 3")
    assert [file.load_id for file in sparewise.prune(keep_days=30).files] == [1]
    sparewise.forget(3)
    assert event_days() == [1, 2]
    assert sparewise.prune(keep_days=30).files == ()
    assert [file.load_id for file in sparewise.prune(keep_days=0).files] == [3]


def test_records_that_a_shorter_log_was_saved_over_are_kept():
    sparewise.ingest(plant(log=events(1, 2)))
    warned = sparewise.ingest(plant(log=events(20, 21))).notices
    assert "log_overwritten" in [notice.code for notice in warned]
    assert sparewise.prune(keep_days=0).files == ()


@pytest.mark.slow
def test_a_failed_check_is_kept_for_its_notice():
    sparewise.ingest(plant(log=events(*range(1, 29)), assets=ASSETS))
    for split in ("2024-01-10", "2024-01-20", "2024-01-25"):
        sparewise.backtest(split=split)
    with duckdb.connect(DB) as client:
        client.execute("UPDATE out.backtests SET passed = day(split) > 10")
    sparewise.prune(keep_days=0)
    assert rows("SELECT day(split) FROM out.backtests") == [(10,), (25,)]


def test_a_slip_deletes_nothing(radar):
    before = radar.read_bytes()
    assert invoke("prune").exit_code == 2
    assert "There is no plan 7" in invoke("prune", "--keep-days", 0, "--keep-plan", 7).stderr
    assert radar.read_bytes() == before


@pytest.mark.slow
def test_every_table_of_results_is_pruned(radar):
    dated = {table for table in values_of("made_at") if table.startswith("out.")}
    assert dated == {kind.table for kind in RESULT_KINDS}
    for kind in RESULT_KINDS:
        assert set(values_of(kind.key)) == {kind.table, *kind.row_tables.values()}
    order = [kind.table for kind in RESULT_KINDS]
    for place, kind in enumerate(RESULT_KINDS):
        assert {held.table for held in kind.results.values()} <= set(order[place + 1 :])
