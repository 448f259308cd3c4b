"""The notices about events that later exports, returns and other orders change or put in doubt."""

import math
from collections.abc import Iterator, Mapping, Sequence

from sparewise.schemas import Notice, counted, notices

from ..store import Database
from .history import History
from .stored_files import StoredFile

_KINDS = notices.loading
_KIND_BY_REASON = {
    "missing": _KINDS.ROWS_NOT_EXPORTED_AGAIN,
    "continued": _KINDS.JOBS_CONTINUED,
    "corrected": _KINDS.JOBS_CORRECTED,
    "redated": _KINDS.JOBS_REDATED,
    "cancelled": _KINDS.JOBS_CANCELLED,
    "left_out": _KINDS.JOBS_MAY_BE_CANCELLED,
    "replaced": _KINDS.DAYS_REPLACED,
    "unmatched": _KINDS.RETURNS_UNMATCHED,
    "merged": _KINDS.ORDERS_MERGED,
}
# A habit of raising two orders shows in a sample, and sorting a long log would take seconds.
_ROWS_SAMPLED = 50_000
_LEAST_SHARE = 0.05


def event_notices(
    database: Database, history: History, files: Mapping[str, Sequence[StoredFile]]
) -> Iterator[Notice]:
    """`files` has each system's files in force."""
    logs = {
        system: [file for file in own if file.table_name == "events"]
        for system, own in files.items()
    }
    if file_ids := sorted({file.file_id for own in logs.values() for file in own}):
        for row in database.rows("loading/changed_events", file_ids=file_ids):
            name, many = history.files[row["file_id"]].file, row["row_count"] > 1
            place = f"row {row['first_row']}" + f" of {name}" * (row["reason"] != "missing")
            yield _KIND_BY_REASON[row["reason"]](
                file=name,
                later=history.files[row["later_file_id"]].file,
                rows=counted(row["row_count"], "row"),
                where="from " * many + place,
            )
    for system, own in logs.items():
        if unmerged := [file.file_id for file in own if file.rules.merge_within_hours is None]:
            yield from _double_orders(database, system, unmerged)


def _double_orders(database: Database, system: str, file_ids: list[int]) -> Iterator[Notice]:
    (row,) = database.rows(
        "loading/close_orders",
        system=system,
        file_ids=file_ids,
        last_row=max(_ROWS_SAMPLED // len(file_ids), 200),
    )
    close, by_chance = row["close_orders"], row["by_chance"]
    if close >= max(2, _LEAST_SHARE * row["orders"], 2 * by_chance + 3 * math.sqrt(by_chance)):
        yield _KINDS.ORDERS_MAY_BE_ONE_FAILURE(share=f"{close / row['orders']:.0%}")
