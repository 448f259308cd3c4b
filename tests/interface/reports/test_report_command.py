import shutil
from pathlib import Path

import openpyxl
import pytest

import sparewise
from sparewise import report
from support.command_line import invoke, invoke_json
from support.folders import write_folder
from support.pages import words

NAMES = ("spares.csv", "spares.xlsx", "report.html")


@pytest.fixture
def planned_radar(radar_run):
    shutil.copy(radar_run.db, "sparewise.duckdb")


def test_it_writes_the_same_bytes_as_the_run(planned_radar, radar_run):
    assert invoke_json("report")["plan_ids"] == {"SPY-1D": 1}
    for name in NAMES:
        assert Path("results", name).read_bytes() == radar_run.page.with_name(name).read_bytes()


def test_it_takes_the_latest_plan_unless_told_otherwise(planned_radar):
    sparewise.spares(days=30)
    report(out="latest")
    report(plan=1, out="first")
    assert "spares for 30 days" in words("latest/report.html")
    assert "spares for 90 days" in words("first/report.html")


@pytest.mark.slow
def test_each_of_several_systems_gets_a_folder(planned_radar):
    folder = write_folder(parts="system,niin,quantity\nB,1,1", m="system,niin,mtbf_hours\nB,1,900")
    sparewise.ingest(folder)
    assert "B has no plan yet" in invoke("report", "--system", "b").stderr
    sparewise.spares(system="B")
    assert {path.parent.name for path in report().files} == {"B", "SPY-1D"}
    assert report(system="b", out="one").files == tuple(Path("one", name) for name in NAMES)
    assert "Plan 1 is of SPY-1D, not B" in invoke("report", "--plan", 1, "--system", "B").stderr


def test_a_missing_plan_is_explained(radar):
    for flags, message in [((), "no plan yet"), (("--plan", 7), "There is no plan 7")]:
        result = invoke("report", *flags)
        assert (result.exit_code, message in result.stderr) == (1, True)


@pytest.mark.slow
def test_a_later_fit_is_not_mixed_into_an_earlier_plan():
    metrics = "niin,energized_hours,critical_failures,noncritical_failures\n1,10000,4,73"
    sparewise.run(write_folder(parts="niin,quantity\n1,1", metrics=metrics))
    sparewise.fit(failures="all")
    report()
    assert "fitted again since plan 1" in words("results/report.html")
    header, row = openpyxl.load_workbook("results/spares.xlsx")["Rates"].values
    assert row[header.index("Failures seen")] == 4


def test_later_data_is_named_and_left_out(planned_radar):
    sparewise.ingest(write_folder(new_parts="system,niin,quantity\nSPY-1D,009858983,1"))
    assert "new_parts.csv" in invoke("report").stderr
    text = words("results/report.html")
    assert "The data of SPY-1D has changed since plan 1 (new_parts.csv, parts.csv)" in text
    assert "212 rows loaded from 4 files" in text
    assert "so the block tree is left out" in text


@pytest.mark.parametrize("held", ["spares.csv", "spares.xlsx"])
def test_a_file_that_excel_holds_leaves_all_three_as_they_were(planned_radar, monkeypatch, held):
    Path("results").mkdir()
    for name in NAMES:
        Path("results", name).write_text("earlier")
    real_open = Path.open

    def open_as_on_windows(path, mode="r", *others, **named):
        if path.name == held and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *others, **named)

    monkeypatch.setattr(Path, "open", open_as_on_windows)
    result = invoke("report")
    assert result.exit_code == 1
    assert f"{held} is open in another program, such as Excel" in result.stderr
    assert [path.read_text() for path in Path("results").iterdir()] == ["earlier"] * 3


def test_a_terminal_shows_progress_and_breaks_no_word_or_path(planned_radar, monkeypatch):
    for name, value in {"TTY_COMPATIBLE": "1", "TERM": "xterm", "COLUMNS": "50"}.items():
        monkeypatch.setenv(name, value)
    out = Path("d" * 60)
    result = invoke("report", "--out", out)
    assert "Writing the report for SPY-1D" in result.stderr
    assert f"Wrote {out / 'report.html'}" in result.stdout
    error = invoke("report", "--plan", 7).stderr
    assert error.splitlines()[-1] == "lists them."
