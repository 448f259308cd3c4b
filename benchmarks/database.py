"""Loading a log straight from PostgreSQL, against the same rows as CSV plus the bare fetch."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import psycopg
from generators import Log
from measuring import Row, quickest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.postgres import postgres_server

ROWS = 10**6
BLOCK = """[[source]]
name = "issues"
database_env = "CMMS_URL"
query = "SELECT * FROM issues"
table = "events"
"""
CREATE = """CREATE TABLE issues (
    system TEXT, job_id TEXT, asset TEXT, niin TEXT, date DATE, action TEXT, quantity INT
)"""
LOAD = """
import sys, sparewise
sparewise.ingest(sys.argv[1])
print(sparewise.query("SELECT count(*) AS n FROM core.events")[0]["n"])
"""
BARE_FETCH = """
import os, psycopg
with psycopg.connect(os.environ["CMMS_URL"]) as connection, connection.cursor("rows") as cursor:
    cursor.execute("SELECT * FROM issues")
    print(sum(map(len, iter(lambda: cursor.fetchmany(50_000), []))))
"""


def rows(scratch: Path) -> Iterator[Row]:
    log = Log()
    for name in ("csv", "query"):
        log.write_snapshots(scratch / name)
    log.write_events(scratch / "csv" / "events.csv", ROWS)
    (scratch / "query" / "sparewise.toml").write_text(BLOCK)
    with postgres_server() as url:
        os.environ["CMMS_URL"] = url
        with psycopg.connect(url) as connection, connection.cursor() as cursor:
            cursor.execute(CREATE)
            with cursor.copy("COPY issues FROM STDIN (FORMAT csv, HEADER)") as copy:
                copy.write((scratch / "csv" / "events.csv").read_bytes())
        bare = quickest("-c", BARE_FETCH, folder=scratch / "bare")
        ours = quickest("-c", LOAD, scratch / "query", folder=scratch / "from_query")
        as_csv = quickest("-c", LOAD, scratch / "csv", folder=scratch / "from_csv")
    assert ours.json() == as_csv.json() == bare.json() == ROWS
    work, other = "1 million events from PostgreSQL", "As CSV, plus the bare fetch"
    yield Row.at_most(work, ours, other, as_csv.seconds + bare.seconds, 2, gigabytes=2)
