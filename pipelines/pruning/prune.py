"""Pruning a store, and compacting its file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

import polars as pl

from sparewise.schemas import Result

from .. import progress
from ..loading.stored_files import StoredFile
from ..planning import PLANS
from ..store import Database, edit_store, read_store, sole_run, template, utc_now
from .old_files import old_files
from .old_results import RESULT_KINDS, old_results


@dataclass(frozen=True, kw_only=True)
class PrunedFile:
    """A version of a file, as one load read it. `rows` includes those that were set aside."""

    file_id: int
    load_id: int
    file: str
    rows: int


@dataclass(frozen=True, kw_only=True)
class PruneResult(Result):
    """What was deleted or, in a dry run, would be. `results` counts them by their table."""

    dry_run: bool
    plan_ids: tuple[int, ...]
    results: dict[str, int]
    files: tuple[PrunedFile, ...]
    bytes_before: int
    bytes_after: int


def prune_store(
    db: Path, keep_days: float, keep_plans: Collection[int], *, dry_run: bool
) -> PruneResult:
    """Waits for a run in progress, which may be about to write the files of a plan."""
    since = utc_now() - timedelta(days=keep_days)
    with read_store(db) as database:
        for plan_id in keep_plans:
            PLANS.row(database, plan_id)  # Refuses an id that was mistyped.
    with sole_run(db), progress.stage("Pruning and compacting the store"):
        bytes_before = db.stat().st_size
        with read_store(db) if dry_run else edit_store(db, compact=True) as database:
            results, traced_to = old_results(database, since, {PLANS.table: keep_plans})
            files = old_files(database, since, traced_to)
            if not dry_run:
                for kind in RESULT_KINDS:
                    tables = [kind.table, *kind.row_tables.values()]
                    _delete(database, tables, kind.key, results[kind.table])
                _delete_rows(database, files)
        bytes_after = db.stat().st_size
    return PruneResult(
        dry_run=dry_run,
        plan_ids=tuple(results[PLANS.table]),
        results={table: len(keys) for table, keys in sorted(results.items()) if keys},
        files=tuple(
            PrunedFile(
                file_id=file.file_id,
                load_id=file.load_id,
                file=file.file,
                rows=file.rows_loaded + file.rows_rejected,
            )
            for file in files
        ),
        bytes_before=bytes_before,
        bytes_after=bytes_after,
    )


def _delete_rows(database: Database, files: Sequence[StoredFile]) -> None:
    """The history of loads stays whole, since the files in force are worked out from it."""
    file_ids = [file.file_id for file in files]
    names = sorted({file.table_name for file in files})
    tables = [f"{prefix}{name}" for name in names for prefix in ("raw.", "core.loaded_")]
    _delete(database, [*tables, "core.loaded_rejects", "core.part_numbers"], "file_id", file_ids)
    database.append_records("core.pruned_files", files, pruned_at=utc_now())


def _delete(database: Database, tables: Sequence[str], key: str, values: Sequence[Any]) -> None:
    for table in tables if values else ():
        script = template("pruning/delete", table=table, key=key)
        database.run(script, doomed=pl.DataFrame({"id": values}))
