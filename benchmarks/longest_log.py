"""The logs that strain memory: two with more on each row, and one five times as long."""

import math
import shutil
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from generators import Log
from long_log import BARE, EVENTS, WORK, beside_duckdb
from measuring import GIGABYTE, Row


def rows(scratch: Path) -> Iterator[Row]:
    for detail, each_with in [
        ("positions", "a position, and so a life"),
        ("meters", "a time of day, a meter reading and a serial"),
    ]:
        first = beside_duckdb(Log(detail), EVENTS, scratch / detail)
        yield first.row(f"{WORK.format(EVENTS / 1e6)}, each with {each_with}", 4)
        shutil.rmtree(scratch / detail)

    cap = 4 * GIGABYTE
    capped = f"{WORK.format(5 * EVENTS / 1e6)}, under a 4 GB cap"
    try:
        fifty = beside_duckdb(Log(), 5 * EVENTS, scratch / "fifty", cap=cap)
    except RuntimeError as failure:
        print(failure, file=sys.stderr)
        yield Row(capped, math.nan, "", "It failed", "to finish", is_met=False)
        return
    row, peak_bytes = (
        Row.beside(capped, fifty.both, BARE, fifty.bare.seconds),
        fifty.both.peak_bytes,
    )
    used = f"{row.result}, {peak_bytes / GIGABYTE:.1f} GB"
    yield replace(row, result=used, goal="to finish", is_met=peak_bytes <= cap)
