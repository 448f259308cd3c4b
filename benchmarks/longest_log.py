"""The logs that strain memory: one that gives every event a life, and one five times as long."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from generators import Log
from long_log import BARE, WORK, beside_duckdb
from measuring import GIGABYTE, Row


def rows(scratch: Path) -> Iterator[Row]:
    fifty, bare = beside_duckdb(Log(), 5 * 10**7, scratch / "fifty", tries=1, cap=4 * GIGABYTE)
    capped = f"{WORK.format(50)}, under a 4 GB cap"
    yield Row.at_most(capped, fifty, BARE, bare.seconds, 4, gigabytes=4)
    shutil.rmtree(scratch / "fifty")

    aged, bare = beside_duckdb(Log(with_positions=True), 10**7, scratch / "aged", tries=1)
    with_lives = f"{WORK.format(10)}, each with a position and so a life"
    yield Row.at_most(with_lives, aged, BARE, bare.seconds, 4, gigabytes=4)
