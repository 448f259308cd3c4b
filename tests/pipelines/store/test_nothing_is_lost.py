"""Kills, full disks, readers and rival writers, with real processes."""

import os
import shutil
from pathlib import Path

import duckdb
import pytest

import sparewise
from sparewise.pipelines import store
from support import processes
from support.folders import write_folder
from support.processes import answer, start
from support.stores import event_days, events, plant, rows, shelf, stock

pytestmark = pytest.mark.slow

DB = Path("sparewise.duckdb")
BEFORE, AFTER = ([1], {"P": 1}), ([1, 2, 3], {"P": 2, "Q": 2})
SWAPPING = "sparewise.pipelines.store.swapping"
posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows locks open files")


@pytest.fixture(scope="module")
def _first_load(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("first"), log=events(1), stock=stock(P=1))
    sparewise.ingest(folder, db=folder / DB)
    return folder / DB


@pytest.fixture
def new_files(_first_load, monkeypatch):
    """The default store in the state BEFORE, and a folder that leads to AFTER."""
    shutil.copy(_first_load, DB)
    monkeypatch.setattr(store.attaching, "RETRY_SECONDS", 0.0)
    return write_folder(more=events(2, 3), stock=stock(P=2, Q=2))


def state():
    return event_days(), shelf()


def litter():
    return [path.name for path in Path().glob("*.duckdb.*") if path.suffix != ".lock"]


@pytest.mark.parametrize(
    ("module", "name", "delay_seconds", "possible"),
    [
        ("shutil", "copymode", 0, [BEFORE]),
        ("sparewise.pipelines.loading.load", "activate", 0, [BEFORE]),
        (SWAPPING, "swap", 0, [BEFORE]),
        (SWAPPING, "_writers_kept_out", 0.004, [BEFORE, AFTER]),
        (SWAPPING, "copy_file", 0.1, [BEFORE, AFTER]),
        ("sparewise.pipelines.loading.load", "unseen_files", 0.02, [BEFORE, AFTER]),
    ],
)
def test_a_killed_load_leaves_before_or_after(new_files, module, name, delay_seconds, possible):
    child, _ = start(processes.call_and_die, "ingest", new_files, module, name, delay_seconds)
    child.join(processes.PATIENCE_SECONDS)
    assert child.exitcode not in (None, 0, 1)
    assert state() in possible
    sparewise.ingest(new_files)
    assert (state(), litter()) == (AFTER, [])


def test_even_a_command_that_only_reads_clears_what_a_killed_one_left(new_files):
    start(processes.call_and_die, "ingest", new_files, SWAPPING, "swap", 0)[0].join()
    assert litter() == ["sparewise.duckdb.building"]
    sparewise.query("SELECT 1")
    assert litter() == []


@posix_only
@pytest.mark.parametrize("extra_bytes", [-100_000, 0])
def test_a_full_disk_leaves_the_store_as_it_was(new_files, extra_bytes):
    """The limit strikes while the store is copied, or while the copy grows."""
    before = DB.read_bytes()
    _, pipe = start(processes.call, "ingest", new_files, None, len(before) + extra_bytes)
    assert "It is as it was" in answer(pipe)
    assert (DB.read_bytes() == before, litter()) == (True, [])
    sparewise.ingest(new_files)
    assert state() == AFTER


@posix_only
def test_output_files_are_replaced_whole_and_drafts_are_cleared():
    folder = plant()
    sparewise.run(folder)

    def contents():
        return {path.name: path.read_bytes() for path in Path("results").iterdir()}

    first = contents()
    plant(stock=stock(PUMP=9))
    sparewise.run(folder, out="elsewhere")
    _, pipe = start(processes.call, "run", folder, None, 2000)
    assert "Cannot write results" in answer(pipe)
    assert contents() == first

    start(processes.call_and_die, "run", folder, "os", "fsync", 0)[0].join()
    assert contents().items() > first.items()
    sparewise.run(folder)
    assert contents().keys() == first.keys()
    assert contents()["spares.csv"] != first["spares.csv"]


@posix_only
def test_a_load_succeeds_beside_readers_who_never_see_half_of_it(new_files):
    holder, held = start(processes.analyst, True)
    held.send("SELECT count(*) FROM core.stock")
    assert answer(held) == [(1,)]
    _, watcher = start(processes.watch_counts)
    assert answer(watcher) == "watching"
    sparewise.ingest(new_files)
    watcher.send("stop")
    assert answer(watcher) == {(1, 1), (3, 2)}
    held.send("SELECT count(*) FROM core.events")
    assert answer(held) == [(1,)]
    held.send(None)
    holder.join()


@posix_only
def test_a_notebook_in_this_process_may_read_and_is_told_if_it_must_close(new_files):
    with duckdb.connect(DB), pytest.raises(sparewise.TemporaryError, match="This Python session"):
        sparewise.ingest(new_files)
    with duckdb.connect(DB, read_only=True) as notebook:
        assert notebook.sql("SELECT count(*) FROM core.events").fetchall() == [(1,)]
        sparewise.ingest(new_files)
        assert sparewise.query("SELECT count(*) AS n FROM core.events") == [{"n": 3}]
    assert state() == AFTER


def test_where_the_swap_is_forbidden_the_load_waits_beside_the_store(new_files, monkeypatch):
    """Windows is simulated by refusing the rename."""
    attempts = []

    def refuse(source, target):
        attempts.append(target)
        if len(attempts) == 2:
            monkeypatch.setattr(store.attaching.time, "monotonic", lambda: float("inf"))
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as windows:
        windows.setattr(store.attaching, "RETRY_SECONDS", 600.0)
        windows.setattr(Path, "replace", refuse)
        with pytest.raises(sparewise.TemporaryError, match="Close it there"):
            sparewise.ingest(new_files)
    assert (len(attempts), state()) == (2, BEFORE)
    shutil.rmtree(new_files)
    sparewise.query("SELECT 1")
    assert (state(), litter()) == (AFTER, [])


def test_a_waiting_load_never_undoes_an_analysts_later_work(new_files, monkeypatch):
    def refuse(source, target):
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as windows, pytest.raises(sparewise.TemporaryError):
        windows.setattr(Path, "replace", refuse)
        sparewise.ingest(new_files)
    with duckdb.connect(DB) as client:
        client.execute("CREATE TABLE notes AS SELECT 'mine' AS note")
    sparewise.ingest(new_files)
    assert (state(), rows("FROM notes"), litter()) == (AFTER, [("mine",)], [])


def test_loads_started_together_all_land_even_with_no_store_yet():
    barrier = processes.CONTEXT.Barrier(3)
    folders = [write_folder(f"day{day}", log=events(day)) for day in (1, 2, 3)]
    children = [start(processes.call, "ingest", folder, barrier) for folder in folders]
    assert [answer(pipe) for _, pipe in children] == [None] * 3
    assert event_days() == [1, 2, 3]
    assert rows("SELECT load_id FROM core.loads ORDER BY 1") == [(1,), (2,), (3,)]


def test_a_run_waits_for_the_one_before_it():
    with store.sole_run(DB.resolve()):
        _, pipe = start(processes.call, "run", plant())
        assert not pipe.poll(2)
        assert not DB.exists()
    assert answer(pipe) is None


def test_an_analysts_tables_and_views_survive_even_if_their_client_crashed(new_files):
    child, pipe = start(processes.analyst, False)
    pipe.send(
        "CREATE TABLE notes AS SELECT 'mine' AS note; CREATE SCHEMA own;"
        "CREATE VIEW own.tally AS SELECT count(*) FROM core.events"
    )
    answer(pipe)
    with pytest.raises(sparewise.TemporaryError, match=r"Another program .* open for writing"):
        sparewise.ingest(new_files)
    child.kill()
    child.join()
    assert litter() == ["sparewise.duckdb.wal"]
    sparewise.ingest(new_files)
    assert (state(), rows("FROM notes, own.tally"), litter()) == (AFTER, [("mine", 3)], [])


def test_what_an_analyst_writes_during_a_load_is_kept(new_files):
    with (
        pytest.raises(sparewise.TemporaryError, match="its changes were kept"),
        store.edit_store(DB.resolve()),
        duckdb.connect(DB) as client,
    ):
        client.execute("CREATE TABLE notes AS SELECT 'mine' AS note")
    assert rows("FROM notes") == [("mine",)]
