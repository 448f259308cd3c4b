"""Loading, validating and fitting a long log of events, and then adding to it."""

import os
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import duckdb
from generators import LOG_DAYS, Log
from measuring import Row, Run, run_python

EVENTS = 10**7
WORK, BARE = "Load, validate and fit {:g} million events", "DuckDB's `read_csv`"
INGEST = ("-m", "sparewise", "ingest", "--json")
BARE_LOAD = """
import sys, duckdb
with duckdb.connect("bare.duckdb") as store:
    store.execute("CREATE TABLE events AS FROM read_csv(?)", [sys.argv[1]]).fetchall()
"""
TIMED_LOAD = """
import sys, time, pandera.polars
from sparewise import ingest
start = time.perf_counter()
ingest(sys.argv[1])
print(time.perf_counter() - start)
"""
FIT = """
import sparewise
print(sum(rate.failures for rate in sparewise.fit().rates))
"""


@dataclass(frozen=True)
class FirstLoad:
    """`failures` is the number that both Sparewise and DuckDB found."""

    load: Run
    fit: Run
    bare: Run
    failures: int

    @property
    def both(self) -> Run:
        peak_bytes = max(self.load.peak_bytes, self.fit.peak_bytes)
        return Run(self.load.seconds + self.fit.seconds, peak_bytes, "")

    def row(self, work: str, goal: float) -> Row:
        work = f"{work} ({self.load.seconds / self.both.seconds:.0%} of it loading)"
        return Row.at_most(work, self.both, BARE, self.bare.seconds, goal, gigabytes=4)


def beside_duckdb(log: Log, rows: int, folder: Path, cap: int | None = None) -> FirstLoad:
    """Leaves the fitted store in the folder, and the log in `data` below it."""
    log.write_snapshots(folder / "data")
    log.write_events(folder / "data" / "events.csv", rows)
    bare = run_python("-c", BARE_LOAD, "data/events.csv", folder=folder)
    load = run_python(*INGEST, "data", folder=folder, cap_bytes=cap)
    fit = run_python("-c", FIT, folder=folder, cap_bytes=cap)
    assert fit.json() == _failures("events", folder / "bare.duckdb")
    return FirstLoad(load, fit, bare, fit.json())


def rows(scratch: Path) -> Iterator[Row]:
    log, folder = Log(), scratch / "ten"
    first = beside_duckdb(log, EVENTS, folder)
    yield first.row(WORK.format(EVENTS / 1e6), 3)
    yield from _one_more_day(log, folder, first)
    yield _exported_again(log, folder, first)
    shutil.rmtree(folder)

    tenth = beside_duckdb(Log(), EVENTS // 10, scratch / "one")
    yield Row.at_most("Ten times the events", first.both, "a tenth", tenth.both.seconds, 12)


def _one_more_day(log: Log, folder: Path, first: FirstLoad) -> Iterator[Row]:
    day = folder / "day.csv"
    log.write_events(day, EVENTS // LOG_DAYS, first_day=LOG_DAYS, days=1)
    failures = first.failures + _failures(f"'{day}'")
    command = min(_added(folder, failures, *INGEST, day) for _ in range(2))
    function = _added(folder, failures, "-c", TIMED_LOAD, day)
    against = "the first load", first.load.seconds
    yield Row.at_most("Adding one day, with start-up", command, *against, 0.08)
    without_imports = replace(function, seconds=function.json())
    yield Row.at_most("The same, libraries already imported", without_imports, *against, 0.1)


def _exported_again(log: Log, folder: Path, first: FirstLoad) -> Row:
    """A year later, the export has lost its oldest tenth and gained a new one."""
    new, again, tenth = folder / "new.csv", folder / "again.csv", EVENTS // 10
    log.write_events(new, tenth, first_day=LOG_DAYS, days=LOG_DAYS // 10)
    with (folder / "data" / "events.csv").open("rb") as old, again.open("wb") as file:
        file.write(old.readline())
        next(islice(old, tenth - 1, None))
        shutil.copyfileobj(old, file)
        file.write(new.read_bytes().partition(b"\n")[2])
    run = _added(folder, first.failures + _failures(f"'{new}'"), *INGEST, again)
    assert run.json()["files"][0]["repeats"] == EVENTS - tenth
    work = f"A re-export that repeats {(EVENTS - tenth) / 1e6:g} million of its events"
    return Row.at_most(work, run, "the first load", first.load.seconds, 1, gigabytes=4)


def _added(folder: Path, failures: int, *arguments: object) -> Run:
    """A load into a copy of the folder's store, which must then hold so many failures."""
    copy = folder / "copy" / "sparewise.duckdb"
    copy.parent.mkdir(exist_ok=True)
    shutil.copyfile(folder / copy.name, copy)
    with copy.open("rb+") as file:
        # Or the timed load would wait for this write too.
        os.fsync(file.fileno())
    run = run_python(*arguments, folder=copy.parent)
    assert _failures("core.events", copy) == failures
    return run


def _failures(table: str, store: Path | str = ":memory:") -> int:
    with duckdb.connect(store) as client:
        query = f"SELECT sum(quantity) FROM {table} WHERE action = 'failure'"
        return int(client.sql(query).fetchall()[0][0])
