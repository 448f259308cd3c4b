"""Which stored results are old, for every kind of result."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ..auditing import AUDITS
from ..availability import AVAILABILITIES, ECHELONS
from ..fitting import REPLACEMENTS
from ..missions import EFFECTIVENESS, MISSIONS
from ..planning import ENDURANCES, PLANS
from ..replaying import REPLAYS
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


# A result that holds another comes before it. A test names any table of results that is missing.
_DECLARED: tuple[ResultTable[Any], ...] = (
    *(AUDITS, AVAILABILITIES, ECHELONS, EFFECTIVENESS, MISSIONS, REPLACEMENTS),
    *(REPLAYS, PLANS, ENDURANCES),
)
# A backtest has no id, and is known by its time.
RESULT_KINDS = (*map(ResultKind.of, _DECLARED), ResultKind("out.backtests", "made_at"))


def old_results(
    database: Database, since: datetime, pinned: Mapping[str, Collection[int]]
) -> tuple[dict[ResultKind, list[Any]], set[int]]:
    """The keys of the results to delete, and the files behind those that remain.

    A result remains if it is recent or pinned, is the latest for its system or study, or is part
    of one that remains. So does a check that failed, since later results take a notice from it.
    """
    old, file_ids = {}, set[int]()
    needed = {each.table: set(pinned.get(each.table, ())) for each in RESULT_KINDS}
    for kind in RESULT_KINDS:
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
