"""Adding a long run of frames to a table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import polars as pl

from .database import Database

# DuckDB compresses each row group of 122,880 on one core, so a short frame leaves the others idle.
_ROWS_AT_ONCE = 4 * 122_880
_MOST_BYTES_HELD = 2**28
_MOST_CHUNKS = 16


@contextmanager
def appending(database: Database, table: str) -> Iterator[Callable[[pl.DataFrame], None]]:
    """A function that takes each frame. All are in the table, in order, when the block ends."""
    held: list[pl.DataFrame] = []
    held_rows = held_bytes = 0

    def write(rows: int) -> None:
        nonlocal held, held_rows, held_bytes
        whole = pl.concat(held, rechunk=len(held) > _MOST_CHUNKS)
        database.append(table, whole.head(rows))
        rest = whole.slice(rows)
        held, held_rows, held_bytes = [rest], rest.height, int(rest.estimated_size())

    def add(frame: pl.DataFrame) -> None:
        nonlocal held_rows, held_bytes
        if frame.height:
            held.append(frame)
            held_rows += frame.height
            held_bytes += int(frame.estimated_size())
        if held_bytes > _MOST_BYTES_HELD:
            write(held_rows)
        elif held_rows >= _ROWS_AT_ONCE:
            write(held_rows - held_rows % _ROWS_AT_ONCE)

    yield add
    if held_rows:
        write(held_rows)
