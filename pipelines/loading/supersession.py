"""Warnings about what a load's new files put out of force, or contradict and leave in force."""

from collections.abc import Iterator
from pathlib import Path

from sparewise.schemas import counted, naming, tables

from ..store import Database, record_keys_view
from .history import History


def warnings_for(database: Database, before: History, after: History) -> list[str]:
    return [
        *_cut_histories(database, before, after),
        *_contradicted_logs(database, before, after),
        *_displaced_snapshots(before, after),
    ]


def _cut_histories(database: Database, before: History, after: History) -> Iterator[str]:
    """This month's export, saved over last month's, would take that month's failures away."""
    gone = before.active_ids - after.active_ids
    replaced = [
        (place, before.files[file_id])
        for place, file_ids in before.held_at.items()
        for file_id in file_ids
        if file_id in gone and not before.files[file_id].is_snapshot
    ]
    for (path, part), file_ids in after.held_at.items():
        file, is_new = after.files[file_ids[-1]], (path, part) not in before.held_at
        earlier_ids = [
            old.file_id
            for place, old in replaced
            # A workbook's sheet may have been renamed.
            if place == (path, part) or (place[0] == path and is_new and place not in after.held_at)
            if old.table_name == file.table_name and old.content_sha256 != file.content_sha256
        ]
        if not earlier_ids:
            continue
        for cut in database.rows(
            "loading/cut_history", file_id=file.file_id, earlier_ids=earlier_ids
        ):
            days = f" outside {cut['first_day']} to {cut['last_day']}" if cut["first_day"] else ""
            yield (
                f"{file.file} no longer has {counted(cut['row_count'], 'row')}{days}, and "
                "replaces the version that did. If each export holds only a new period, undo this "
                "load with 'sparewise forget', and set append = true in a [[source]] block."
            )


def _contradicted_logs(database: Database, before: History, after: History) -> Iterator[str]:
    """A record that a later export corrects or cancels goes on counting as first written."""
    logs = {i for i in after.active_ids if after.files[i].table_name == "events"}
    new_logs = logs - before.files.keys()
    if len(logs) < 2 or not new_logs:
        return
    spans = database.rows("loading/event_spans")
    database.run(record_keys_view(tables.TABLES["events"]))
    for place, span in enumerate(spans):
        older_ids = [
            older["file_id"]
            for older in (spans[:place] if span["file_id"] in new_logs else ())
            if older["first_day"] <= span["last_day"] and span["first_day"] <= older["last_day"]
        ]
        if not older_ids:
            continue
        for left in database.rows("loading/not_reexported", older_ids=older_ids, **span):
            yield (
                f"{after.files[left['file_id']].file} has {counted(left['row_count'], 'row')} that "
                f"{after.files[span['file_id']].file} lacks, though it covers the same days "
                f"({'from ' * (left['row_count'] > 1)}row {left['first_row']}). Both files count. "
                "If the later export corrects or cancels a row, delete it from the earlier file."
            )


def _displaced_snapshots(before: History, after: History) -> list[str]:
    """A second stock list, loaded alone, takes the place of the first instead of adding to it."""
    lost = before.active - after.active
    gone = {file_id for file_id, _ in lost if before.files[file_id].is_snapshot}
    paths = {path for (path, _), file_ids in after.held_at.items() if file_ids[-1] in gone}
    return naming(
        "These no longer count, since a new file of the same table replaces them. To add to them "
        "instead, load them with it",
        sorted(path for path in paths if Path(path).exists()),
    )
