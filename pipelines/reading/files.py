"""Finding the files to read, and opening each by what it holds rather than by its name."""

import errno
import fnmatch
import hashlib
import os
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sparewise.schemas import InputError, TemporaryError, did_you_mean

from . import cells
from .cells import Grid
from .delimited import delimited_grids
from .markup import markup_grids
from .parquet import PARQUET_MAGIC, ParquetGrid
from .workbooks import XLS_MAGIC, XLSX_MAGIC, sheet_grids

TABLE_SUFFIXES = {
    ".csv",
    ".tsv",
    ".tab",
    ".psv",
    ".gz",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".mhtml",
    ".mht",
    ".parquet",
    ".pq",
}
# These may hold a table or anything else.
TEXT_SUFFIXES = {".txt", ".dat"}
UNREAD_DATA_SUFFIXES = {".ods", ".xlsb", ".numbers", ".json", ".xml", ".zip", ".7z", ".bz2", ".xz"}
_IGNORED_SUFFIXES = {".md", ".toml", ".html", ".lock", ".tmp", ".ini", ".db"}
_WINDOWS = os.name == "nt"

Stamp = tuple[int, int]


def list_files(path: Path) -> list[Path]:
    """A folder's own files that could hold a table, or the one file named."""
    with os_errors_explained(path):
        if path.is_dir():
            return sorted(file for file in path.iterdir() if not _is_ignored(file))
        if path.is_file():
            return [path]
        if path.exists():
            raise InputError(f"{path} is not a file or a folder. Save its content to a file.")
        beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
        raise InputError(
            f"{path} does not exist.{did_you_mean(path.name, beside) or ' Check the path.'}"
        )


def name_matches(name: str, pattern: str) -> bool:
    """Whether a file's or sheet's name is the one given, or fits it as a glob, in any case."""
    name, pattern = (unicodedata.normalize("NFC", each).casefold() for each in (name, pattern))
    pattern = pattern.removeprefix("./").removeprefix(".\\")
    return name.strip() == pattern.strip() or fnmatch.fnmatchcase(name, pattern)


def _is_ignored(path: Path) -> bool:
    name = path.name.casefold()
    return (
        name.startswith((".", "~$"))
        or ".duckdb" in name
        or path.suffix.casefold() in _IGNORED_SUFFIXES
        # A broken link stays in, so that it is reported.
        or (path.exists() and not path.is_file())
    )


@contextmanager
def os_errors_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Python reports a file that Excel holds on Windows as a plain lack of permission.
        is_held = isinstance(error, PermissionError) and _WINDOWS
        if is_held or error.errno in (errno.EAGAIN, errno.EBUSY, errno.ESTALE, errno.ETIMEDOUT):
            raise TemporaryError(
                f"{path} is locked or out of reach. Close the program that has it open, check "
                "that you may read it, and try again."
            ) from error
        raise InputError(
            f"Cannot read {path}: {error.strerror or error}. Check the path and its permissions."
        ) from error


def stamp(path: Path) -> Stamp:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@contextmanager
def unchanged(path: Path, expected: Stamp | None) -> Iterator[None]:
    """Refuse a file that is being written, which also explains any fault found in it.

    A query's rows have no stamp, and cannot change.
    """

    def check() -> None:
        if expected and (not path.exists() or stamp(path) != expected):
            raise TemporaryError(
                f"{path} changed while it was being read. Wait until it is saved, and try again."
            )

    with os_errors_explained(path):
        check()
        try:
            yield
        except InputError:
            check()
            raise
        check()


def content_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def open_sheets(
    path: Path, encoding: str | None, is_wanted: Callable[[str], bool]
) -> list[Sequence[Grid]]:
    """For each sheet of the file, the ways in which it could be split into cells.

    A worksheet whose name is not wanted is not read, and comes as an empty one.
    """
    if path.stat().st_size > cells.MAX_FILE_BYTES:
        raise InputError(f"{path.name} is over the limit of 20 GB for a file. Split it.")
    with path.open("rb") as file:
        magic = file.read(4)
    if magic in (XLSX_MAGIC, XLS_MAGIC):
        return [[grid] for grid in sheet_grids(path, is_wanted, is_xlsx=magic == XLSX_MAGIC)]
    if magic == PARQUET_MAGIC:
        return [[ParquetGrid(path)]]
    if pages := markup_grids(path, encoding):
        return [[grid] for grid in pages]
    return [delimited_grids(path, encoding)]
