"""Release 0.1.0, really installed, against today's code: one program, and the stores it makes."""

import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sparewise
from support.folders import ROOT
from support.stores import rows

pytestmark = pytest.mark.slow

RELEASE = "031d533"
PROGRAM = Path(__file__).with_name("programs") / "written_for_0_1_0.py"
# Wording, places and times, which no release promises.
NOT_FIGURES = {
    *("warnings", "reason", "no_estimate_reason", "verdict", "files", "path"),
    *("made_at", "loaded_at", "product_version"),
}


def run_program(folder, *arguments, library=None):
    environment = os.environ | ({"PYTHONPATH": str(library)} if library else {})
    command = [sys.executable, PROGRAM, "answers.json", *arguments]
    subprocess.run(command, cwd=folder, env=environment, check=True)
    return json.loads((folder / "answers.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """A folder with the release's `source`, and the `library` that installing it gives."""
    pytest.importorskip("uv")
    folder = tmp_path_factory.mktemp("release")
    archive = ["git", "archive", "--output", folder / "source.zip", RELEASE]
    if not shutil.which("git") or subprocess.run(archive, cwd=ROOT).returncode:
        pytest.skip(f"this checkout lacks commit {RELEASE}")
    shutil.unpack_archive(folder / "source.zip", folder / "source")
    install = ["pip", "install", "--quiet", "--no-deps", "--target", "library", "./source"]
    subprocess.run([sys.executable, "-m", "uv", *install], cwd=folder, check=True)
    return folder


def copy_records(release, folder):
    shutil.copytree(release / "source" / "sample_data", folder)
    if field_data := os.environ.get("SPAREWISE_FIELD_DATA"):
        for records in ("titan", "excavators"):
            shutil.copytree(Path(field_data, records), folder / records)
    return folder


@pytest.fixture(scope="module")
def earlier(release):
    answers = run_program(copy_records(release, release / "work"), library=release / "library")
    assert answers["diff"]["after"]["product_version"] == "0.1.0"
    return answers


def differences(earlier, today, place=""):
    """What `today` lacks or has otherwise. It may have more keys."""
    if isinstance(earlier, dict) and isinstance(today, dict):
        for key, value in earlier.items():
            if key not in today:
                yield f"{place}.{key} is missing"
            elif key not in NOT_FIGURES:
                yield from differences(value, today[key], f"{place}.{key}")
    elif isinstance(earlier, list) and isinstance(today, list) and len(earlier) == len(today):
        for index, pair in enumerate(zip(earlier, today, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif isinstance(earlier, float) and isinstance(today, float):
        if not math.isclose(earlier, today, rel_tol=1e-6, abs_tol=1e-12):
            yield f"{place}: {earlier} became {today}"
    elif earlier != today:
        yield f"{place}: {earlier!r:.80} became {today!r:.80}"


def test_single_demand_gives_every_figure_of_the_release(release, earlier, tmp_path):
    today = run_program(copy_records(release, tmp_path / "work"), "demand=single")
    assert list(differences(earlier, today)) == []


def test_the_program_runs_unchanged_on_the_stores_that_the_release_made(release, earlier, tmp_path):
    folder = Path(shutil.copytree(release / "work", tmp_path / "work"))
    for records in ("titan", "excavators"):
        shutil.rmtree(folder / records, ignore_errors=True)
    today = run_program(folder)

    assert today["run fleet"]["load"]["loaded"] == 0
    counts = [
        {rate["niin"]: (rate["failures"], rate["exposure_hours"]) for rate in each["part_rates"]}
        for each in (earlier, today)
    ]
    assert counts[0] == counts[1]
    assert (
        today["run radar"]["systems"][0]["spares"] == earlier["run radar"]["systems"][0]["spares"]
    )


def test_each_store_of_the_release_keeps_every_row_and_reports_its_plan(release, earlier):
    for stored in (release / "work").glob("*.duckdb"):
        db = Path(shutil.copy(stored, stored.name))
        columns = """
            SELECT table_schema || '.' || table_name, string_agg('"' || column_name || '"', ', ')
            FROM information_schema.columns JOIN information_schema.tables
                USING (table_catalog, table_schema, table_name)
            WHERE table_type = 'BASE TABLE' AND table_name <> 'store_format' GROUP BY ALL
        """
        sparewise.loads(db=db)
        assert rows("SELECT max(format_version) FROM core.store_format", db) == [(2,)]
        for table, names in rows(columns, stored):
            query = f"SELECT {names} FROM {table} ORDER BY ALL"
            assert rows(query, db) == rows(query, stored), (stored.name, table)

    sparewise.report(db="radar.duckdb", plan=1)
    assert "Add 10 spares" in Path("results", "report.html").read_text(encoding="utf-8")
