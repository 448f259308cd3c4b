"""In-memory DuckDB instances, to which a store is attached."""

import os
import re
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
import polars as pl

from sparewise.schemas import SparewiseError, UsageError

from .database import Database

# DuckDB would take most of the machine's memory before it spilled anything.
_MEMORY, _STREAMING_MEMORY = "1GB", "400MB"
_MEMORY_VARIABLE = "SPAREWISE_DB_MEMORY"
_WIDE_ROW_BYTES = 200
_SHORTAGE = re.compile(r"(?:failed to|could not) (?:allocate|pin) .* used\)")

# By process, since an instance's threads do not survive a fork.
_idle: dict[int, list[duckdb.DuckDBPyConnection]] = defaultdict(list)


@contextmanager
def own_engine() -> Iterator[Database]:
    """An instance for one use. It cannot spill, so it may take as much memory as DuckDB would."""
    with _shortage_explained(), _start() as connection:
        Database(connection).run("store/spill_in", folder="")
        if memory := os.environ.get(_MEMORY_VARIABLE):
            _limit_memory(connection, memory)
        yield Database(connection)


@contextmanager
def reused_engine(spill_in: Path) -> Iterator[Database]:
    """Starting an instance takes longer than most uses, so one is kept for the next.

    Work too large for memory spills to the given folder.
    """
    idle = _idle[os.getpid()]
    try:
        engine = idle.pop()
    except IndexError:
        engine = _start()
    # DuckDB makes this folder only if it needs it, and removes it when the instance is closed.
    spill = spill_in / f"sparewise-{uuid.uuid4().hex}"
    try:
        Database(engine).run("store/spill_in", folder=str(spill))
        _limit_memory(engine, os.environ.get(_MEMORY_VARIABLE) or _MEMORY)
        with _shortage_explained():
            with engine.cursor() as connection:
                yield Database(connection)
            Database(engine).run("store/detach")
    except BaseException:
        engine.close()
        raise
    if spill.exists():
        engine.close()
    else:
        idle.append(engine)


@contextmanager
def streaming(database: Database) -> Iterator[Callable[[pl.DataFrame], None]]:
    """Less memory for a long write, whose finished blocks would fill it and never be read again.

    Show the function each frame first. Wide rows need the whole memory to be compressed.
    """
    usual = os.environ.get(_MEMORY_VARIABLE, _MEMORY)

    def allow_for(frame: pl.DataFrame) -> None:
        if frame.estimated_size() > _WIDE_ROW_BYTES * frame.height:
            database.run("store/limit_memory", memory=usual)

    database.run("store/limit_memory", memory=os.environ.get(_MEMORY_VARIABLE, _STREAMING_MEMORY))
    try:
        yield allow_for
    finally:
        # An aborted transaction runs nothing, and its own error is the one to report.
        with suppress(duckdb.Error):
            database.run("store/limit_memory", memory=usual)


@contextmanager
def _shortage_explained() -> Iterator[None]:
    try:
        yield
    except duckdb.Error as error:
        # In a commit or a checkpoint it comes inside another kind of error.
        if not isinstance(error, duckdb.OutOfMemoryException) and not _SHORTAGE.search(str(error)):
            raise
        raise SparewiseError(
            "DuckDB ran short of memory, or of disk to spill to. Nothing was changed. "
            f"Give it more with {_MEMORY_VARIABLE}=8GB or the like, or free some disk."
        ) from error


def _start() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"autoinstall_known_extensions": False})


def _limit_memory(engine: duckdb.DuckDBPyConnection, memory: str) -> None:
    try:
        Database(engine).run("store/limit_memory", memory=memory)
    except duckdb.Error as error:
        raise UsageError(f"{_MEMORY_VARIABLE} is {memory!r}. Give a size such as 8GB.") from error
