"""A DuckDB connection that runs the statements in `sql/`, always with bound values."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import duckdb
import polars as pl
from pydantic_core import to_json

from ..shipped import SQL_FOLDER


@dataclass(frozen=True)
class Template:
    """A script with `{placeholders}` for declared names, which SQL cannot bind. Never for input."""

    script: str
    names: tuple[tuple[str, str], ...]


def template(script: str, /, **names: str) -> Template:
    return Template(script, tuple(names.items()))


Script = str | Template
Call = tuple[Script, dict[str, Any]]
"""A script, and the values to run it with."""

# Each script's statements. Parsing is a large part of the time that a small query takes.
_parsed: dict[Script, list[duckdb.Statement]] = {}


def list_sql(folder: str) -> list[str]:
    """The names of the scripts or sub-folders in a folder of `sql/`, in order."""
    entries = SQL_FOLDER.joinpath(folder).iterdir()
    return sorted(f"{folder}/{entry.stem}" for entry in entries if entry.name[0] != ".")


def read_sql(script: Script) -> str:
    if isinstance(script, Template):
        return read_sql(script.script).format_map(dict(script.names))
    return (SQL_FOLDER / f"{script}.sql").read_text(encoding="utf-8")


def utc_now() -> datetime:
    """The time as the store keeps it."""
    return datetime.now(UTC).replace(tzinfo=None)


class _ArrowStream:
    """Hides that this is a polars frame, which DuckDB would read through pyarrow."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self._frame = frame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._frame.__arrow_c_stream__(requested_schema)


class Database:
    """Each method takes the name of a script. A frame among the values becomes a view."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def run(self, script: Script, /, **values: Any) -> None:
        with self._last_statement(script, values) as (query, bound):
            self.connection.execute(query, bound).fetchall()

    def frame(self, script: Script, /, **values: Any) -> pl.DataFrame:
        """The result of the script's last statement, which is a query."""
        with self._last_statement(script, values) as (query, bound):
            return pl.DataFrame(self.connection.sql(query, params=bound))

    def rows(self, script: Script, /, **values: Any) -> list[dict[str, Any]]:
        with self._last_statement(script, values) as (query, bound):
            result = self.connection.execute(query, bound)
            names = [column[0] for column in result.description]
            json_columns = [column[0] for column in result.description if column[1] == "JSON"]
            rows = [dict(zip(names, row, strict=True)) for row in result.fetchall()]
        for name in json_columns:
            for row in rows:
                row[name] = json.loads(row[name] or "null")
        return rows

    def column(self, script: Script, /, **values: Any) -> list[Any]:
        return [next(iter(row.values())) for row in self.rows(script, **values)]

    def value(self, script: Script, /, **values: Any) -> Any:
        """The first column of the first row, or None if there is no row."""
        return next(iter(self.column(script, **values)), None)

    def append(self, table: str, frame: pl.DataFrame) -> None:
        """Add rows to one of the store's own tables, whose columns the frame must all have."""
        if frame.height:
            ordered = frame.select(self.connection.table(table).columns)
            self.connection.from_arrow(_ArrowStream(ordered)).insert_into(table)

    def append_records(self, table: str, records: Sequence[Any], **shared: Any) -> None:
        """Add a row for each dataclass, from the fields named like the table's columns."""
        empty = self.connection.table(table).limit(0)
        json_columns = {n for n, t in zip(empty.columns, empty.types, strict=True) if t == "JSON"}
        columns = []
        for name, dtype in pl.DataFrame(empty).schema.items():
            values = [shared[name] if name in shared else getattr(row, name) for row in records]
            if name in json_columns:
                values = [None if v is None else to_json(v).decode() for v in values]
            elif dtype == pl.List:
                values = [list(value) for value in values]
            columns.append(pl.Series(name, values, dtype))
        self.append(table, pl.DataFrame(columns))

    @contextmanager
    def _last_statement(
        self, script: Script, values: Mapping[str, Any]
    ) -> Iterator[tuple[duckdb.Statement, dict[str, Any]]]:
        frames = {name: value for name, value in values.items() if isinstance(value, pl.DataFrame)}
        for name, frame in frames.items():
            self.connection.register(name, _ArrowStream(frame))
        if script not in _parsed:
            _parsed[script] = self.connection.extract_statements(read_sql(script))
        *earlier, last = (
            (query, {name: values[name] for name in query.named_parameters})
            for query in _parsed[script]
        )
        for query, bound in earlier:
            self.connection.execute(query, bound).fetchall()
        yield last
        for name in frames:
            self.connection.unregister(name)
