"""Adding a long run of frames to a table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import polars as pl

from .database import Database

# DuckDB compresses each row group of 122,880 on one core, so a short frame leaves the others idle.
_ROWS_AT_ONCE = 4 * 122_880
_MOST_BYTES_HELD = 2**28


@contextmanager
def appending(database: Database, table: str) -> Iterator[Callable[[pl.DataFrame], None]]:
    """A function that takes each frame. All are in the table, in order, when the block ends."""
    held = pl.DataFrame()

    def add(frame: pl.DataFrame) -> None:
        nonlocal held
        held = held.vstack(frame) if held.height else frame
        is_full = held.estimated_size() > _MOST_BYTES_HELD
        ready = held.height if is_full else held.height - held.height % _ROWS_AT_ONCE
        database.append(table, held.head(ready))
        held = held.slice(ready)

    yield add
    database.append(table, held)
