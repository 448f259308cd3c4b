"""The newest load of a snapshot table replaces that system's rows."""

import shutil
from pathlib import Path

import pytest

import sparewise
from sparewise import forget, loads
from support.command_line import invoke, invoke_json
from support.folders import write_folder
from support.stores import event_days, events, plant, rows, shelf, stock


def test_a_newer_load_replaces_only_its_own_system():
    sparewise.ingest(write_folder("old", stock="system,niin,on_hand\nX,P,1\nY,P,2"))
    sparewise.ingest(write_folder("new", stock="system,niin,on_hand\nx,Q,5"))
    assert rows("SELECT system, niin, on_hand FROM core.stock ORDER BY 1") == [
        *(("X", "Q", 5), ("Y", "P", 2))
    ]


def test_files_of_one_load_are_combined_changed_or_not():
    result = sparewise.ingest(write_folder(stock_a=stock(P=1), stock_b=stock(P=2, Q=1)))
    assert "stock_a.csv, stock_b.csv have NIINs in common, and are added up" in result.warnings[0]
    sparewise.ingest(write_folder(stock_a=stock(P=5)))
    assert shelf() == {"P": 7, "Q": 1}

    # Neither a new name nor a copy is a new snapshot.
    Path("data/stock_a.csv").rename("data/stock_c.csv")
    assert sparewise.ingest("data").loaded == 0
    assert sparewise.ingest(shutil.copy("data/stock_b.csv", "stock.csv")).loaded == 0
    assert shelf() == {"P": 7, "Q": 1}


def test_an_empty_snapshot_replaces_the_last_one_which_can_come_back():
    sparewise.ingest(write_folder(stock=stock(P=1)))
    sparewise.ingest(write_folder("later", stock=stock()))
    assert shelf() == {}
    assert sparewise.ingest("data").loaded == 1
    assert shelf() == {"P": 1}


def test_bad_snapshot_rows_fail_the_load_and_are_all_listed():
    sparewise.ingest(plant())
    before = Path("sparewise.duckdb").read_bytes()
    with pytest.raises(sparewise.InputError) as refusal:
        sparewise.ingest(plant(parts="niin,quantity\nP,x\nQ,1\nR,-1", stock=stock(P="many")))
    assert [(fault.file, fault.row) for fault in refusal.value.faults] == [
        *(("parts.csv", 2), ("parts.csv", 4), ("stock.csv", 2))
    ]
    assert Path("sparewise.duckdb").read_bytes() == before


def test_two_systems_may_have_files_that_read_the_same():
    sparewise.ingest(plant("east", stock=stock(PUMP=1)))
    sparewise.ingest(plant("west", stock=stock(PUMP=1), parts="niin,quantity\nPUMP,9"))
    assert rows("SELECT system, sum(quantity) FROM core.parts GROUP BY 1 ORDER BY 1") == [
        *(("east", 6), ("west", 9))
    ]
    assert rows("SELECT system FROM core.stock ORDER BY 1") == [("east",), ("west",)]
    assert [sparewise.ingest(name).load_id for name in ("east", "west")] == [None, None]


def test_forgetting_a_load_brings_back_what_it_replaced():
    sparewise.ingest(write_folder(stock=stock(P=1), log=events(1)))
    sparewise.ingest(write_folder(stock=stock(P=2), log=events(2)))
    result = invoke_json("forget", 2)
    assert [file["load_id"] for file in result["withdrawn"] + result["restored"]] == [2, 2, 1, 1]
    assert "will be loaded again" in result["warnings"][0]
    assert (shelf(), event_days()) == ({"P": 1}, [1])
    assert rows("SELECT count(*) FROM raw.events") == [(2,)]

    first, second = loads().loads
    assert [file.in_force for file in first.files + second.files] == [True, True, False, False]
    assert (first.withdrawn_at, bool(second.withdrawn_at)) == (None, True)
    assert "withdrawn" in invoke("loads").stdout
    for load_id, message in ((2, "already withdrawn"), (9, "no load 9")):
        refused = invoke("forget", load_id)
        assert (refused.exit_code, message in refused.stderr) == (1, True)


@pytest.mark.slow
def test_forgetting_a_file_drops_every_version_and_can_be_undone():
    sparewise.ingest(write_folder(log=events(1), other=events(5)))
    sparewise.ingest(write_folder(log=events(2)))
    Path("data/log.csv").unlink()
    with pytest.raises(sparewise.InputError, match=r"Did you mean 'log\.csv'"):
        forget("logg.csv")
    assert "log.csv" in invoke("forget", "log.csv").stdout
    assert event_days() == [5]
    assert sparewise.ingest("data").warnings == ()
    forget(loads().loads[-1].load_id)
    assert event_days() == [2, 5]


def test_a_load_that_later_ones_depend_on_is_not_forgotten():
    sparewise.ingest(write_folder(rbd="block_id,parent_id\nTOP,"))
    sparewise.ingest(write_folder(rbd="block_id,parent_id\nTOP,\nAFT,TOP"))
    sparewise.ingest(write_folder(parts="block_id,niin,quantity\nAFT,P,1"))
    with pytest.raises(sparewise.InputError, match="no such block"):
        forget(2)
    assert rows("SELECT count(*) FROM core.blocks") == [(2,)]


@pytest.mark.slow
def test_a_run_never_reads_its_outputs_its_store_or_a_backup():
    folder = plant()
    first = sparewise.run(folder, out=folder, db=folder / "history.dat")
    shutil.copy(folder / "history.dat", folder / "history.dat.format-1.backup")
    second = sparewise.run(folder, out=folder, db=folder / "history.dat")
    assert (second.load.load_id, second.warnings) == (None, first.warnings)
    assert second.systems == first.systems


@pytest.mark.slow
def test_a_run_never_writes_over_its_input():
    folder = plant(spares=stock(PUMP=1))
    with pytest.raises(sparewise.InputError, match=r"spares\.csv is an input"):
        sparewise.run(folder, out=folder)
    assert (folder / "spares.csv").read_text() == stock(PUMP=1) + "\n"
