"""Fetching all of a query's rows, or only those that have changed since a bookmark.

Changes are taken only if they account for the server's count of rows. A deleted row, or a changed
one that cannot be paired with its earlier form, upsets that count, and all rows are fetched.
"""

import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, Literal

import polars as pl
import sqlalchemy as sa

from sparewise.schemas import InputError, did_you_mean, tables

from .connections import read_url, with_connection
from .row_batches import text_frames

_MARK_TYPES: dict[str, Callable[[str], object]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "bytes": bytes.fromhex,
    "int": int,
    "float": float,
    "Decimal": Decimal,
    "str": str,
}


@dataclass(frozen=True, kw_only=True)
class Bookmark:
    """How far a query has been fetched: `rows` rows, the latest changed at `mark`.

    `at_mark` is a digest of the rows with that very value, since another change may share it.
    `database` is a digest of the URL without its password and options.
    """

    database: str
    column: str
    mark_type: str
    mark: str
    at_mark: str
    rows: int


@dataclass(frozen=True, kw_only=True)
class Held:
    """What the store has of a query. `rows_of_jobs` counts the rows that it has of some jobs.

    That is None if they cannot be replaced. Only records `may_add` to what is held.
    """

    bookmark: Bookmark
    may_add: bool
    job_column: str | None
    rows_of_jobs: Callable[[list[str]], int | None]


@dataclass(frozen=True)
class Fetched:
    """`file` is a Parquet file of text."""

    extent: Literal["all", "changes", "nothing"]
    file: Path
    bookmark: Bookmark | None


def fetch(block: tables.SourceMapping, held: Held | None, folder: Path) -> Fetched:
    """Run the block's query, and write its rows in an empty folder."""
    url = read_url(block.file, block.database_env or "")
    address = [url.get_backend_name(), url.username, url.host, url.port, url.database]
    database = hashlib.sha256(repr(address).encode()).hexdigest()
    held = held if held and held.bookmark.database == database else None
    return with_connection(block.file, url, partial(_fetch, block, database, held, folder))


def _fetch(
    block: tables.SourceMapping,
    database: str,
    held: Held | None,
    folder: Path,
    connection: sa.Connection,
) -> Fetched:
    query = _Query(block, connection)
    if block.changed_column is None:
        return Fetched("all", _write(text_frames(connection, query.whole), folder / "all")[0], None)
    # The mark is taken first, so that whatever changes during the fetch is fetched again.
    column = query.column_named(block.changed_column)
    total, mark = query.count_and_latest(column)
    at_mark = query.digest_at(column, mark)

    def bookmark(rows: int) -> Bookmark | None:
        kind, text = type(mark).__name__, mark.hex() if isinstance(mark, bytes) else str(mark)
        place = {"database": database, "column": column, "mark_type": kind, "mark": text}
        return Bookmark(**place, at_mark=at_mark, rows=rows) if kind in _MARK_TYPES else None

    if held and held.bookmark.column == column:
        last = held.bookmark
        since = _MARK_TYPES[last.mark_type](last.mark)
        changed: sa.ColumnElement[Any] = sa.column(column)
        is_same = last.at_mark == (at_mark if since == mark else query.digest_at(column, since))
        is_new = changed > _bound(since) if is_same else changed >= _bound(since)
        if held.job_column:
            job: sa.ColumnElement[Any] = sa.column(held.job_column)
            is_new |= job.in_(query.select(job).where(is_new).correlate(None))
        statement = query.select(sa.literal_column("*")).where(is_new)
        file, rows = _write(text_frames(connection, statement), folder / "changes")
        if not rows and is_same and total == last.rows:
            return Fetched("nothing", file, last)
        replaced: int | None = 0
        if held.job_column:
            jobs = pl.read_parquet(file, glob=False)[held.job_column].drop_nulls().unique()
            replaced = held.rows_of_jobs(jobs.to_list())
        if held.may_add and rows and replaced is not None and total == last.rows - replaced + rows:
            return Fetched("changes", file, bookmark(total))
    file, rows = _write(text_frames(connection, query.whole), folder / "all")
    return Fetched("all", file, bookmark(rows))


class _Query:
    """The user's query, run as it is or as a subquery."""

    def __init__(self, block: tables.SourceMapping, connection: sa.Connection) -> None:
        self._name, self._connection = block.file, connection
        # SQLAlchemy would take a word after a colon for a parameter.
        self._text = re.sub(r"[\s;]+$", "", block.query or "").replace(":", r"\:")
        self.whole = sa.text(self._text)

    def select(self, *columns: sa.ColumnElement[Any]) -> sa.Select[Any]:
        # The line break ends a comment at the end of the query.
        return sa.select(*columns).select_from(sa.text(f"({self._text}\n) fetched"))

    def column_named(self, name: str) -> str:
        no_rows = self.select(sa.literal_column("*")).where(sa.false())
        names = list(self._connection.execute(no_rows).keys())
        if (place := tables.find_header(name, names)) is None:
            raise InputError(
                f"{self._name}: the query has no column {name!r}, which changed_column names."
                f"{did_you_mean(name, names)} It has {', '.join(names)}."
            )
        return str(names[place])

    def count_and_latest(self, column: str) -> tuple[int, Any]:
        totals = self.select(sa.func.count(), sa.func.max(sa.column(column)))
        count, latest = list(self._connection.execute(totals).one())
        return count, latest

    def digest_at(self, column: str, mark: object) -> str:
        """Of the rows changed at the mark, in whatever order they come."""
        if mark is None:
            return ""
        statement = self.select(sa.literal_column("*")).where(sa.column(column) == _bound(mark))
        total = 0
        for frame in text_frames(self._connection, statement):
            hashes = (hashlib.sha256(repr(row).encode()).digest() for row in frame.iter_rows())
            total += sum(map(int.from_bytes, hashes))
        return f"{total:x}"


def _bound(value: object) -> sa.BindParameter[Any]:
    """With no type of SQLAlchemy's, so that the driver gets back the value that it gave."""
    return sa.bindparam(None, value, type_=sa.types.NullType())


def _write(frames: Iterable[pl.DataFrame], folder: Path) -> tuple[Path, int]:
    """One Parquet file of all the frames, and its number of rows."""
    folder.mkdir()
    parts, rows = [], 0
    for number, frame in enumerate(frames):
        parts.append(folder / f"{number}.parquet")
        frame.write_parquet(parts[-1], compression="lz4")
        rows += frame.height
    pl.scan_parquet(parts, glob=False).sink_parquet(folder / "rows.parquet", compression="lz4")
    for part in parts:
        part.unlink()
    return folder / "rows.parquet", rows
