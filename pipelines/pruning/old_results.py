"""Which stored results are old, for every kind that is declared."""

import importlib
import pkgutil
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sparewise import pipelines

from ..store import Database
from ..stored_results import ResultTable


@dataclass(frozen=True)
class ResultKind:
    """A table of results, and the tables that hold their rows under the same `key`.

    `references` maps each column that names another result to that one's table.
    """

    table: str
    key: str
    row_tables: tuple[str, ...] = ()
    references: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, declared: ResultTable[Any]) -> "ResultKind":
        references = ((f"{name}_id", other.table) for name, other in declared.results.items())
        return cls(declared.table, declared.key, (*declared.row_tables.values(),), (*references,))


def result_kinds() -> list[ResultKind]:
    """Every `ResultTable` that the pipelines declare. Those that hold other results come first."""
    for package in pkgutil.iter_modules(pipelines.__path__):
        if package.ispkg:
            importlib.import_module(f"{pipelines.__name__}.{package.name}")
    declared = {
        value.table: ResultKind.of(value)
        for name, module in list(sys.modules.items())
        if name.startswith(f"{pipelines.__name__}.")
        for value in vars(module).values()
        if isinstance(value, ResultTable)
    }
    # A backtest has no id, and is known by its time.
    found = {"out.backtests": ResultKind("out.backtests", "made_at")}
    return sorted((found | declared).values(), key=lambda kind: not kind.references)


def old_results(
    database: Database, since: datetime, pinned: Mapping[str, Collection[int]]
) -> tuple[dict[ResultKind, list[Any]], set[int]]:
    """The keys of the results to delete, and the files behind those that remain.

    A result remains if it is recent or pinned, is the latest for its system or study, or is part
    of one that remains. So does a check that failed, since later results take a notice from it.
    """
    old, file_ids = {}, set[int]()
    needed = {each.table: set(pinned.get(each.table, ())) for each in result_kinds()}
    for kind in result_kinds():
        columns = database.connection.table(kind.table).columns
        rows = database.rows(
            "pruning/results",
            table=kind.table,
            key=kind.key,
            subject="name" if "name" in columns else "system",
            references=[column for column, _ in kind.references],
        )
        latest = {row["subject"]: row["id"] for row in rows}
        recent = (row["id"] for row in rows if row["made_at"] >= since)
        failed = (row["id"] for row in rows if row.get("passed") is False)
        kept = {*needed[kind.table], *latest.values(), *recent, *failed}
        old[kind] = sorted({row["id"] for row in rows} - kept)
        for row in (row for row in rows if row["id"] in kept):
            file_ids.update(row["file_ids"])
            for column, table in kind.references:
                needed[table].add(row[column])
    return old, file_ids
