"""Putting a finished copy in the store's place, and the files that this leaves beside it."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from sparewise.schemas import TemporaryError

from .. import progress
from .attaching import attached, retry

_WINDOWS = os.name == "nt"
_COMPANIONS = (".wal", ".lock", ".run.lock", ".building", ".pending-", ".format-")


def beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def own_files(path: Path) -> list[Path]:
    """The store with its log, locks, backups and unfinished copies."""
    return [path, *_starting_with(path, *_COMPANIONS)]


def has_content(path: Path) -> bool:
    return path.is_dir() or (path.exists() and path.stat().st_size > 0)


def version_of(path: Path) -> str:
    """Changes whenever the store is written to."""
    if not has_content(path):
        return "none"
    has_log = beside(path, ".wal").exists()
    return f"{path.stat().st_mtime_ns}-{path.stat().st_size}{'-logged' if has_log else ''}"


@contextmanager
def taking_turns(lock_file: Path, waiting_for: str) -> Iterator[None]:
    """The system frees the lock when its holder dies, so it is never stale."""
    lock = FileLock(lock_file)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        with progress.stage(f"Waiting for {waiting_for}"):
            lock.acquire()
    try:
        yield
    finally:
        lock.release()


def copy_file(source: Path, target: Path) -> None:
    """Where the file system can share blocks between files, this takes no time or space."""
    try:
        with source.open("rb") as old, target.open("wb") as new:
            while os.copy_file_range(old.fileno(), new.fileno(), 1 << 30):
                pass
        is_copied = target.stat().st_size == source.stat().st_size
    except (AttributeError, OSError):
        is_copied = False
    if not is_copied:
        shutil.copyfile(source, target)
    shutil.copymode(source, target)
    if not _WINDOWS:
        # Analysts often read the store through its group.
        with suppress(OSError):
            shutil.chown(target, group=source.stat().st_gid)


def flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def swap(copy: Path, path: Path, built_on: str) -> None:
    """If a reader forbids the swap, as on Windows, the copy waits for the next command."""
    try:
        retry(lambda: _replace(copy, path, built_on), lambda e: isinstance(e, PermissionError))
    except PermissionError as error:
        copy.rename(beside(path, f".pending-{built_on}"))
        raise TemporaryError(
            f"Another program has {path} open, so it cannot be replaced. Close it there (a SQL "
            "client, a notebook or a dashboard), then run the command again. The work so far is "
            "kept beside the store, and will be put in place then."
        ) from error


def finish_earlier_work(path: Path, *, wait: bool) -> None:
    """Clear what a killed process left, and swap in a copy that waits. Needs the write lock."""
    shutil.rmtree(beside(path, ".building"), ignore_errors=True)
    for pending in _starting_with(path, ".pending-"):
        built_on = version_of(path)
        if pending != beside(path, f".pending-{built_on}"):
            # Swapping it in would undo what was written since. Its files will be loaded again.
            pending.unlink()
        else:
            (swap if wait else _replace)(pending, path, built_on)


def finish_earlier_work_if_free(path: Path) -> None:
    """For readers, which must neither wait nor need the right to write."""
    with suppress(OSError, TemporaryError):
        if _starting_with(path, ".building", ".pending-"):
            with FileLock(beside(path, ".lock"), timeout=0):
                finish_earlier_work(path, wait=False)


def _replace(copy: Path, path: Path, built_on: str) -> None:
    with _writers_kept_out(path):
        if version_of(path) != built_on:
            raise TemporaryError(
                f"Another program wrote to {path} meanwhile, and its changes were kept. "
                "Run the command again."
            )
        # The log of a store that was deleted would be replayed into the new one.
        beside(path, ".wal").unlink(missing_ok=True)
        copy.replace(path)
    if not _WINDOWS:
        with suppress(OSError):
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)


@contextmanager
def _writers_kept_out(path: Path) -> Iterator[None]:
    """A client that writes to the old file would lose its work. Windows itself prevents that."""
    if _WINDOWS or not has_content(path):
        yield
        return
    with attached(path, read_only=True):
        yield


def _starting_with(path: Path, *suffixes: str) -> list[Path]:
    names = tuple(path.name + suffix for suffix in suffixes)
    entries = path.parent.iterdir() if path.parent.is_dir() else ()
    return sorted(entry for entry in entries if entry.name.startswith(names))
