"""Running a user's own SQL, with no way to change the store or to reach beyond it.

Two guards stand independently: the text must hold no statement that writes, and the connection
is read-only and can open no file.
"""

import re
from pathlib import Path
from typing import Any

import duckdb

from sparewise.schemas import InputError

from .access import read_store
from .damage import is_damage

# A PIVOT counts as MULTI.
_READING_TYPES = ("SELECT", "MULTI")
_WRITING_VERBS = {"COPY", "CREATE", "DELETE", "INSERT", "MERGE", "TRUNCATE", "UPDATE"}
_EXPLAIN_WORDS = {"EXPLAIN", "ANALYZE", "ANALYSE", "VERBOSE"}
_WORD_OR_SIGN = re.compile(rb"\w+|.", re.DOTALL)


def run_query(db: Path, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The column names, made distinct, and the rows of one query."""
    with read_store(db, sealed=True) as database:
        try:
            if not _only_reads(database.connection, sql):
                raise InputError(
                    "The store is read-only here. Give one SELECT, or use a DuckDB client."
                )
            result = database.connection.execute(sql)
            return _distinct([column[0] for column in result.description]), result.fetchall()
        except duckdb.Error as error:
            if is_damage(error) or isinstance(error, duckdb.OutOfMemoryException):
                raise
            raise InputError(f"The query failed. {error}") from error


def _only_reads(connection: duckdb.DuckDBPyConnection, sql: str) -> bool:
    """EXPLAIN ANALYZE runs its statement, and a SELECT runs those in its WITH clause."""
    statements = connection.extract_statements(sql)
    if len(statements) != 1:
        return False
    text = sql.encode()
    starts = [start for start, kind in duckdb.tokenize(sql) if kind.name != "comment"]
    words = [_first_word(text, start) for start in starts]
    if statements[0].type.name == "EXPLAIN":
        return _only_reads(connection, text[starts[_after_explain(words)] :].decode())
    return statements[0].type.name in _READING_TYPES and not any(
        word in _WRITING_VERBS and _may_open_a_statement(words[max(place - 2, 0) : place])
        for place, word in enumerate(words)
    )


def _first_word(text: bytes, start: int) -> str:
    found = _WORD_OR_SIGN.match(text, start)
    return found[0].decode(errors="replace").upper() if found else ""


def _after_explain(words: list[str]) -> int:
    """The place of the explained statement's first token."""
    if words[1] == "(" and words[2] in (*_EXPLAIN_WORDS, "FORMAT"):
        return words.index(")") + 1
    return next(place for place, word in enumerate(words) if word not in _EXPLAIN_WORDS)


def _may_open_a_statement(before: list[str]) -> bool:
    """At the start, as the body of a WITH clause, or after one."""
    return before[-1:] in ([], [")"]) or before in (["AS", "("], ["MATERIALIZED", "("])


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
