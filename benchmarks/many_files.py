"""Loading a log that comes as one file for each row."""

from collections.abc import Iterator
from pathlib import Path

import duckdb
from generators import Log
from long_log import INGEST
from measuring import Row, quickest

FILES = 1_000


def rows(scratch: Path) -> Iterator[Row]:
    log, one, many = Log(niins=200), scratch / "one", scratch / "many"
    for folder in (one, many):
        log.write_snapshots(folder)
    log.write_events(one / "events.csv", FILES)
    header, *lines = (one / "events.csv").read_text().splitlines(keepends=True)
    for number, line in enumerate(lines):
        (many / f"events_{number:04}.csv").write_text(header + line)

    whole, split = (quickest(*INGEST, each, folder=each / "runs", tries=2) for each in (one, many))
    assert len(_events(one)) == FILES
    assert (_events(many), split.json()["notices"]) == (_events(one), whole.json()["notices"])
    yield Row.at_most(f"`ingest` of {FILES:,} one-row files", split, "one file", whole.seconds, 4)


def _events(folder: Path) -> list[tuple[object, ...]]:
    with duckdb.connect(folder / "runs" / "0" / "sparewise.duckdb") as store:
        query = "SELECT * EXCLUDE (file_id, row_number) FROM core.events ORDER BY ALL"
        return store.sql(query).fetchall()
