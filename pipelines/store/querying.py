"""Running a user's own SQL, with no way to change the store or to reach beyond it."""

from pathlib import Path
from typing import Any

import duckdb

from sparewise.schemas import InputError

from .access import read_store

# A PIVOT counts as MULTI. The guard is the read-only connection; this only gives a better message.
_READING = ("SELECT", "EXPLAIN", "MULTI")


def run_query(db: Path, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The column names, made distinct, and the rows of one query."""
    with read_store(db, sealed=True) as database:
        try:
            statements = database.connection.extract_statements(sql)
            if len(statements) != 1 or statements[0].type.name not in _READING:
                raise InputError(
                    "The store is read-only here. Give one SELECT, or use a DuckDB client."
                )
            result = database.connection.execute(sql)
            return _distinct([column[0] for column in result.description]), result.fetchall()
        except duckdb.Error as error:
            raise InputError(f"The query failed. {error}") from error


def _distinct(names: list[str]) -> list[str]:
    """A join may repeat a column's name, and a row object would keep only one of them."""
    taken: dict[str, None] = {}
    for name in names:
        unique, repeat = name, 0
        while unique in taken:
            repeat += 1
            unique = f"{name}_{repeat}"
        taken[unique] = None
    return list(taken)
