"""One load: find what is new among the files, and put it in force wholly or not at all."""

import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import polars as pl

from sparewise.schemas import Fault, notices

from .. import reading
from ..store import PRODUCT_VERSION, Database, NoStoreError, check_declared, edit_store, read_store
from .activation import activate
from .changes import entries_for
from .folder_scans import Scan, read_scans, scans_after, unseen_files
from .folders import confirmed_moves, folders_to_leave_out, moves_for
from .history import Entry, History, Place
from .new_files import NewFiles
from .part_numbers import adopt_format_1
from .requests import Request, place_of
from .results import IngestResult, LoadedFile
from .state_notices import file_notices, notices_of_systems
from .stored_files import StoredFile
from .systems import SystemNames, candidate_systems, only_system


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
    request = Request.of(
        paths, db, system=system, max_rejects=max_rejects, skip=skip, is_run=is_run
    )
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
        self._spelled = SystemNames(self._history.systems)
        self._load_id: int | None = None
        self._known: dict[str, list[StoredFile]] = defaultdict(list)
        for file in self._history.unreplaced():
            self._known[file.fingerprint].append(file)
        self._found: dict[Place, StoredFile] = {}
        self._recognise(request.system and self._spelled(request.system))

    def changes_nothing(self) -> bool:
        return not (
            self._unread()
            or self._entries(0)
            or self._systems_with_new_defaults()
            or folders_to_leave_out(self._history, self._request, self._systems())
        )

    def apply(self) -> None:
        database = self._database
        check_declared(database)
        adopt_format_1(database, self._stored)
        load_id = database.value("loading/begin_load", product_version=PRODUCT_VERSION)
        new = NewFiles(
            database, load_id, self._request.max_rejects, self._spelled, self._candidates
        )
        self._store_unread(new)
        if new.problems:
            new.refuse_if_faulty()

        database.append_records("core.load_entries", self._entries(load_id))
        settings = json.dumps(self._request.defaults)
        changed = [(load_id, name, settings) for name in self._systems_with_new_defaults()]
        self._append("core.folder_settings", "settings", changed)
        left_out = folders_to_leave_out(self._history, self._request, self._systems())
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
            is_new = self._is_new(file) and file.file_id not in counted_ids
            counted_ids.add(file.file_id)
            own = counts.get(file.file_id, {})
            files.append(LoadedFile.of(source.label, file, own, is_new=is_new))
        others = unseen_files(self._request, self._history, self._found).others
        noticed = [
            *notices_of_systems(self._database, self._history, self._systems()),
            # An empty file may belong to no system.
            *(notice for file in self._found.values() for notice in file_notices(file)),
            *self._request.notices,
            *notices.loading.OTHER_FILES_COUNT.naming(others),
        ]
        return IngestResult.of(self._load_id, self._systems(), files, noticed)

    def _is_new(self, file: StoredFile) -> bool:
        """A file of format 1 is read again, but adds nothing if it is as it was."""
        return file.load_id == self._load_id and not any(
            old.is_from_format_1 and old.systems == file.systems
            for old in self._known[file.fingerprint]
        )

    def _recognise(self, default_system: str | None) -> None:
        """Find the sources that are stored. Two systems may have files that read the same."""
        for source in self._unread():
            held = self._history.held_at.get(place_of(source), [])
            for file in sorted(self._known[source.fingerprint], key=lambda f: f.file_id in held):
                is_ours = default_system in file.systems if default_system else file.file_id in held
                is_current = not file.is_from_format_1 and file.rules.appends == source.append
                if is_current and (source.names_system or is_ours or not file.systems):
                    self._found[place_of(source)] = file

    def _store_unread(self, new: NewFiles) -> None:
        """Those that name their systems go first, since they may settle those of the others."""

        def store(sources: Sequence[reading.Source], system: str | None) -> None:
            self._found.update(zip(map(place_of, sources), new.store(sources, system), strict=True))

        def unread(*, of_references: bool) -> list[reading.Source]:
            return [s for s in self._unread() if s.match.table.is_reference == of_references]

        store([source for source in unread(of_references=False) if source.names_system], None)
        if unnamed := unread(of_references=False):
            system = only_system(self._candidates(unnamed[0], []), unnamed[0], [])
            self._recognise(system)
            store(unread(of_references=False), system)
        for source in self._request.sources:
            file = self._found.get(place_of(source))
            is_for_all = source.match.table.is_reference and not source.names_system
            if file and is_for_all and not {*self._candidates(source, [])} <= {*file.systems}:
                del self._found[place_of(source)]
        store(unread(of_references=True), None)

    def _unread(self) -> list[reading.Source]:
        return [source for source in self._request.sources if place_of(source) not in self._found]

    def _systems(self) -> list[str]:
        return sorted({system for file in self._found.values() for system in file.systems})

    def _candidates(self, source: reading.Source, named: Sequence[str]) -> list[str]:
        in_load = [*named, *self._systems()]
        found = candidate_systems(source, self._request, self._history, in_load)
        return [*map(self._spelled, found)]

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
            for system in self._systems()
            if wanted not in (None, self._database.value("store/defaults", system=system) or {})
        ]

    def _append(self, table: str, column: str, rows: Sequence[tuple[int, str, str]]) -> None:
        self._database.append(
            table, pl.DataFrame(rows, ["load_id", "system", column], orient="row")
        )
