"""Writing the rows of a load's files, many small ones at a time."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

import polars as pl

from .. import reading
from ..store import Database, appending, streaming


class RowWriter:
    """Give `schema_check` to the reader of each file."""

    def __init__(self, database: Database, stack: ExitStack) -> None:
        self._database, self._stack = database, stack
        self._allow_for = stack.enter_context(streaming(database))
        self.schema_check = stack.enter_context(reading.pooled_schema_check())
        self._adders: dict[str, Callable[[pl.DataFrame], None]] = {}

    def write(self, table: str, file_id: int, batch: reading.Batch, rows: pl.DataFrame) -> None:
        """`rows` are the batch's good rows, as `core` keeps them."""
        self._allow_for(batch.raw)
        self._add(f"raw.{table}", file_id, batch.raw)
        self._add(f"core.loaded_{table}", file_id, rows)
        self._add("core.loaded_rejects", file_id, batch.faults)

    def _add(self, table: str, file_id: int, frame: pl.DataFrame) -> None:
        if frame.is_empty():
            return
        if table not in self._adders:
            self._adders[table] = self._stack.enter_context(appending(self._database, table))
        tag = pl.Series("file_id", [file_id], pl.Int64).new_from_index(0, frame.height)
        self._adders[table](frame.hstack([tag]))


@contextmanager
def row_writer(database: Database) -> Iterator[RowWriter]:
    """All rows are in the store, and have passed their schemas, when the block ends."""
    with ExitStack() as stack:
        yield RowWriter(database, stack)
