"""Planning on the paths that real records take, with jobs, the replay and the notices all on."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from field_study import write_kits
from generators import write_unlike_blocks
from measuring import Row, Run, quickest, run_python

SAMPLES = Path(__file__).resolve().parents[1] / "sample_data"
SPAREWISE = ("-m", "sparewise")
REFINERY_ITEMS, REFINERY_MONTHS, KITS = 7262, 45, 72
BUDGET, WEIGHT = 80_000, 250


def run(records: Path, folder: Path, *flags: str, tries: int = 1) -> Run:
    return quickest(*SPAREWISE, "run", records, *flags, folder=folder, tries=tries)


def query(folder: Path, sql: str) -> list[dict]:
    """Of the store that the first run made."""
    return run_python(*SPAREWISE, "query", "--json", sql, folder=folder / "0").json()


def the_plan(folder: Path) -> dict:
    (plan,) = query(folder, "FROM out.plans")
    assert plan["probability"] >= 0.85
    return plan


def replay_rows(scratch: Path) -> Iterator[Row]:
    bare = run(SAMPLES / "fleet", scratch / "bare", "--no-replay", tries=4)
    replayed = run(SAMPLES / "fleet", scratch / "replayed", tries=4)
    lists = [scratch / each / "0" / "results" / "spares.csv" for each in ("bare", "replayed")]
    assert lists[0].read_bytes() == lists[1].read_bytes()
    assert query(scratch / "replayed", "SELECT windows FROM out.replays")[0]["windows"]
    yield Row.at_most("`run` on the fleet sample", replayed, "`--no-replay`", bare.seconds, 1.5)


def search_rows(scratch: Path) -> Iterator[Row]:
    run_python(*SPAREWISE, "ingest", SAMPLES / "fleet", folder=scratch)
    run_python(*SPAREWISE, "fit", folder=scratch)

    def spares(*flags: object, tries: int = 2) -> tuple[Run, dict]:
        """On a copy of the fitted store each time, since a stored plan would be used again."""
        runs = []
        for _ in range(tries):
            shutil.copy(scratch / "sparewise.duckdb", copy := scratch / "copy.duckdb")
            runs.append(
                run_python(*SPAREWISE, "spares", "--json", "--db", copy, *flags, folder=scratch)
            )
        return min(runs), min(runs).json()

    plain, exact = spares()
    searched, found = spares("--no-cannibalize", tries=1)
    assert found["method"] == "simulated"
    assert min(exact["probability"], found["probability"]) >= 0.85
    assert found["total_cost"] >= exact["total_cost"]
    work = "`spares --no-cannibalize` on the fleet sample"
    yield Row.at_most(work, searched, "the exact plan", plain.seconds, 5)

    capped, best = spares("--budget", BUDGET, "--max-weight", WEIGHT)
    assert best["optimal"]
    assert best["total_cost"] <= BUDGET < exact["total_cost"]
    assert best["total_weight"] <= WEIGHT < exact["total_weight"]
    work = "`spares` with a budget and a weight cap, proven"
    yield Row.at_most(work, capped, "the plain plan", plain.seconds, 2)


def refinery_rows(scratch: Path, field_data: Path, radar: Run) -> Iterator[Row]:
    layouts = {
        "whole": {"REFINERY": range(REFINERY_ITEMS)},
        "kits": {f"KIT-{kit + 1}": range(kit, REFINERY_ITEMS, KITS) for kit in range(KITS)},
    }
    runs, totals = {}, {}
    for name, kits in layouts.items():
        write_kits(scratch / name, field_data, "refinery", kits, REFINERY_MONTHS)
        runs[name] = run(scratch / name, folder := scratch / f"{name} run")
        totals[name] = query(folder, "SELECT niin, failures, jobs FROM out.rates ORDER BY niin")
        done = "FROM out.plans SEMI JOIN (FROM out.replays WHERE windows > 0) USING (system)"
        plans = query(folder, f"SELECT optimal AND probability >= 0.85 AS is_met {done}")
        assert plans == [{"is_met": True}] * len(kits)
        assert len(list(folder.glob("0/results/**/report.html"))) == len(kits)
    assert totals["whole"] == totals["kits"]
    work = f"`run` on the refinery's {REFINERY_ITEMS:,} items as one system, proven"
    yield Row.at_most(work, runs["whole"], "the radar sample", radar.seconds, 4, gigabytes=4)
    work = f"The same as {KITS} systems, with all their reports"
    yield Row.at_most(work, runs["kits"], "one system", runs["whole"].seconds, 3, gigabytes=4)


def rows(scratch: Path) -> Iterator[Row]:
    yield from replay_rows(scratch)
    yield from search_rows(scratch / "searches")

    radar = run(SAMPLES / "radar", scratch / "radar", tries=3)
    unlike = run(write_unlike_blocks(scratch / "unlike", 250, 300), scratch / "unlike run", tries=2)
    assert the_plan(scratch / "unlike run")["method"] == "exact"
    work = "`run` with 250 of 300 unlike blocks required"
    yield Row.at_most(work, unlike, "the radar sample", radar.seconds, 2)

    if field_data := os.environ.get("SPAREWISE_FIELD_DATA"):
        yield from refinery_rows(scratch, Path(field_data), radar)
    else:
        print("The refinery's rows need SPAREWISE_FIELD_DATA, and are left out.", file=sys.stderr)
