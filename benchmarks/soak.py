"""A simulated year of nightly loads, with corrections, bad files and kills. Unix only.

Each night brings an export of the past week's work orders for the fleet sample, and every 45th a
plan. The last plan must be that of a fresh store which loads the same folder once.
"""

import csv
import math
import random
import shutil
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

from measuring import Row, Run, run_python

import sparewise

FLEET = Path(__file__).resolve().parents[1] / "sample_data" / "fleet"
FIRST_NIGHT = date(2025, 1, 1)
NIGHTS, EARLY_NIGHT, JOBS_A_DAY, DAYS_EXPORTED = 365, 10, 10, 7
NIGHTS_BETWEEN_PLANS = 45
LOAD = ("-m", "sparewise", "ingest", "records", "--json")
RUN = ("-m", "sparewise", "run", "records", "--json")


class Site:
    """The folder that a maintenance system exports to, and the store beside it."""

    def __init__(self, home: Path) -> None:
        self.home, self.records = home, home / "records"
        self.random = random.Random(1)
        self.happened: Counter[str] = Counter()
        self.days: list[list[dict[str, str]]] = []
        shutil.copytree(FLEET, self.records)
        self.past = [row for row in _read(FLEET / "events.csv") if row["date"] < str(FIRST_NIGHT)]
        _write(self.records / "events.csv", self.past)

    def export(self, night: int) -> None:
        today = FIRST_NIGHT + timedelta(days=night - 1)
        jobs = self.random.sample(self.past, JOBS_A_DAY)
        self.days.append(
            [job | {"job_id": f"N{night}-{n}", "date": str(today)} for n, job in enumerate(jobs)]
        )
        if night % 5 == 0:
            self.days[-3][0]["niin"] = self.random.choice(self.past)["niin"]
            self.happened["jobs corrected by a later export"] += 1
        week = [job for day in self.days[-DAYS_EXPORTED:] for job in day]
        _write(self.records / f"orders_{night:03}.csv", week)
        if night % 23 == 0:
            earlier = self.records / f"orders_{self.random.randrange(1, night):03}.csv"
            _write(earlier, _read(earlier)[1:])
            self.happened["old exports corrected"] += 1
        assets = _read(FLEET / "assets.csv")
        _write(self.records / "assets.csv", [row | {"observed_to": str(today)} for row in assets])
        if night % 7 == 0:
            counted = _read(FLEET / "stock.csv")
            shelf = [row | {"on_hand": str(self.random.randrange(4))} for row in counted]
            _write(self.records / "stock.csv", shelf)

    def load(self) -> None:
        sparewise.ingest(self.records, db=self.home / "sparewise.duckdb")

    def run(self, db: str = "sparewise.duckdb") -> sparewise.SparesResult:
        result = sparewise.run(self.records, db=self.home / db, out=self.home / "results")
        return result.systems[0]

    def refuse_a_bad_file(self) -> None:
        bad = self.records / "orders_bad.csv"
        _write(bad, [job | {"date": "soon"} for job in self.days[-1]])
        before = (self.home / "sparewise.duckdb").read_bytes()
        with suppress(sparewise.InputError):
            self.load()
        assert (self.home / "sparewise.duckdb").read_bytes() == before
        bad.unlink()
        self.happened["bad files"] += 1

    def kill(self, command: tuple[str, ...], within_seconds: float) -> None:
        """Some time after it has begun to change the store."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([sys.executable, *command], cwd=self.home, **quiet) as process:
            while process.poll() is None and not list(self.home.glob("*.building")):
                time.sleep(0.01)
            with suppress(subprocess.TimeoutExpired):
                process.wait(self.random.uniform(0, within_seconds))
            process.kill()
        self.happened["kills"] += process.returncode < 0


def rows(scratch: Path, nights: int = NIGHTS) -> Iterator[Row]:
    site = Site(scratch / "site")
    for night in range(1, nights + 1):
        site.export(night)
        if night in (EARLY_NIGHT, nights):
            shutil.copytree(site.home, scratch / str(night))
        if night % 17 == 0:
            site.refuse_a_bad_file()
        if night % 29 == 0:
            site.kill(LOAD, within_seconds=0.3)
        if night % NIGHTS_BETWEEN_PLANS == 0:
            site.kill(RUN, within_seconds=2)
        if night == 1 or night % NIGHTS_BETWEEN_PLANS == 0:
            site.run()
        else:
            site.load()
    plan = site.run()
    _assert_same(plan, site.run(db="fresh.duckdb"))
    pruned = sparewise.prune(keep_days=0, db=site.home / "sparewise.duckdb")
    _assert_same(plan, site.run())

    # Timed again from the state before each, in turns, so that both meet the same machine.
    tries = [[_again(site, scratch / str(n)) for n in (EARLY_NIGHT, nights)] for _ in range(2)]
    early, last = (min(runs) for runs in zip(*tries, strict=True))
    happened = ", ".join(f"{count} {what}" for what, count in site.happened.items())
    sizes = f"{pruned.bytes_before / 1e6:.0f} MB, and {pruned.bytes_after / 1e6:.0f} MB once pruned"
    work = f"`run` on night {nights}, after {happened}. The store is {sizes}"
    yield Row.at_most(work, last, f"night {EARLY_NIGHT}", early.seconds, 2)


def _assert_same(ours: sparewise.SparesResult, theirs: sparewise.SparesResult) -> None:
    assert ours.spares == theirs.spares
    assert [line.failures for line in ours.lines] == [line.failures for line in theirs.lines]
    assert math.isclose(ours.probability, theirs.probability, rel_tol=1e-9)


def _again(site: Site, saved: Path) -> Run:
    """In the same place, since the store knows its files by their paths."""
    shutil.rmtree(site.home)
    shutil.copytree(saved, site.home)
    return run_python(*RUN, folder=site.home)


def _read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _write(path: Path, records: list[dict[str, str]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(records[0]))
        writer.writeheader()
        writer.writerows(records)
