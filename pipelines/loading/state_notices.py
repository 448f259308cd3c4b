"""The notices that follow from the files and loads in force."""

from collections.abc import Iterator

from sparewise.schemas import Notice, counted, notices

from ..store import Database
from .history import History, StoredFile


def store_notices(database: Database, system: str) -> list[Notice]:
    """Every notice that the system's files and loads in force imply.

    They are worked out from the store, so every result has them until their cause is gone.
    """
    history = History.of(database)
    files = [history.files[i] for i, name in sorted(history.active) if name == system]
    return [notice for file in files for notice in _set_aside(file)]


def _set_aside(file: StoredFile) -> Iterator[Notice]:
    if file.rows_rejected:
        kinds = notices.loading
        kind = kinds.FAILURES_SET_ASIDE if file.failures_set_aside else kinds.ROWS_SET_ASIDE
        yield kind(
            file=file.file,
            rows=counted(file.rows_rejected, "bad row"),
            failures=counted(file.failures_set_aside, "failure"),
        )
