"""Opening the store. Every change is built in a copy, which then takes the store's place.

DuckDB lets one writer exclude every reader, and one reader exclude the writer. With a copy,
analysts keep reading during a load, and a load that fails or is killed changes nothing.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb

from sparewise.schemas import InputError, SparewiseError

from . import swapping
from .attaching import attached
from .damage import damage_explained
from .database import Database
from .migrations import PRODUCT_VERSION, migrate, newest_format, stored_format, unpack_empty_store
from .swapping import beside, has_content

# DuckDB reports a full disk as one of these, depending on when it strikes.
_WRITE_FAULTS = (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException)


class NoStoreError(InputError):
    """Nothing has been loaded at this path."""


def store_path(db: str | os.PathLike[str] | None) -> Path:
    path = Path(db or os.environ.get("SPAREWISE_DB") or "sparewise.duckdb").expanduser().resolve()
    if "?" in path.name or "\\" in path.as_posix():
        raise InputError(
            f"DuckDB cannot keep a store at {path}, because it misreads a ? in the file's name "
            "and a backslash in any name. Rename it, or name another with --db."
        )
    return path


@contextmanager
def read_store(path: Path, *, sealed: bool = False) -> Iterator[Database]:
    """The store as it stands, read-only. One in an older format is migrated first.

    A sealed connection can reach no other file, and no network.
    """
    swapping.finish_earlier_work_if_free(path)
    if not has_content(path):
        raise _no_store(path)
    with damage_explained(path), attached(path, read_only=True, sealed=sealed) as database:
        found = stored_format(database, path)
        if found == newest_format():
            yield database
            return
    if found == 0:
        raise _no_store(path)
    with edit_store(path):
        pass
    with damage_explained(path), attached(path, read_only=True, sealed=sealed) as database:
        yield database


@contextmanager
def edit_store(path: Path, *, create: bool = False, compact: bool = False) -> Iterator[Database]:
    """A private copy of the store, which replaces it if the block ends without an error."""
    if not has_content(path) and not create:
        raise _no_store(path)
    workshop = beside(path, ".building")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        waiting_for = "another Sparewise command to finish with the store"
        with swapping.taking_turns(beside(path, ".lock"), waiting_for):
            swapping.finish_earlier_work(path, wait=True)
            workshop.mkdir()
            try:
                with damage_explained(path):
                    yield from _build_and_swap(path, workshop / "store.duckdb", compact)
            finally:
                shutil.rmtree(workshop, ignore_errors=True)
    except _WRITE_FAULTS as error:
        raise _cannot_write(path, error) from error


@contextmanager
def sole_run(path: Path) -> Iterator[None]:
    """Keep other runs on this store waiting, from the first load to the last output file."""
    with ExitStack() as stack:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock_file = beside(path, ".run.lock")
            stack.enter_context(swapping.taking_turns(lock_file, "another run to finish"))
        except OSError as error:
            raise _cannot_write(path, error) from error
        yield


def _build_and_swap(path: Path, copy: Path, compact: bool) -> Iterator[Database]:
    found = 0
    if has_content(path):
        with attached(path, read_only=True) as database:
            found = stored_format(database, path)
        if beside(path, ".wal").exists():
            # An analyst's client ended abruptly. A copy without its log would lose their work.
            with attached(path, read_only=False) as database:
                database.run("store/checkpoint")
    built_on = swapping.version_of(path)
    if has_content(path):
        swapping.copy_file(path, copy)
    if 0 < found < newest_format():
        backup = copy.with_name("backup")
        swapping.copy_file(path, backup)
        swapping.flush(backup)
        backup.replace(beside(path, f".format-{found}.backup"))

    with _writable(copy) as working_copy:
        with _in_newest_format(working_copy, found) as database:
            database.connection.begin()
            yield database
            database.connection.commit()
            database.run("store/checkpoint")
        if compact:
            _compact(working_copy)
    swapping.flush(copy)
    swapping.swap(copy, path, built_on)


@contextmanager
def _in_newest_format(copy: Path, found: int) -> Iterator[Database]:
    """The copy, open for writing. `found` is its format, or 0 if it has yet to be made."""
    is_unpacked = not copy.exists() and unpack_empty_store(copy)
    with attached(copy, read_only=False) as database:
        if is_unpacked:
            database.run("store/record_creation", product_version=PRODUCT_VERSION)
        elif found < newest_format():
            migrate(database, found)
        yield database


def _compact(copy: Path) -> None:
    compacted = copy.with_name("compacted.duckdb")
    with attached(copy, read_only=False) as database:
        try:
            database.run("store/compact", path=str(compacted))
        except (
            duckdb.BinderException,
            duckdb.CatalogException,
            duckdb.ConstraintException,
        ) as error:
            raise InputError(
                f"DuckDB cannot copy the store to compact it, so nothing was changed. {error} "
                "If that names a table or view of your own, move it to another file."
            ) from error
    # Into the same file, which has the store's permissions and group.
    shutil.copyfile(compacted, copy)


@contextmanager
def _writable(copy: Path) -> Iterator[Path]:
    """DuckDB takes a ? for the start of a URL's query, and then cannot place its log."""
    if "?" not in str(copy):
        yield copy
        return
    with tempfile.TemporaryDirectory(prefix="sparewise-") as folder:
        stand_in = Path(folder) / copy.name
        if copy.exists():
            swapping.copy_file(copy, stand_in)
        yield stand_in
        swapping.copy_file(stand_in, copy)


def _cannot_write(path: Path, error: Exception) -> SparewiseError:
    return SparewiseError(
        f"Cannot write the store {path}: {str(error).rstrip('.')}. It is as it was. "
        "Check the folder's permissions, and that the disk has room for a second copy."
    )


def _no_store(path: Path) -> NoStoreError:
    return NoStoreError(
        f"There is no store at {path}. Load some tables with 'sparewise ingest FOLDER', "
        "or name the store with --db."
    )
