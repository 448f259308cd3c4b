"""Playing the exports of a table in order, so that each record counts once, in its latest form."""

import operator
from collections.abc import Sequence
from datetime import date
from itertools import takewhile

import polars as pl

from sparewise.schemas import tables

from ..store import Database, record_keys_view, with_record_key
from .history import History
from .stored_files import StoredFile

_ROWS_COMPARED_AT_ONCE = 500_000
# Past this share of the lines, picking out their jobs costs more than it saves.
_SHARE_WORTH_SEEKING = 0.25


def compare_exports(
    database: Database, history: History, table: tables.Table, *, from_start: bool
) -> None:
    """Mark the repeats and corrections. Exports whose order still stands are not compared again."""
    files = in_export_order([file for file in history.in_force() if file.table is table])
    ids = [file.file_id for file in files]
    compared = [] if from_start else database.column("loading/export_order", table=table.name)
    done = sum(takewhile(bool, map(operator.eq, compared, ids)))
    database.run("loading/reorder_exports", table=table.name, file_ids=ids, kept_ids=ids[:done])
    database.run(record_keys_view(table))
    is_log, first = table.name == "events", max(done, 1)
    with_jobs = _files_that_change_jobs(database, files, first) if is_log else set()
    for place in range(first, len(files)):
        _compare(database, history, files[place], files[:place], files[place].file_id in with_jobs)
    if is_log:
        _net(database, files)


def in_export_order(files: Sequence[StoredFile]) -> list[StoredFile]:
    """The files by their last day, since neither their names nor their loads need be in order.

    One that lies within a file loaded before it is a correction of that file, and follows it.
    """
    ends: dict[int, date] = {}
    for place, file in enumerate(files):
        start, end = file.first_day or date.min, file.last_day or date.max
        around = [
            ends[other.file_id]
            for other in files[:place]
            if (file.rules.is_changes and other.rules.block == file.rules.block)
            or (other.first_day and other.last_day and other.first_day < start <= other.last_day)
        ]
        ends[file.file_id] = max([end, *around])
    return sorted(files, key=lambda file: (ends[file.file_id], file.file_id))


def _compare(
    database: Database,
    history: History,
    file: StoredFile,
    older: Sequence[StoredFile],
    changes_jobs: bool,
) -> None:
    own = _span(file)
    if file.rules.is_changes:
        # A query's fetches never repeat each other, so two alike rows are two records.
        held_with = {i for ids in history.held_at.values() if file.file_id in ids for i in ids}
        fetches = [other for other in older if other.file_id in held_with]
        older = [other for other in older if other not in fetches]
        if file.rules.query and file.rules.query["job_column"]:
            database.run("loading/replace_jobs", **own, older_ids=_ids(fetches))
    is_dated = file.table.record_key is not None and file.table.record_key.day is not None
    overlapping = [other for other in older if not is_dated or file.overlaps(other)]
    if overlapping:
        slices = database.rows("loading/day_ranges", **own, rows=_ROWS_COMPARED_AT_ONCE)
        mark_repeats = with_record_key("loading/mark_repeats", file.table)
        for days in slices:
            database.run(mark_repeats, **own | days, older_ids=_ids(overlapping))
    if file.table_name != "events":
        return
    # Two tables of one file are one export.
    earlier = [other for other in older if other.content_sha256 != file.content_sha256]
    overlapping = [other for other in earlier if file.overlaps(other)]
    if changes_jobs and earlier:
        database.run("loading/correct_jobs", **own, older_ids=_ids(earlier))
    if file.rules.has_where and "job_id" in file.headers and not file.rules.appends:
        _drop_filtered_jobs(database, history, file, earlier)
    if file.rules.newest_wins:
        same_source = [
            other
            for other in overlapping
            if other.rules.block == file.rules.block or other.path == file.path
        ]
        database.run("loading/replace_days", **own, older_ids=_ids(same_source))
    if overlapping:
        database.run("loading/not_reexported", **own, older_ids=_ids(overlapping))


def _drop_filtered_jobs(
    database: Database, history: History, file: StoredFile, earlier: Sequence[StoredFile]
) -> None:
    # Where several blocks share out a file's rows, what one leaves out another may keep.
    logs = (other for other in history.in_force() if other.table is file.table)
    is_shared = sum(other.content_sha256 == file.content_sha256 for other in logs) > 1
    same_source = [other for other in earlier if other.rules.block == file.rules.block]
    if same_source and not is_shared:
        database.run("loading/filtered_jobs", **_span(file), older_ids=_ids(same_source))


def _files_that_change_jobs(
    database: Database, files: Sequence[StoredFile], first: int
) -> set[int]:
    """Which of the files from `first` on have a job that another file gives differently."""
    numbered = [file for file in files if "job_id" in file.headers]
    later = [file for file in files[first:] if "job_id" in file.headers and not file.rules.appends]
    if len(numbered) < 2 or not later:
        return set()
    # A job in two files is in one besides the longest, so the longest need not be held.
    longest = max(numbered, key=lambda file: file.rows_loaded)
    others = [file for file in numbered if file is not longest]
    sought = min(later, others, key=_rows_in)
    seeks_all = _rows_in(sought) > _SHARE_WORTH_SEEKING * _rows_in(numbered)
    found = database.column(
        "loading/shared_jobs",
        file_ids=_ids(numbered),
        sought_ids=[] if seeks_all else _ids(sought),
        seeks_all=seeks_all,
    )
    return set(found) & set(_ids(later))


def _net(database: Database, files: Sequence[StoredFile]) -> None:
    """Net returns against their issues, and then merge the orders for one failure."""
    database.run("loading/clear_netting")
    if with_returns := [file for file in files if file.rules.has_returns]:
        database.run("loading/net_returns", file_ids=_ids(with_returns))
    if hours := [(f.file_id, limit) for f in files if (limit := f.rules.merge_within_hours)]:
        limits = pl.DataFrame(hours, {"file_id": pl.Int64, "hours": pl.Float64}, orient="row")
        database.run("loading/merge_orders", limits=limits)


def _span(file: StoredFile) -> dict[str, int | date | None]:
    return {"file_id": file.file_id, "first_day": file.first_day, "last_day": file.last_day}


def _rows_in(files: Sequence[StoredFile]) -> int:
    return sum(file.rows_loaded for file in files)


def _ids(files: Sequence[StoredFile]) -> list[int]:
    return [file.file_id for file in files]
