import os
import pickle
import time
from functools import partial
from pathlib import Path

import polars as pl
import pytest

import sparewise
from sparewise.pipelines import cores, store
from support.folders import ROOT, write_folder
from support.shared_work import process_of


@pytest.fixture
def one_helper(monkeypatch):
    monkeypatch.setenv("SPAREWISE_CORES", "2")
    monkeypatch.setattr(cores, "SECONDS_BEFORE_STARTING", 0)
    with cores.helpers_allowed():
        yield


def shared(items):
    """The first item lasts until a helper has begun the last."""
    begun = Path(f"begun-{time.monotonic_ns()}").resolve()
    return list(cores.shared_map(partial(process_of, os.getpid(), begun), ["wait", *items]))


def test_a_helper_takes_the_last_items_and_the_order_is_kept(one_helper):
    for _ in range(2):
        answers = shared(["a", "b", "c"])
        assert [item for item, _ in answers] == ["wait", "a", "b", "c"]
        assert answers[0][1] == os.getpid() != answers[-1][1]


def test_an_error_is_raised_here_and_a_dead_helper_loses_nothing(one_helper):
    with pytest.raises(ValueError, match=f"in process {os.getpid()}"):
        shared(["raise"])
    assert shared(["die"]) == [("wait", os.getpid()), ("die", os.getpid())]
    assert list(cores.shared_map(abs, [-1, -2])) == [1, 2]


@pytest.mark.parametrize("given", ["0", "two", "1000"])
def test_a_bad_number_of_cores_is_refused(given, monkeypatch):
    monkeypatch.setenv("SPAREWISE_CORES", given)
    with pytest.raises(sparewise.UsageError, match="SPAREWISE_CORES"), cores.helpers_allowed():
        pass


def as_a_helper_would(function, items, here=None):
    def sent(value):
        return pickle.loads(pickle.dumps(value))

    return (sent(sent(function)(sent(item))) for item in items)


def stored(db):
    with store.read_store(Path(db).resolve()) as database:
        names = "SELECT table_name FROM duckdb_tables() WHERE schema_name = 'out'"
        return {
            name: pl.DataFrame(database.connection.table(f"out.{name}"))
            .drop("made_at", "fitted_at", strict=False)
            .rows()
            for (name,) in database.connection.execute(names).fetchall()
        }


@pytest.mark.slow
def test_work_done_by_helpers_leaves_the_same_store_and_files(monkeypatch):
    tables = {
        name: (ROOT / "sample_data" / "fleet" / f"{name}.csv").read_text(encoding="utf-8")
        for name in ("assets", "events", "parts", "rbd", "impact")
    }
    folder = write_folder(**tables)
    here = sparewise.run(folder, db="here.duckdb", out="here")
    monkeypatch.setattr(cores, "shared_map", as_a_helper_would)
    there = sparewise.run(folder, db="there.duckdb", out="there")
    assert (there.systems, there.replays) == (here.systems, here.replays)
    assert stored("there.duckdb") == stored("here.duckdb")
    for ours, theirs in zip(here.files, there.files, strict=True):
        assert theirs.read_bytes() == ours.read_bytes()
