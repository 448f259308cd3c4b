"""`explain` and `diff`, checked against the input files themselves."""

import csv
import shutil
from pathlib import Path

import pytest

import sparewise
from sparewise import diff, explain
from support.command_line import invoke, invoke_json
from support.folders import write_folder
from support.stores import PARTS, plant, stock

LOG = """
    asset,niin,date,action,severity
    A,PUMP,2024-01-05,failure,critical
    A,SEAL,2024-01-06,failure,critical
    A,PUMP,2024-02-01,preventive,
    A,PUMP,2024-03-01,failure,noncritical
    A,pump,2024-04-01,failure,critical
    A,PUMP,2021-01-01,failure,critical
    A,pump,soon,failure,critical
    A,5.96001E+12,2024-04-01,failure,critical
"""
TABLES = {
    "parts": f"{PARTS}\nFAN,1,Fan,50\n00-985-8983,1,[red]Tube\x1b[0m,70\nBELT,1,Belt,5",
    "log": LOG,
    "assets": "asset,observed_from,observed_to\nA,2024-01-01,2024-04-30",
    "installations": "niin,installed_on,removed_on,failed\n"
    "FAN,2024-01-01,2024-06-01,true\nFAN,2024-06-01,,",
    "lifetimes": "niin,age_hours,failed\nBELT,900,false\nBELT,700,true",
    "metrics": "niin,energized_hours,critical_failures\nPUMP,1,1\n9858983,50000,4",
    "stock": stock(PUMP=1),
}


@pytest.fixture(scope="module")
def _planned(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("traced") / "plant", **TABLES)
    sparewise.ingest(folder, db=folder.with_name("store.duckdb"), max_rejects=0.5)
    return sparewise.spares(db=folder.with_name("store.duckdb")), folder


@pytest.fixture
def plan(_planned):
    shutil.copy(_planned[1].with_name("store.duckdb"), "sparewise.duckdb")
    return _planned[0]


def roles(result):
    return {(each.role, each.file): each.rows for each in result.records}


@pytest.mark.slow
def test_explain_leads_from_the_line_to_the_rows_of_a_log(plan):
    result = explain("pump")
    assert (result.pool.spares, result.pool.on_hand) == (plan.spares["PUMP"], 1)
    assert [(p.installed, p.file, p.row) for p in result.placements] == [(2, "parts.csv", 2)]
    assert roles(result) == {
        ("failures", "log.csv"): (2, 6),
        ("other records", "log.csv"): (4, 5),
        ("exposure", "assets.csv"): (2,),
        ("left out", "log.csv"): (7,),
        ("rejected", "log.csv"): (8,),
        ("stock", "stock.csv"): (2,),
    }
    failures = result.records[0]
    lines = list(csv.reader(Path(failures.path).read_text().splitlines()))
    assert [lines[row - 1][3:] for row in failures.rows] == [["failure", "critical"]] * 2
    assert (result.rate.failures, result.warnings) == (2, sparewise.spares().warnings)


def test_explain_follows_each_source_and_keeps_text_as_text(plan):
    assert roles(explain("FAN")) == {
        ("failures", "installations.csv"): (2,),
        ("other records", "installations.csv"): (3,),
    }
    assert roles(explain("BELT"))["failures", "lifetimes.csv"] == (3,)
    assert roles(explain("5960-00-985-8983")) == {("periods", "metrics.csv"): (3,)}
    shown = invoke("explain", "9858983").stdout
    assert "[red]Tube" in shown
    assert "\x1b" not in shown
    assert "4 failures in 50,000 hours" in shown


def test_explain_says_when_the_fit_or_the_data_has_moved_on(plan):
    sparewise.fit(failures="all")
    refitted = explain("PUMP")
    assert (refitted.fit_has_changed, refitted.data_has_changed) == (True, False)
    assert roles(refitted)["failures", "log.csv"] == (2, 5, 6)
    assert "fitted again since plan 1" in refitted.warnings[0]

    sparewise.ingest(write_folder(shelf=stock(PUMP=3)))
    result = invoke_json("explain", "PUMP")
    assert (result["data_has_changed"], result["pool"]["on_hand"]) == (True, 1)
    assert "changed since plan 1 (shelf.csv, stock.csv)" in result["warnings"][0]
    assert "have not been fitted" in result["warnings"][-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "PUMPS"], "Did you mean 'PUMP'?"),
        (["explain", "PUMP", "--plan", 7], "no plan 7"),
        (["explain", "PUMP", "--system", "other"], "no system 'other'"),
        (["diff"], "no plan before plan 1"),
        (["diff", 1, 7], "no plan 7"),
    ],
)
def test_what_does_not_exist_is_named(plan, arguments, message):
    result = invoke(*arguments)
    assert result.exit_code == 1
    assert message in result.stderr


def test_explain_needs_no_plan_and_no_fit():
    sparewise.ingest(plant())
    assert "There is no plan yet" in invoke("explain", "PUMP").stdout


@pytest.mark.slow
def test_diff_gives_the_lines_and_what_is_behind_them(plan):
    sparewise.ingest(write_folder(shelf=stock(PUMP=40)))
    second = sparewise.spares()
    third = sparewise.spares(days=200)

    stocked = diff(1, 2)
    changes = {
        n: second.spares.get(n, 0) - plan.spares.get(n, 0) for n in plan.spares | second.spares
    }
    assert {line.niin: line.change for line in stocked.lines} == {
        n: c for n, c in changes.items() if c
    }
    assert [line.changed_inputs for line in stocked.lines if line.niin == "PUMP"] == [("on_hand",)]
    assert [f.file for f in stocked.files_removed + stocked.files_added] == [
        "stock.csv",
        "shelf.csv",
    ]
    assert stocked.settings == ()

    latest = invoke_json("diff")
    assert (latest["before"]["plan_id"], latest["after"]["plan_id"]) == (2, 3)
    assert latest["settings"] == [{"name": "days", "before": 90, "after": 200}]
    assert (
        sum(line["change"] for line in latest["lines"]) == third.total_spares - second.total_spares
    )
    shown = invoke("diff", 1).stdout
    assert "--days: 90 to 200" in shown
    assert "on_hand 1 to 40" in shown
    assert "The lists are the same" in invoke("diff", 2, 2).stdout
