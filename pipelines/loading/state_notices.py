"""The notices that follow from the files and loads in force."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

import polars as pl

from sparewise.schemas import Notice, counted, listed, notices

from ..store import Database, record_keys_view, template
from .assumed_tables import assumption_notices
from .event_notices import event_notices
from .folder_scans import read_scans, scan_notices
from .history import History
from .long_references import outdated_files
from .part_numbers import part_number_notices
from .stored_files import StoredFile

_KINDS = notices.loading


def store_notices(database: Database, system: str) -> list[Notice]:
    """Every notice that the system's files and loads in force imply.

    They are worked out from the store, so every result has them until their cause is gone.
    A load alone leaves out those about assumed tables, which may be the next to be loaded.
    """
    found = notices_of_systems(database, History.of(database), [system])
    return [*found, *assumption_notices(database, system)]


def notices_of_systems(
    database: Database, history: History, systems: Sequence[str]
) -> list[Notice]:
    by_system = {system: history.in_force(system) for system in systems}
    files = sorted({f.file_id: f for own in by_system.values() for f in own}.items())
    found = [notice for _, file in files for notice in file_notices(file)]
    scans = read_scans(database)
    for system, own in by_system.items():
        found += scan_notices(scans, history, system)
        found += _replaced_snapshots(history, system)
        found += _KINDS.OTHER_FOLDER_LEFT_OUT.naming(
            [folder for folder in history.left_out.get(system, ()) if Path(folder).exists()],
            system=system,
        )
        outdated = outdated_files(database, history, own)
        found += _KINDS.REFERENCE_OUT_OF_DATE.naming([file.file for file in outdated])
        found += _read_by_earlier_version(own)
    found += (notice for _, file in files for notice in _overwritten(database, history, file))
    found += _combined_files(database, history, systems)
    found += event_notices(database, history, by_system)
    found += part_number_notices(database, systems)
    return list(dict.fromkeys(found))


def file_notices(file: StoredFile) -> Iterator[Notice]:
    if file.rows_rejected:
        kind = _KINDS.FAILURES_SET_ASIDE if file.failures_set_aside else _KINDS.ROWS_SET_ASIDE
        yield kind(
            file=file.file,
            rows=counted(file.rows_rejected, "bad row"),
            failures=counted(file.failures_set_aside, "failure"),
        )
    yield from file.notices


def _combined_files(
    database: Database, history: History, systems: Sequence[str]
) -> Iterator[Notice]:
    # Two lives, or two years without a failure, may well be alike and yet be two.
    for row in database.rows("loading/undated_repeats", systems=list(systems)):
        file = history.files[row["file_id"]].file
        yield _KINDS.UNDATED_REPEATS(file=file, rows=counted(row["repeats"], "row"))
    # This month's stock list, saved beside last month's, would double the stock.
    for row in database.rows("loading/summed_files", systems=list(systems)):
        names = [history.files[file_id].file for file_id in row["file_ids"]]
        yield _KINDS.FILES_ADDED_UP(files=listed(names), table=row["table_name"])


def _overwritten(database: Database, history: History, file: StoredFile) -> Iterator[Notice]:
    """This month's export, saved over last month's, takes that month's failures away."""
    first, last = file.first_day or date.max, file.last_day or date.min
    lost = []
    for earlier in (history.files[i] for i in history.overwritten.get(file.file_id, ())):
        start, end = earlier.first_day, earlier.last_day
        if start and end and (start < first or end > last):
            # Each day's rows are counted in the last version that had them.
            lost.append((earlier.file_id, first, last))
            first, last = min(first, start), max(last, end)
    if not lost:
        return
    database.run(record_keys_view(file.table))
    rows = database.value(
        template("loading/overwritten", table=file.table_name, day=str(file.table.dated_by)),
        lost=pl.DataFrame(lost, ["file_id", "first_kept", "last_kept"], orient="row"),
    )
    if rows:
        days = f" outside {file.first_day} to {file.last_day}" if file.first_day else ""
        yield _KINDS.LOG_OVERWRITTEN(
            file=file.file, rows=counted(rows, "row"), days=days, load=file.load_id
        )


def _replaced_snapshots(history: History, system: str) -> list[Notice]:
    """A second stock list, loaded alone, takes the place of the first instead of adding to it."""
    paths = {
        path
        for (path, _), file_ids in history.held_at.items()
        if system in (file := history.files[file_ids[-1]]).systems
        and not history.is_latest(file, system)
        and not history.is_left_out(path, system)
    }
    return _KINDS.SNAPSHOT_REPLACED.naming(sorted(path for path in paths if Path(path).exists()))


def _read_by_earlier_version(files: Sequence[StoredFile]) -> list[Notice]:
    """Until the next load, the files of format 1 stand as that release combined them."""
    old = [file for file in files if not file.has_rules]
    logs = [file for file in old if file.table_name == "events" and "job_id" in file.headers]
    affected = [
        file.file
        for file in old
        if (len(logs) > 1 and file in logs) or ("niin" in file.headers and not file.names_niins)
    ]
    return _KINDS.READ_BY_EARLIER_VERSION.naming(affected)
