"""Which stored results are old, for every kind of result."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any

from ..auditing import AUDITS
from ..availability import AVAILABILITIES, ECHELONS
from ..fitting import BACKTESTS, REPLACEMENTS
from ..missions import EFFECTIVENESS, MISSIONS
from ..planning import ENDURANCES, PLANS
from ..replaying import REPLAYS
from ..store import Database
from ..stored_results import ResultTable

# A result that holds another comes before it. A test names any table of results that is missing.
RESULT_KINDS: tuple[ResultTable[Any], ...] = (
    *(AUDITS, AVAILABILITIES, BACKTESTS, ECHELONS, EFFECTIVENESS, MISSIONS, REPLACEMENTS),
    *(REPLAYS, PLANS, ENDURANCES),
)


def old_results(
    database: Database, since: datetime, pinned: Mapping[str, Collection[int]]
) -> tuple[dict[str, list[int]], set[int]]:
    """The ids of the results to delete from each table, and the files behind those that remain.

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
            references=[f"{name}_id" for name in kind.results],
        )
        latest = {row["subject"]: row["id"] for row in rows}
        recent = (row["id"] for row in rows if row["made_at"] >= since)
        failed = (row["id"] for row in rows if row.get("passed") is False)
        kept = {*needed[kind.table], *latest.values(), *recent, *failed}
        old[kind.table] = sorted({row["id"] for row in rows} - kept)
        for row in (row for row in rows if row["id"] in kept):
            file_ids.update(row["file_ids"])
            for name, held in kind.results.items():
                needed[held.table].add(row[f"{name}_id"])
    return old, file_ids
