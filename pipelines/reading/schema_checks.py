"""Passing typed rows through their table's pandera schema."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import polars as pl

from sparewise.schemas import tables

from ..pandera_imports import hiding_unneeded

SchemaCheck = Callable[[str, pl.DataFrame], None]
"""Takes a table's name and some rows. It fails only if the parsers let a bad value through."""

_LEAST_ROWS = 20_000


def check_schema(table: str, rows: pl.DataFrame) -> None:
    with hiding_unneeded():
        tables.schema(table).validate(rows, lazy=True)


@contextmanager
def pooled_schema_check() -> Iterator[SchemaCheck]:
    """Small files are checked together, since a check of one row costs as much as of thousands.

    Every row has passed when the block ends.
    """
    waiting: dict[str, list[pl.DataFrame]] = defaultdict(list)
    heights: dict[str, int] = defaultdict(int)

    def check_waiting(table: str) -> None:
        frames, heights[table] = waiting.pop(table), 0
        check_schema(table, pl.concat(frames, rechunk=len(frames) > 1))

    def check(table: str, rows: pl.DataFrame) -> None:
        waiting[table].append(rows)
        heights[table] += rows.height
        if heights[table] >= _LEAST_ROWS:
            check_waiting(table)

    yield check
    for table in list(waiting):
        check_waiting(table)
