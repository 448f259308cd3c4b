"""Loading, validating and fitting a long log of events."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from generators import LOG_DAYS, Log
from measuring import GIGABYTE, Row, Run, quickest, run_python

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
    bare = quickest(
        "-c", BARE_LOAD, folder / "data" / "events.csv", folder=folder / "bare", tries=tries
    )
    ours = quickest(
        "-c", LOAD_AND_FIT, folder / "data", folder=folder / "ours", tries=tries, cap_bytes=cap
    )
    assert ours.json() == run_python("-c", COUNT_FAILURES, folder=folder / "bare" / "0").json()
    return ours, bare


def one_more_day(log: Log, folder: Path) -> Row:
    ingest = ("-m", "sparewise", "ingest", "--json")
    whole = run_python(*ingest, folder / "data", folder=folder / "daily")
    log.write_events(folder / "day.csv", 10**7 // LOG_DAYS, first_day=LOG_DAYS, days=1)
    day = run_python(*ingest, folder / "day.csv", folder=folder / "daily")
    assert day.json()["loaded"] == 10**7 // LOG_DAYS
    return Row.at_most("Adding one day to those", day, "loading them", whole.seconds, 0.1)


def rows(scratch: Path) -> Iterator[Row]:
    work, other = "Load, validate and fit {} million events", "DuckDB's `read_csv`"
    log = Log()
    ten, bare = beside_duckdb(log, 10**7, scratch / "ten", tries=2)
    yield Row.at_most(work.format(10), ten, other, bare.seconds, 4, gigabytes=4)
    yield one_more_day(log, scratch / "ten")
    shutil.rmtree(scratch / "ten")

    one, _ = beside_duckdb(Log(), 10**6, scratch / "one", tries=2)
    yield Row.at_most("Ten times the events", ten, "1 million", one.seconds, 12)

    aged, bare = beside_duckdb(Log(with_positions=True), 10**7, scratch / "aged", tries=1)
    with_lives = f"{work.format(10)}, each with a position and so a life"
    yield Row.at_most(with_lives, aged, other, bare.seconds, 4, gigabytes=4)
    shutil.rmtree(scratch / "aged")

    fifty, bare = beside_duckdb(Log(), 5 * 10**7, scratch / "fifty", tries=1, cap=4 * GIGABYTE)
    capped = f"{work.format(50)}, under a 4 GB cap"
    yield Row.at_most(capped, fifty, other, bare.seconds, 4, gigabytes=4)
