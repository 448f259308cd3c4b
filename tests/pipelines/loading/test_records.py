"""Record tables accumulate, and nothing in them counts twice."""

import random
import shutil
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import sparewise
from sparewise import forget
from support.folders import write_folder
from support.stores import EVENTS_HEADER, event_days, events, rows

APPEND = '[[source]]\nfile = "log.csv"\nappend = true'


def load(**tables):
    return sparewise.ingest(write_folder(**tables))


def test_the_same_content_is_not_loaded_again_under_any_name():
    assert load(log=events(1, 2)).loaded == 2
    untouched = Path("sparewise.duckdb").stat().st_mtime_ns
    assert load().load_id is None
    assert Path("sparewise.duckdb").stat().st_mtime_ns == untouched
    again = load(twin=events(1, 2))
    assert again.loaded == 0
    assert "twin.csv has the same content as log.csv" in again.warnings[0]
    assert rows("SELECT count(*) FROM raw.events") == [(2,)]

    # A deleted copy must not keep the old version alive.
    Path("data/twin.csv").unlink()
    assert load(log=events(1, 3)).warnings == ()
    assert event_days() == [1, 3]


def test_a_changed_file_replaces_its_rows_and_going_back_is_a_change():
    load(log=events(1, 2))
    load(log=events(1, 3))
    assert event_days() == [1, 3]
    assert load(log=events(1, 2)).loaded == 2
    assert event_days() == [1, 2]
    assert rows("SELECT count(*) FROM raw.events") == [(6,)]


def test_a_moved_folder_takes_its_history_along():
    load(log=events(1, 2))
    Path("data").rename("moved")
    assert sparewise.ingest("moved").loaded == 0
    assert sparewise.ingest(write_folder("moved", log=events(1, 3))).warnings == ()
    assert event_days() == [1, 3]


def test_a_copy_that_keeps_an_old_version_in_force_is_named():
    load(log=events(1))
    sparewise.ingest(shutil.copy("data/log.csv", "archived.csv"))
    (warning,) = sparewise.ingest(write_folder(log=events(2)) / "log.csv").warnings
    assert "earlier version still count" in warning
    assert "archived.csv" in warning
    assert event_days() == [1, 2]


def test_a_file_that_has_left_the_folder_counts_and_is_named():
    load(january=events(1), february=events(2))
    Path("data/january.csv").unlink()
    (warning,) = load().warnings
    assert "left the folder" in warning
    assert "january.csv (load 1)" in warning
    assert event_days() == [1, 2]


def test_append_keeps_both_versions_but_not_two_readings_of_one():
    load(log=events(1), toml=APPEND)
    load(log=events(2))
    assert event_days() == [1, 2]
    load(toml=f'{APPEND}\nconstants = {{ position = "AFT" }}')
    assert rows("SELECT day(date), position FROM core.events ORDER BY 1") == [(1, None), (2, "AFT")]


@pytest.mark.slow
@pytest.mark.parametrize(("append", "days"), [("true", [1, 2]), ("false", [2])])
def test_a_workbook_whose_sheet_is_renamed_replaces_or_appends(append, days):
    folder = write_folder(toml=f'[[source]]\nfile = "log.xlsx"\nappend = {append}')
    for day in (1, 2):
        book = openpyxl.Workbook()
        book.active.title = f"Day {day}"
        for line in events(day).splitlines():
            book.active.append(line.split(","))
        book.save(folder / "log.xlsx")
        load()
    again = load()
    assert (event_days(), again.load_id) == (days, None)
    assert [notice.code for notice in again.notices] == ["log_overwritten"] * (days == [2])


def test_identical_rows_in_one_file_are_kept_with_a_warning():
    result = load(a=events(1, 1, 2), b=events(1, 2, 3))
    assert "a.csv has 1 row identical to another" in result.warnings[0]
    assert [file.repeats for file in result.files] == [0, 2]
    assert event_days() == [1, 1, 2, 3]


def test_overlaps_count_once_in_every_record_table_despite_blank_cells():
    tables = {
        "failure_metrics": ("niin,energized_hours,total_failures", "P,10,1", "Q,10,1", "R,10,1"),
        "lifetimes": ("niin,age_hours,failed", "P,5,true", "Q,5,false", "R,5,true"),
        "installations": (
            "niin,installed_on,removed_on,failed",
            *(f"{n},2024-01-01,," for n in "PQR"),
        ),
    }
    files = {}
    for table, (header, first, shared, last) in tables.items():
        files[f"{table}_a"] = "\n".join([header, first, shared])
        files[f"{table}_b"] = "\n".join([header, shared, last])
    result = load(**files)
    for table in tables:
        assert rows(f"SELECT niin FROM core.{table} ORDER BY 1") == [("P",), ("Q",), ("R",)]
    assert any("lifetimes_b.csv has 1 row that another file has" in w for w in result.warnings)


@pytest.mark.parametrize("names", [("a", "b"), ("b", "a")])
def test_a_stay_that_a_later_export_closes_counts_once_in_either_order(names):
    header = "niin,installed_on,removed_on,failed,serial"
    early = ["P,2024-01-01,,,S1", *["Q,2024-01-01,,,"] * 2, "R,2024-01-01,2024-02-01,true,"]
    late = [
        *("P,2024-01-01,2024-03-01,true,S1", "Q,2024-01-01,,,", "Q,2024-01-01,2024-03-01,true,"),
        "R,2024-01-01,2024-04-01,true,",
    ]
    load(**{n: "\n".join([header, *lines]) for n, lines in zip(names, (early, late), strict=True)})
    assert rows("SELECT niin, month(removed_on) FROM core.installations ORDER BY ALL") == [
        *(("P", 3), ("Q", 3), ("Q", None), ("R", 2), ("R", 4))
    ]


@pytest.mark.slow
@pytest.mark.parametrize("at_once", [2, 100])
def test_any_history_leaves_each_record_as_often_as_one_file_has_it(monkeypatch, at_once):
    monkeypatch.setattr("sparewise.pipelines.loading.exports._ROWS_COMPARED_AT_ONCE", at_once)
    draw = random.Random(4)
    history = []
    for step in range(9):
        if step % 4 == 3:
            load_id, _, _ = history.pop(draw.randrange(len(history)))
            forget(load_id)
        else:
            name, days = draw.choice("abc"), [*draw.choices(range(1, 5), k=5), 10 + step]
            path = write_folder(**{name: events(*days)}) / f"{name}.csv"
            history.append((sparewise.ingest(path).load_id, name, days))
        expected = Counter()
        for days in {name: days for _, name, days in history}.values():
            expected |= Counter(days)
        assert Counter(event_days()) == expected


def test_bad_rows_are_set_aside_up_to_the_limit_and_fail_the_load_above_it():
    result = load(log=events(*range(1, 10)) + "\nA,PUMP,soon,failure")
    assert (result.loaded, result.rejected, result.failures_set_aside) == (9, 1, 1)
    assert rows('SELECT file, "row", "column", value FROM core.rejects') == [
        ("log.csv", 11, "date", "soon")
    ]
    before = Path("sparewise.duckdb").read_bytes()
    with pytest.raises(sparewise.InputError, match="1 bad row in 9, more than the 10%"):
        load(log=events(*range(1, 9)) + "\nA,PUMP,soon,failure", good=events(20))
    assert Path("sparewise.duckdb").read_bytes() == before
    load(log=events(1))
    assert rows("FROM core.rejects") == []


def test_the_limit_itself_is_allowed_and_a_wholly_bad_file_is_still_listed():
    bad = "\nA,PUMP,soon,failure"
    at_limit = write_folder(log=events(*[1] * 71) + bad * 29)
    assert sparewise.ingest(at_limit, max_rejects=0.29).rejected == 29
    sparewise.ingest(write_folder(log=EVENTS_HEADER + bad), max_rejects=1)
    assert rows("SELECT count(*) FROM core.rejects") == [(1,)]
