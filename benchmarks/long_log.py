"""Loading, validating and fitting a long log of events."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from generators import LOG_DAYS, Log
from measuring import Row, Run, run_python

WORK, BARE = "Load, validate and fit {} million events", "DuckDB's `read_csv`"
BARE_LOAD = """
import sys, duckdb
with duckdb.connect("bare.duckdb") as store:
    store.execute("CREATE TABLE events AS FROM read_csv(?)", [sys.argv[1]]).fetchall()
"""
COUNT_FAILURES = """
import duckdb
with duckdb.connect("bare.duckdb") as store:
    print(store.sql("SELECT sum(quantity) FROM events WHERE action = 'failure'").fetchall()[0][0])
"""
TIMED_LOAD = """
import sys, time, pandera.polars
from sparewise import ingest
start = time.perf_counter()
print([ingest(sys.argv[1]).loaded, time.perf_counter() - start])
"""
LOAD_AND_FIT = """
import sys, sparewise
sparewise.ingest(sys.argv[1])
print(sum(rate.failures for rate in sparewise.fit().rates))
"""


def beside_duckdb(
    log: Log, rows: int, folder: Path, tries: int, cap: int | None = None
) -> tuple[Run, Run]:
    """Sparewise's run and DuckDB's bare one, which must find the same failures."""
    log.write_snapshots(folder / "data")
    log.write_events(folder / "data" / "events.csv", rows)
    ours, bare = [], []
    # In turn, so that a change in the machine's speed falls on both.
    for number in range(tries):
        here = folder / str(number)
        bare.append(run_python("-c", BARE_LOAD, folder / "data" / "events.csv", folder=here))
        ours.append(run_python("-c", LOAD_AND_FIT, folder / "data", folder=here, cap_bytes=cap))
        assert ours[-1].json() == run_python("-c", COUNT_FAILURES, folder=here).json()
        shutil.rmtree(here)
    return min(ours), min(bare)


def one_more_day(log: Log, folder: Path) -> Iterator[Row]:
    whole = run_python("-c", TIMED_LOAD, folder / "data", folder=folder / "daily")
    log.write_events(folder / "day.csv", 10**7 // LOG_DAYS, first_day=LOG_DAYS, days=1)
    day = run_python("-c", TIMED_LOAD, folder / "day.csv", folder=folder / "daily")
    (_, whole_seconds), (loaded, day_seconds) = whole.json(), day.json()
    assert loaded == 10**7 // LOG_DAYS
    work = "Adding one day to those"
    yield Row.at_most(work, replace(day, seconds=day_seconds), "loading them", whole_seconds, 0.1)
    yield Row.at_most("The same, with start-up", day, "loading them", whole.seconds, 0.1)


def rows(scratch: Path) -> Iterator[Row]:
    log = Log()
    ten, bare = beside_duckdb(log, 10**7, scratch / "ten", tries=3)
    yield Row.at_most(WORK.format(10), ten, BARE, bare.seconds, 4, gigabytes=4)
    yield from one_more_day(log, scratch / "ten")
    shutil.rmtree(scratch / "ten")

    one, _ = beside_duckdb(Log(), 10**6, scratch / "one", tries=2)
    yield Row.at_most("Ten times the events", ten, "1 million", one.seconds, 12)
