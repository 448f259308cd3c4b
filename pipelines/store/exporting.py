"""Copying tables and views out of the store."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from sparewise.schemas import InputError, did_you_mean, tables

from .database import Database
from .migrations import analysts_views

Relation = tuple[str, str]
"""A schema and a name."""


def choose_relations(database: Database, wanted: Sequence[str]) -> dict[str, Relation]:
    """By the names that a query would use. With none wanted, those that most users need."""
    known = {
        f"{row['schema_name']}.{row['name']}".removeprefix("main."): (
            row["schema_name"],
            row["name"],
        )
        for row in database.rows("store/relations")
    }
    if not wanted:
        usual = {*analysts_views(), *(f"core.{name}" for name in tables.TABLES)}
        return {name: each for name, each in known.items() if name in usual or each[0] == "out"}
    spellings = {name.casefold(): name for name in known}
    chosen = {}
    for typed in wanted:
        name = spellings.get(typed.casefold().removeprefix("main."))
        if name is None:
            raise InputError(
                f"The store has no table or view {typed!r}.{did_you_mean(typed, known)} "
                "The query SHOW ALL TABLES lists them."
            )
        chosen[name] = known[name]
    return chosen


def write_parquet(database: Database, relation: Relation, path: Path) -> int:
    """Returns the number of rows."""
    quoted = ".".join('"' + part.replace('"', '""') + '"' for part in relation)
    try:
        return int(database.value("store/export", relation=quoted, path=str(path.resolve())))
    except duckdb.IOException as error:
        raise OSError(str(error)) from error
    except duckdb.Error as error:
        raise InputError(f"Cannot export {'.'.join(relation)}. {error}") from error
