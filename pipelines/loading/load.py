"""One load: find what is new among the files, and put it in force wholly or not at all."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from sparewise.schemas import Fault, notices

from ..store import PRODUCT_VERSION, Database, NoStoreError, check_declared, edit_store, read_store
from .activation import activate
from .changes import entries_for
from .folder_scans import Scan, read_scans, scans_after, unseen_files
from .folders import confirmed_moves, folders_to_leave_out, moves_for
from .history import Entry, History
from .new_files import NewFiles
from .part_numbers import adopt_format_1
from .queries import Fetcher, NeedsAllRowsError
from .recognising import FoundFiles
from .requests import Request, place_of
from .results import IngestResult, LoadedFile
from .state_notices import file_notices, notices_of_systems


def load_paths(
    paths: Sequence[Path],
    db: Path,
    *,
    system: str | None = None,
    max_rejects: float | None = None,
    skip: Sequence[Path] = (),
    is_run: bool = False,
) -> IngestResult:
    """Load files and folders. `system` names the system of rows that give none.

    With `is_run` the folder is about to be planned, apart from other folders for its systems.
    """
    load = partial(_fetch_and_load, db, max_rejects=max_rejects, skip=skip)
    result = load(paths, system=system, is_run=is_run)
    if references := _references_to_read_again(db, result):
        load(references, system=None, is_run=False)
        with read_store(db) as database:
            current = notices_of_systems(database, History.of(database), result.systems)
        stale = notices.loading.REFERENCE_OUT_OF_DATE.code
        kept = [notice for notice in result.notices if notice.code != stale]
        return result.with_notices([*kept, *current])
    return result


def _references_to_read_again(db: Path, result: IngestResult) -> list[Path]:
    """The long reference files from other folders that lack parts now in use, if still there.

    The other files of their tables go with them, since a snapshot is loaded whole.
    """
    if all(n.code != notices.loading.REFERENCE_OUT_OF_DATE.code for n in result.notices):
        return []
    with read_store(db) as database:
        history = History.of(database)
    own = {file.file_id for system in result.systems for file in history.in_force(system)}
    paths = {
        Path(path)
        for (path, _), file_ids in history.held_at.items()
        if file_ids[-1] in own and history.files[file_ids[-1]].table.is_reference
    }
    return sorted(paths) if all(path.is_file() for path in paths) else []


def _fetch_and_load(db: Path, paths: Sequence[Path], **options: Any) -> IngestResult:
    with TemporaryDirectory(prefix="sparewise-") as scratch:
        with suppress(NeedsAllRowsError):
            fetcher = Fetcher(db, Path(scratch), takes_all=False)
            return _load(db, Request.of(paths, db, fetcher=fetcher, **options))
        fetcher = Fetcher(db, Path(scratch), takes_all=True)
        return _load(db, Request.of(paths, db, fetcher=fetcher, **options))


def _load(db: Path, request: Request) -> IngestResult:
    # Looking first spares a run with nothing new the copying of the store.
    with suppress(NoStoreError), read_store(db) as database:
        load = _Load(database, request)
        if load.changes_nothing() and load.scans() == read_scans(database):
            return load.result()
    with edit_store(db, create=True) as database:
        load = _Load(database, request)
        if not load.changes_nothing():
            load.apply()
        scans = load.scans()
        database.run("loading/clear_folder_scans")
        database.append_records("core.folder_scans", scans)
        return load.result()


class _Load:
    def __init__(self, database: Database, request: Request) -> None:
        self._database, self._request = database, request
        self._stored = History.of(database)
        self._moves = moves_for(self._stored, request)
        self._history = self._stored.followed_by(self._moves)
        self._load_id: int | None = None
        self._files = FoundFiles(database, request, self._history)
        self._found = self._files.by_place

    def changes_nothing(self) -> bool:
        return not (
            self._files.unread
            or self._entries(0)
            or self._systems_with_new_defaults()
            or folders_to_leave_out(self._history, self._request, self._files.systems)
        )

    def apply(self) -> None:
        database = self._database
        check_declared(database)
        adopt_format_1(database, self._stored)
        load_id = database.value("loading/begin_load", product_version=PRODUCT_VERSION)
        new = NewFiles(
            database, load_id, self._request, self._files.spelled, self._files.candidates
        )
        self._files.store_unread(new)
        if new.problems:
            new.refuse_if_faulty()

        database.append_records("core.load_entries", self._entries(load_id))
        settings = json.dumps(self._request.defaults)
        changed = [(load_id, name, settings) for name in self._systems_with_new_defaults()]
        self._append("core.folder_settings", "settings", changed)
        left_out = folders_to_leave_out(self._history, self._request, self._files.systems)
        changed = [(load_id, name, json.dumps(folders)) for name, folders in left_out.items()]
        self._append("core.folders_left_out", "folders", changed)

        self._load_id = load_id
        self._history, faults = activate(database)
        new.faults += faults
        for row in database.rows("loading/count_repeats"):
            if (
                row["unmatched"]
                and (file := self._history.files[row["file_id"]]).load_id == load_id
            ):
                rows = database.rows("loading/file_faults", file_id=file.file_id)
                rejected = file.rows_rejected + row["unmatched"]
                new.check_limit(file, rejected, [Fault(**fault) for fault in rows])
        new.refuse_if_faulty()

    def scans(self) -> list[Scan]:
        return scans_after(read_scans(self._database), self._request, self._history, self._found)

    def result(self) -> IngestResult:
        counts = {row["file_id"]: row for row in self._database.rows("loading/count_repeats")}
        files, counted_ids = [], set()
        for source in self._request.sources:
            file = self._found[place_of(source)]
            is_read_now = file.load_id == self._load_id and file.file_id not in counted_ids
            is_new = is_read_now and not self._files.was_read_before(file)
            counted_ids.add(file.file_id)
            own = counts.get(file.file_id, {})
            files.append(LoadedFile.of(source.label, file, own, is_new=is_new))
        others = unseen_files(self._request, self._history, self._found).others
        noticed = [
            *notices_of_systems(self._database, self._history, self._files.systems),
            # An empty file may belong to no system.
            *(notice for file in self._found.values() for notice in file_notices(file)),
            *self._request.notices,
            *notices.loading.OTHER_FILES_COUNT.naming(others),
        ]
        return IngestResult.of(self._load_id, self._files.systems, files, noticed)

    def _entries(self, load_id: int) -> list[Entry]:
        moves = confirmed_moves(self._moves, self._stored, self._found)
        history = self._stored.followed_by(moves)
        appending = {place_of(source) for source in self._request.sources if source.append}
        ignored = [p for p in history.held_at if p not in self._found and self._request.ignores(p)]
        return [
            *(replace(move, load_id=load_id) for move in moves),
            *entries_for(load_id, history, self._found, appending, ignored),
        ]

    def _systems_with_new_defaults(self) -> list[str]:
        wanted = self._request.defaults
        return [
            system
            for system in self._files.systems
            if wanted not in (None, self._database.value("store/defaults", system=system) or {})
        ]

    def _append(self, table: str, column: str, rows: Sequence[tuple[int, str, str]]) -> None:
        self._database.append(
            table, pl.DataFrame(rows, ["load_id", "system", column], orient="row")
        )
