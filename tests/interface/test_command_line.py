import csv
import subprocess
import sys
from pathlib import Path

import pytest

import sparewise
from support.command_line import invoke, invoke_json
from support.folders import RADAR, write_folder

PARTS = "niin,quantity\nA,1"
RATES = "niin,mtbf_hours\nA,2000"


@pytest.mark.slow
def test_json_has_the_promised_keys():
    assert invoke_json("ingest", RADAR).items() >= {"loaded": 212, "rejected": 0}.items()
    assert invoke_json("fit")["rates"][0].keys() >= {
        *("system", "niin", "failures", "exposure_hours", "rate_per_hour", "rate_low"),
        *("rate_high", "mdbcf_days", "source", "weibull_shape", "weibull_scale_hours"),
    }
    life = {"mean_days", "sd_days", "endurance_days"}
    endurance = invoke_json("endurance")
    assert endurance.keys() >= {"probability", "method", *life}
    assert endurance["subsystems"][0].keys() >= {"block_id", "failure_share", *life}
    plan = invoke_json("spares")
    assert plan.keys() >= {
        *("system", "feasible", "probability", "spares", "total_spares", "total_cost"),
        *("optimal", "gap", "method"),
    }
    assert invoke_json("run", RADAR)["systems"] == [plan]
    assert invoke_json("query", "SELECT sum(spares) AS n FROM out.plan_lines") == [{"n": 10}]


def test_a_table_in_a_pipe_keeps_each_row_on_one_line():
    lines = invoke("ingest", RADAR).stdout.splitlines()
    assert [line.split()[0] for line in lines[2:-2]] == sorted(p.name for p in RADAR.glob("*.csv"))


def test_the_summary_gives_the_answer(radar):
    text = invoke("spares").stdout
    assert "Add 10 spares" in text
    assert "proven" in text
    assert "85.3% (exact)" in text
    assert "OE-375 ANTENNA GROUP" in invoke("endurance").stdout
    assert "009858983" in invoke("fit").stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["spares", "--probability", "85"], 2, "probability = 85"),
        (["spares", "--probability", "99.5"], 2, "Write 99.5% as 0.995."),
        (["spares", "--days", "36501"], 2, "36500"),
        (["spares", "--days", "nan"], 2, "finite"),
        (["spares", "--ships", "1001"], 2, "1000"),
        (["spares", "--policy", "keep"], 2, "replace"),
        (["spares", "--min-spares", "4"], 2, "NIIN=N"),
        (["spares", "--system", "SPY1D"], 1, "Did you mean 'SPY-1D'"),
        (["spares", "--db", "missing.duckdb"], 1, "sparewise ingest"),
        (["endurance", "--stock", "missing.csv"], 1, "missing.csv"),
        (["run", "nowhere"], 1, "not a folder"),
        (["query", "DELETE FROM core.files"], 1, "read-only"),
        (["query", "SELECT 1; DROP TABLE out.rates"], 1, "read-only"),
        (["query", "SELECT nothing FROM out.rates"], 1, "nothing"),
        (["query", f"FROM read_csv('{RADAR.as_posix()}/parts.csv')"], 1, "disabled"),
    ],
)
def test_refusals_have_a_status_and_a_reason(radar, arguments, status, words):
    result = invoke(*arguments, "--json")
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr
    assert "Traceback" not in result.stderr


def test_a_target_out_of_reach_exits_3_with_the_json(radar):
    plan = invoke_json("spares", "--other-mtbf", 200, exit_code=3)
    assert plan["feasible"] is False
    assert plan["best_probability"] == pytest.approx(0.637628, abs=1e-6)


@pytest.mark.slow
def test_folder_defaults_stay_with_the_data_and_yield_to_flags():
    toml = '[plan]\ndays = 180\nprobability = 0.95\nout = "lists"'
    folder = write_folder(parts=PARTS, rates=RATES, toml=toml)
    assert invoke_json("run", folder)["systems"][0]["spares"] == {"A": 5}
    assert (folder / "lists" / "spares.csv").exists()
    assert invoke_json("spares")["spares"] == {"A": 5}
    assert invoke_json("spares", "--days", 90)["spares"] == {"A": 3}
    (folder / "sparewise.toml").unlink()
    assert invoke_json("run", folder)["systems"][0]["spares"] == {"A": 2}


def test_a_misspelt_default_is_named():
    result = invoke("run", write_folder(parts=PARTS, rates=RATES, toml="[plan]\nprobabilty = 0.9"))
    assert result.exit_code == 1
    assert "Did you mean 'probability'" in result.stderr


@pytest.mark.slow
def test_each_system_gets_a_safe_folder_and_one_failure_spares_the_others():
    folder = write_folder(
        parts="system,niin,quantity\n../A,X,1\nCON,X,2\nUNRATED,X,1",
        rates="system,niin,mtbf_hours\n../a,X,2000\nCON,X,2000\nNO PARTS,X,5",
    )
    result = invoke_json("run", folder, exit_code=1)
    assert {plan["system"]: plan["total_spares"] for plan in result["systems"]} == {
        "../A": 2,
        "CON": 4,
    }
    assert list(result["errors"]) == ["UNRATED"]
    assert {path.parent.name for path in Path("results").glob("*/spares.csv")} == {"_A", "_CON"}
    assert "--system" in invoke("spares").stderr


def test_users_text_stays_text():
    name = "=SUM(A1) [bold]x[/bold] \x1b[31m:smile: \u00e9"
    folder = write_folder(parts=f"niin,quantity,nomenclature\nA,1,{name}", rates=RATES)
    assert "[bold]x[/bold] \\x1b[31m:smile:" in invoke("run", folder).stdout
    with Path("results/spares.csv").open(encoding="utf-8-sig", newline="") as file:
        assert next(csv.DictReader(file))["nomenclature"] == f"'{name}"


@pytest.mark.slow
def test_init_writes_a_sample_that_runs_and_overwrites_nothing():
    assert str(Path("demo/rbd.csv")) in invoke_json("init", "demo", "--sample", "radar")["files"]
    assert sparewise.run("demo", out="demo").systems[0].total_spares == 10
    assert sparewise.run("demo", out="demo").load.loaded == 0
    assert "nothing was overwritten" in invoke("init", "demo").stderr


def test_help_imports_no_heavy_library_and_a_command_no_other_command():
    code = """
import sys, sparewise.cli
for arguments in (["run", "--help"], ["--help"]):
    sparewise.cli.app(arguments, standalone_mode=False)
    print(*sys.modules, file=sys.stderr)
"""
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    for_one, for_all = (set(line.split()) for line in printed.splitlines())
    assert not for_all & {"numpy", "polars", "duckdb", "prefect", "matplotlib", "rich"}
    assert "sparewise.cli.commands.testplan" in for_all - for_one


def test_a_misspelt_command_gets_a_suggestion():
    result = invoke("spars")
    assert result.exit_code == 2
    assert "Did you mean 'spares'" in result.stderr


def test_a_flag_turns_off_the_prefect_that_a_folder_asks_for(monkeypatch):
    monkeypatch.setitem(sys.modules, "sparewise.deployment", None)
    folder = write_folder(parts=PARTS, rates=RATES, toml="[plan]\nprefect = true")
    assert "sparewise.deployment" in invoke("run", folder).stderr
    assert invoke_json("run", folder, "--no-prefect")["systems"][0]["spares"] == {"A": 2}


def test_a_terminal_shows_progress_throughout_and_clears_it_before_the_answer(radar, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    progress, _, answer = invoke("spares").output.partition("SPY-1D: spares for")
    assert "Working" in progress
    assert "Planning spares for SPY-1D" in progress
    assert "Add 10 spares" in answer
    assert "Working" not in answer
