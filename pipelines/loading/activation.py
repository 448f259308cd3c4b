"""Bringing the store's derived tables into line with its history of loads."""

from collections.abc import Sequence

import polars as pl

from sparewise.schemas import MAX_COPIES, MAX_LEVELS, Fault, tables

from ..store import Database, record_keys_view
from .history import Entry, History

_ROWS_COMPARED_AT_ONCE = 500_000


def record_entries(database: Database, entries: Sequence[Entry]) -> None:
    database.append_records("core.load_entries", entries)


def activate(database: Database, history: History) -> list[Fault]:
    """Put the history's files in force. Returns the faults in the structure that results."""
    before = {(row["file_id"], row["system"]) for row in database.rows("loading/clear_active")}
    active = pl.DataFrame(sorted(history.active), schema=["file_id", "system"], orient="row")
    database.append("core.active_files", active)
    after = history.active_ids

    changed = [history.files[file_id] for file_id, _ in sorted(before ^ history.active)]
    for table in sorted({file.table_name for file in changed if not file.is_snapshot}):
        first_changed = min(file.file_id for file in changed if file.table_name == table)
        in_force = [i for i in sorted(after) if history.files[i].table_name == table]
        database.run("loading/clear_repeats", table_name=table, from_file_id=first_changed)
        database.run(record_keys_view(tables.TABLES[table]))
        for file_id in in_force[1:]:
            if file_id >= first_changed:
                _mark_repeats(database, file_id)

    if not any(file.is_snapshot for file in changed):
        return []
    database.run("loading/build_structure", max_levels=MAX_LEVELS)
    faults = database.rows("loading/structure_faults", max_levels=MAX_LEVELS, max_copies=MAX_COPIES)
    return [Fault(**fault) for fault in faults]


def _mark_repeats(database: Database, file_id: int) -> None:
    for days in database.rows("loading/day_ranges", file_id=file_id, rows=_ROWS_COMPARED_AT_ONCE):
        database.run("loading/mark_repeats", file_id=file_id, **days)
