"""The logs that strain memory: one five times as long, and two with more on each row."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from generators import Log
from long_log import BARE, WORK, beside_duckdb
from measuring import GIGABYTE, Row


def rows(scratch: Path) -> Iterator[Row]:
    cap = 4 * GIGABYTE
    fifty, bare = beside_duckdb(Log(), 5 * 10**7, scratch / "fifty", tries=1, cap=cap)
    capped = f"{WORK.format(50)}, under a 4 GB cap"
    row = Row.beside(capped, fifty, BARE, bare.seconds)
    used = f"{row.result}, {fifty.peak_bytes / GIGABYTE:.1f} GB"
    yield replace(row, result=used, goal="to finish", is_met=fifty.peak_bytes <= cap)
    shutil.rmtree(scratch / "fifty")

    for detail, each_with in [
        ("positions", "a position, and so a life"),
        ("meters", "a time of day, a meter reading and a serial"),
    ]:
        ours, bare = beside_duckdb(Log(detail), 10**7, scratch / detail, tries=1)
        work = f"{WORK.format(10)}, each with {each_with}"
        yield Row.at_most(work, ours, BARE, bare.seconds, 4, gigabytes=4)
        shutil.rmtree(scratch / detail)
