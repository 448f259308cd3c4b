"""Each folder has its own plan, and what is wrong with it is said on every run."""

import shutil
from pathlib import Path

import pytest

import sparewise
from sparewise.pipelines import loading
from support.folders import write_folder
from support.stores import PARTS, codes, event_days, events, rows, shelf


def listed(folder, **options):
    (plan,) = sparewise.run(folder, prefect=False, **options).systems
    return {line.niin: line.spares for line in plan.lines}, plan.probability


@pytest.mark.slow
@pytest.mark.parametrize("system", [None, "PLANT"])
def test_running_one_folder_leaves_anothers_plan_as_it_was(case, system):
    both = case("two-folders")
    write_folder(both / "whatif", stock="niin,on_hand\nSEAL-20,9")
    first, other, third = (
        listed(both / n, system=system) for n in ("records", "whatif", "records")
    )
    assert first == third != other
    assert other == listed(both / "whatif", db="apart.duckdb")


@pytest.mark.slow
def test_a_folder_that_is_left_out_keeps_its_appended_versions():
    toml = '[plan]\nsystem = "S"\n[[source]]\nfile = "log.csv"\nappend = true'

    def run(name, day):
        folder = write_folder(name, parts=PARTS, log=events(day), toml=toml)
        return loading.load_paths([folder], Path("sparewise.duckdb").resolve(), is_run=True)

    run("one", 1), run("one", 2)
    assert (codes(run("two", 9)), event_days()) == (["other_folder_left_out"], [9])
    assert (run("one", 2).loaded, event_days()) == (0, [1, 2])
    sparewise.ingest(["one", "two"])
    assert event_days() == [1, 2, 9]


@pytest.mark.slow
def test_a_folder_that_moves_and_changes_keeps_its_history():
    toml = '[[source]]\nfile = "log.csv"\nappend = true'
    sparewise.ingest(write_folder(parts=PARTS, log=events(1), old=events(10, 12), toml=toml))
    sparewise.ingest(write_folder(log=events(2)))
    Path("data").rename("moved")
    result = sparewise.ingest(write_folder("moved", log=events(3), old=events(10, 11, 13)))
    assert (result.systems, event_days()) == (("data",), [1, 2, 3, 10, 11, 13])
    assert codes(result) == []
    sparewise.forget("moved/log.csv")
    assert event_days() == [10, 11, 13]


def test_ignore_withdraws_what_was_loaded(case):
    folder = case("ignored-after-loading")
    sparewise.ingest(folder)
    settings = (folder / "sparewise.toml").read_text()
    write_folder(folder, toml=f'{settings}\n[[source]]\nfile = "STOCK.*"\nignore = true')
    assert (codes(sparewise.ingest(folder)), shelf()) == ([], {})
    sparewise.ingest(write_folder(folder, toml=settings))
    assert shelf() == {"SEAL-20": 3, "CARD-1": 1}


@pytest.mark.slow
def test_an_overwritten_log_is_noticed_until_its_rows_are_back(case):
    folder = case("warned-once")
    sparewise.ingest(folder)
    whole = (folder / "work_orders.csv").read_text()
    shutil.copy(folder / "later_export.tmp", folder / "work_orders.csv")
    for _ in range(2):
        result = sparewise.run(folder, prefect=False, out="out")
        assert "log_overwritten" in codes(result.systems[0])
    assert "no longer has 7 rows" in Path("out/report.html").read_text(encoding="utf-8")
    write_folder(folder, work_orders_old="\n".join(whole.splitlines()[:8]))
    assert codes(sparewise.ingest(folder)) == []


@pytest.mark.slow
def test_failures_set_aside_are_in_every_result(case):
    sparewise.ingest(case("set-aside-failures-forgotten"))
    for result in (sparewise.fit(), sparewise.spares(), sparewise.backtest(split="2022-10-01")):
        assert "failures_set_aside" in codes(result)


def test_a_file_passed_over_is_noticed_until_it_goes():
    folder = write_folder(metrics="niin,mtbf\nP,5", notes="who,what\nme,this")
    sparewise.ingest(folder)
    assert "file_matches_no_table" in codes(sparewise.fit())
    (folder / "notes.csv").unlink()
    assert sparewise.ingest(folder).load_id is None
    assert "file_matches_no_table" not in codes(sparewise.fit())
    assert rows("FROM core.folder_scans") == []
