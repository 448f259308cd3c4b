"""Opening the store. Every change is built in a copy, which then takes the store's place.

DuckDB lets one writer exclude every reader, and one reader exclude the writer. With a copy,
analysts keep reading during a load, and a load that fails or is killed changes nothing.
"""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import duckdb
from filelock import FileLock, Timeout

from sparewise.schemas import InputError, SparewiseError, TemporaryError

from .. import progress
from .database import Database
from .engines import own_engine, reused_engine
from .migrations import foreign_file, migrate, newest_format, stored_format

RETRY_SECONDS = 10.0

Result = TypeVar("Result")


class NoStoreError(InputError):
    """Nothing has been loaded at this path."""


def store_path(db: str | os.PathLike[str] | None) -> Path:
    return Path(db or os.environ.get("SPAREWISE_DB") or "sparewise.duckdb").expanduser().resolve()


@contextmanager
def read_store(path: Path, *, sealed: bool = False) -> Iterator[Database]:
    """The store as it stands, read-only. One in an older format is migrated first.

    A sealed connection can reach no other file, and no network.
    """
    if not _has_content(path):
        raise _no_store(path)
    with _attached(path, read_only=True, sealed=sealed) as database:
        found = stored_format(database, path)
        if found == newest_format():
            yield database
            return
    if found == 0:
        raise _no_store(path)
    with edit_store(path):
        pass
    with _attached(path, read_only=True, sealed=sealed) as database:
        yield database


@contextmanager
def edit_store(path: Path, *, create: bool = False) -> Iterator[Database]:
    """A private copy of the store, which replaces it if the block ends without an error."""
    if not _has_content(path) and not create:
        raise _no_store(path)
    workshop = _beside(path, ".building")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _sole_writer(path):
            # Whatever is here was left by a process that was killed.
            shutil.rmtree(workshop, ignore_errors=True)
            workshop.mkdir()
            try:
                yield from _build_and_swap(path, workshop / "store.duckdb")
            finally:
                shutil.rmtree(workshop, ignore_errors=True)
    except (OSError, duckdb.IOException, duckdb.FatalException) as error:
        raise SparewiseError(
            f"Cannot write the store {path}: {error}. It is as it was. "
            "Check the folder's permissions, and that the disk has room for a second copy."
        ) from error


def _build_and_swap(path: Path, copy: Path) -> Iterator[Database]:
    found = 0
    if _has_content(path):
        with _attached(path, read_only=True) as database:
            found = stored_format(database, path)
        if _beside(path, ".wal").exists():
            # An analyst's client ended abruptly. A copy without its log would lose their work.
            with _attached(path, read_only=False) as database:
                database.run("store/checkpoint")
    before = _identity(path)
    if _has_content(path):
        shutil.copy(path, copy)
    if 0 < found < newest_format():
        backup = copy.with_name("backup")
        shutil.copy(path, backup)
        backup.replace(_beside(path, f".format-{found}.backup"))

    with _attached(copy, read_only=False) as database:
        database.connection.begin()
        if found < newest_format():
            migrate(database, found)
        yield database
        database.connection.commit()
        database.run("store/checkpoint")
    with copy.open("rb+") as file:
        os.fsync(file.fileno())
    _swap(copy, path, before)


def _swap(copy: Path, path: Path, before: tuple[int, int] | None) -> None:
    if _has_content(path):
        # Waits for any client that has it open for writing, whose work would else be lost.
        with _attached(path, read_only=True):
            pass
        if _identity(path) != before or _beside(path, ".wal").exists():
            raise TemporaryError(
                f"Another program wrote to {path} meanwhile, and its changes were kept. "
                "Run the command again."
            )
    _beside(path, ".wal").unlink(missing_ok=True)
    _retrying(lambda: copy.replace(path), lambda error: isinstance(error, PermissionError), path)


@contextmanager
def _attached(path: Path, *, read_only: bool, sealed: bool = False) -> Iterator[Database]:
    """Attached under a fixed name, since a file called `out.duckdb` would hide that schema."""
    if _has_content(path):
        _check_signature(path)
    reuses = read_only and not sealed
    with reused_engine() if reuses else own_engine(None if read_only else path.parent) as database:
        script = "store/attach_read_only" if read_only else "store/attach"
        try:
            _retrying(lambda: database.run(script, path=str(path)), _is_lock_conflict, path)
        except duckdb.Error as error:
            raise InputError(
                f"Cannot open {path}: {error}. Restore it from a backup, or name another with --db."
            ) from error
        if sealed:
            database.run("store/seal")
        yield database


def _check_signature(path: Path) -> None:
    def signature() -> bytes:
        with path.open("rb") as file:
            return file.read(12)[8:]

    if path.is_dir() or _retrying(signature, _is_lock_conflict, path) != b"DUCK":
        raise foreign_file(path)


@contextmanager
def _sole_writer(path: Path) -> Iterator[None]:
    lock = FileLock(_beside(path, ".lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        with progress.stage("Waiting for another Sparewise command to finish with the store"):
            lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _retrying(
    action: Callable[[], Result], is_passing: Callable[[Exception], bool], path: Path
) -> Result:
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            return action()
        except (OSError, duckdb.Error) as error:
            if not is_passing(error):
                raise
            if time.monotonic() > deadline:
                raise TemporaryError(
                    f"Another program has {path} open. Close it there (a SQL client, a notebook "
                    "or a dashboard), then run the command again. Nothing was changed."
                ) from error
            time.sleep(0.2)


def _is_lock_conflict(error: Exception) -> bool:
    signs = ("could not set lock", "used by another process", "already open", "handle conflict")
    on_windows = os.name == "nt" and isinstance(error, PermissionError)
    return on_windows or any(sign in str(error).lower() for sign in signs)


def _has_content(path: Path) -> bool:
    return path.is_dir() or (path.exists() and path.stat().st_size > 0)


def _identity(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def _no_store(path: Path) -> NoStoreError:
    return NoStoreError(
        f"There is no store at {path}. Load some tables with 'sparewise ingest FOLDER', "
        "or name the store with --db."
    )
