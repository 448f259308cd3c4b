"""Bringing the store's derived tables into line with its history of loads."""

import polars as pl

from sparewise.schemas import MAX_COPIES, MAX_LEVELS, Fault, tables

from ..store import Database
from .assumed_tables import assume_tables
from .exports import compare_exports
from .history import History
from .part_numbers import match_part_numbers


def activate(database: Database) -> tuple[History, list[Fault]]:
    """Put the history's files in force. Returns it, and the faults in what results."""
    history = History.of(database)
    before = {(row["file_id"], row["system"]) for row in database.rows("loading/clear_active")}
    active = pl.DataFrame(sorted(history.active), schema=["file_id", "system"], orient="row")
    database.append("core.active_files", active)

    changed = before ^ history.active
    # A system that format 1 loaded has yet to be matched.
    matched = set(database.column("loading/matched_systems"))
    changed |= {(file_id, system) for file_id, system in history.active if system not in matched}
    renumbered, faults = match_part_numbers(database, history, {system for _, system in changed})
    if faults:
        return history, faults
    names = renumbered | {history.files[file_id].table_name for file_id, _ in changed}
    affected = [table for name, table in tables.TABLES.items() if name in names]
    for table in affected:
        if not table.is_snapshot:
            compare_exports(database, history, table, from_start=table.name in renumbered)

    if not affected:
        return history, []
    if any(file.table_name == "events" for file in history.files.values()):
        assume_tables(database)
    database.run("loading/build_structure", max_levels=MAX_LEVELS)
    unfitted = database.frame("loading/unfitted_rows", system=None, asset=None, as_of=None)
    if unfitted.height:
        database.run("loading/mark_unfitted", unfitted_rows=unfitted)
    rows = database.rows("loading/structure_faults", max_levels=MAX_LEVELS, max_copies=MAX_COPIES)
    return history, [Fault(**fault) for fault in rows]
