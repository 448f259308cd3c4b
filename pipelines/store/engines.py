"""In-memory DuckDB instances, to which a store is attached."""

import os
import tempfile
import uuid
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from sparewise.schemas import UsageError

from .database import Database

# DuckDB would take most of the machine's memory before it spilled anything.
_MEMORY, _STREAMING_MEMORY = "1GB", "400MB"
_MEMORY_VARIABLE = "SPAREWISE_DB_MEMORY"

# By process, since an instance's threads do not survive a fork.
_idle: dict[int, list[duckdb.DuckDBPyConnection]] = defaultdict(list)


@contextmanager
def own_engine(spill_in: Path | None = None) -> Iterator[Database]:
    """An instance for one use. Work too large for memory spills to the given folder."""
    with _start(spill_in) as connection:
        yield Database(connection)


@contextmanager
def reused_engine() -> Iterator[Database]:
    """Starting an instance takes longer than most reads, so one is kept for the next."""
    idle = _idle[os.getpid()]
    try:
        engine = idle.pop()
    except IndexError:
        engine = _start(None)
    try:
        with engine.cursor() as connection:
            yield Database(connection)
        Database(engine).run("store/detach")
    except BaseException:
        engine.close()
        raise
    idle.append(engine)


@contextmanager
def streaming(database: Database) -> Iterator[None]:
    """For a long write, whose finished blocks would fill the memory and never be read again."""
    if _MEMORY_VARIABLE in os.environ:
        yield
        return
    database.run("store/limit_memory", memory=_STREAMING_MEMORY)
    try:
        yield
    finally:
        # An aborted transaction runs nothing, and its own error is the one to report.
        with suppress(duckdb.Error):
            database.run("store/limit_memory", memory=_MEMORY)


def _start(spill_in: Path | None) -> duckdb.DuckDBPyConnection:
    # DuckDB makes this folder only if it needs it, and removes it afterwards.
    spill = (spill_in or Path(tempfile.gettempdir())) / f"sparewise-{uuid.uuid4().hex}"
    memory = os.environ.get(_MEMORY_VARIABLE, _MEMORY)
    try:
        return duckdb.connect(
            config={
                "autoinstall_known_extensions": False,
                "temp_directory": str(spill),
                "memory_limit": memory,
            }
        )
    except duckdb.Error as error:
        raise UsageError(f"{_MEMORY_VARIABLE} is {memory!r}. Give a size such as 8GB.") from error
