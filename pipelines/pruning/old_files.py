"""Which versions of files have rows that nothing needs any more."""

from collections.abc import Collection, Iterator
from datetime import datetime

from ..loading.history import History
from ..loading.stored_files import StoredFile
from ..store import Database


def old_files(database: Database, since: datetime, traced_to: Collection[int]) -> list[StoredFile]:
    """Those that have not counted since that time, and that no remaining result traces to."""
    history = History.of(database)
    recent_loads = {
        load["load_id"]
        for load in database.rows("loading/loads")
        if (load["withdrawn_at"] or load["loaded_at"]) >= since
    }
    # What the recent loads replaced is kept too, so that any of them can still be undone.
    earlier_entries = [each for each in history.entries if each.load_id not in recent_loads]
    earlier = History(history.files.values(), earlier_entries, history.left_out)
    kept = {
        *traced_to,
        *database.column("pruning/files_of_fits"),
        *database.column("pruning/pruned_files"),
        *(
            file_id
            for each in (history, earlier)
            for ids in each.held_at.values()
            for file_id in ids
        ),
        *(each.file_id for each in history.entries if each.load_id in recent_loads),
        *_with_days_of_their_own(history),
    }
    return [
        file
        for file in history.files.values()
        if file.file_id not in kept and file.load_id not in recent_loads
    ]


def _with_days_of_their_own(history: History) -> Iterator[int]:
    """A log that was saved over by a shorter one may be the only copy of its records."""
    for file in history.in_force():
        for earlier in map(history.files.__getitem__, history.overwritten.get(file.file_id, ())):
            if (
                earlier.first_day
                and earlier.last_day
                and not (
                    file.first_day
                    and file.last_day
                    and file.first_day <= earlier.first_day <= earlier.last_day <= file.last_day
                )
            ):
                yield earlier.file_id
