"""Each script of `sql/rates` declares its tables, and the fit calls them in an order that works."""

import pytest

import sparewise
from sparewise.pipelines.store import Database
from support.folders import write_folder
from support.sql_scripts import declared_by, header_lines, script_names, used_by

TABLES = {
    "parts": "niin,quantity\nA,1\nB,1\nC,1\nD,1",
    "meters": "asset,date,meter_hours\nS,2020-01-01,5\nS,2020-06-01,900",
    "assets": "asset,observed_from,observed_to\nS,2020-01-01,2021-01-01",
    "events": "asset,niin,date,action\n"
    + "\n".join(f"S,A,2020-{month:02}-15,failure" for month in (1, 2, 4, 5, 8, 9, 12)),
    "installations": "niin,installed_on,removed_on,failed\nB,2020-01-01,2020-03-01,true",
    "lifetimes": "niin,age_hours,failed\nC,100,true",
    "metrics": "niin,energized_hours,critical_failures\nD,1000,2",
}
# Two systems of one folder whose jobs take several units, so that each looks at the other's.
LINES = [(system, f"P{n}", n) for system in "XY" for n in range(1, 10)]
BATCHES = {
    "parts": "system,niin,quantity\n" + "\n".join(f"{x},{niin},9" for x, niin, _ in LINES),
    "events": "system,asset,niin,date,action,quantity\n"
    + "\n".join(f"{x},S,{niin},2020-0{n // 2 + 1}-{3 * n:02},failure,{n}" for x, niin, n in LINES),
}


@pytest.mark.parametrize("name", script_names())
def test_a_script_declares_the_tables_that_its_sql_uses(name):
    used = used_by(name)
    assert declared_by(name) == used, f"End its opening comment with:\n{header_lines(used)}"


@pytest.fixture
def calls(monkeypatch):
    """The scripts of `sql/rates` that have run, in order."""
    names, run = [], Database._last_statement

    def recording(self, script, values):
        if isinstance(script, str) and script.startswith("rates/"):
            names.append(script.removeprefix("rates/"))
        return run(self, script, values)

    monkeypatch.setattr(Database, "_last_statement", recording)
    return names


def temporary(name, label):
    return {table for table in declared_by(name).get(label, ()) if "." not in table}


@pytest.mark.slow
def test_a_temporary_table_is_complete_before_it_is_read(calls, monkeypatch):
    monkeypatch.setattr("sparewise.pipelines.fitting.evidence.EVENTS_AT_ONCE", 4)
    sparewise.ingest(write_folder(**TABLES))
    sparewise.fit()
    sparewise.replacement(cost_ratio=5)
    sparewise.backtest(split="2020-07-01")
    sparewise.ingest(write_folder("batches", **BATCHES), db="batches.duckdb")
    sparewise.fit(db="batches.duckdb")
    assert set(calls) == set(script_names())

    made, first_reader = set(), {}
    for name in calls:
        if name == "workspace":
            made, first_reader = set(), {}
        reads, makes, changes = (temporary(name, each) for each in ("Reads", "Makes", "Changes"))
        assert reads | changes <= made, f"{name} runs before its tables are made"
        for table in changes:
            assert table not in first_reader, f"{name} changes {table} after {first_reader[table]}"
        made |= makes
        first_reader = dict.fromkeys(reads - changes, name) | first_reader
