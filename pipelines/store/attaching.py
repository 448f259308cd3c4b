"""Attaching a DuckDB file, and waiting for whoever holds it."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from sparewise.schemas import InputError, TemporaryError

from .damage import damaged, is_damage, refuse_if_cut_short
from .database import Database
from .engines import own_engine, reused_engine
from .migrations import foreign_file

RETRY_SECONDS = 10.0

_LOCK_SIGNS = ("could not set lock", "used by another process", "already open", "handle conflict")


@contextmanager
def attached(path: Path, *, read_only: bool, sealed: bool = False) -> Iterator[Database]:
    """Attached under a fixed name, since a file called `out.duckdb` would hide that schema."""
    spill_in = Path(tempfile.gettempdir()) if read_only else path.parent
    with own_engine() if sealed else reused_engine(spill_in) as database:
        script = "store/attach_read_only" if read_only else "store/attach"
        try:
            retry(lambda: database.run(script, path=str(path)), _is_lock_conflict)
        except duckdb.Error as error:
            if _is_lock_conflict(error):
                raise _held(path, error) from error
            if not read_only:
                raise
            raise _unreadable(path, error) from error
        if read_only:
            refuse_if_cut_short(database, path)
        if sealed:
            database.run("store/seal")
        yield database


def retry(action: Callable[[], object], may_pass: Callable[[Exception], bool]) -> None:
    """Repeat an action for a while, and then let its error through."""
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            action()
            return
        except (OSError, duckdb.Error) as error:
            if not may_pass(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.2)


def _is_lock_conflict(error: Exception) -> bool:
    return any(sign in str(error).lower() for sign in _LOCK_SIGNS)


def _held(path: Path, error: Exception) -> TemporaryError:
    holder = re.search(r"\(PID (\d+)\)", str(error))
    if "handle conflict" in str(error) or (holder and int(holder[1]) == os.getpid()):
        return TemporaryError(
            f"This Python session has {path} open. Call close() on that connection, and try "
            "again. Outside Windows, one opened with read_only=True may stay open."
        )
    process = f" (process {holder[1]})" if holder else ""
    return TemporaryError(
        f"Another program{process} has {path} open for writing. Close it there (a SQL client, a "
        "notebook or a dashboard) or open it read-only, then run the command again. "
        "Nothing was changed."
    )


def _unreadable(path: Path, error: Exception) -> InputError:
    # Looked at only now: closing a file drops every lock that this process has on it.
    try:
        if path.is_dir():
            return foreign_file(path)
        with path.open("rb") as file:
            if file.read(12)[8:] != b"DUCK":
                return foreign_file(path)
    except OSError as refusal:
        return InputError(f"Cannot read {path}: {refusal.strerror}. Check its permissions.")
    if is_damage(error):
        return damaged(path, error)
    return InputError(
        f"Cannot open {path}: {error}. Restore it from a backup, or name another with --db."
    )
