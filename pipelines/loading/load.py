"""One load: find what is new among the files, and put it in force wholly or not at all."""

import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

import polars as pl

from sparewise.schemas import Fault, InputError, counted

from .. import progress, reading
from ..store import (
    PRODUCT_VERSION,
    Database,
    NoStoreError,
    check_declared,
    edit_store,
    read_store,
    template,
)
from . import cautions, supersession
from .activation import activate, record_entries
from .changes import entries_for
from .history import Entry, History, Place, StoredFile
from .importing import Imported, import_source
from .requests import Request, place_of
from .results import IngestResult, LoadedFile
from .systems import SystemNames, candidate_systems, only_system


def load_paths(
    paths: Sequence[Path],
    db: Path,
    *,
    system: str | None = None,
    max_rejects: float | None = None,
    skip: Sequence[Path] = (),
) -> IngestResult:
    """Load files and folders. `system` names the system of rows that give none."""
    request = Request.of(paths, db, system=system, max_rejects=max_rejects, skip=skip)
    # Looking first spares a run with nothing new the copying of the store.
    with suppress(NoStoreError), read_store(db) as database:
        if (load := _Load(database, request)).changes_nothing():
            return load.result()
    with edit_store(db, create=True) as database:
        load = _Load(database, request)
        if not load.changes_nothing():
            load.apply()
        return load.result()


class _Load:
    def __init__(self, database: Database, request: Request) -> None:
        self._database, self._request = database, request
        self._history = History.of(database)
        self._spelled = SystemNames(self._history.systems)
        self._given_system = request.system and self._spelled(request.system)
        self._load_id: int | None = None
        self._superseded: list[str] = []
        self._over_limit: list[str] = []
        self._faults: list[Fault] = []
        self._problems: list[str] = []
        self._in_force: dict[str, list[StoredFile]] = defaultdict(list)
        for file in self._history.wholly_active():
            self._in_force[file.fingerprint].append(file)
        self._found: dict[Place, StoredFile] = {}
        self._recognise(self._given_system)

    def _recognise(self, default_system: str | None) -> None:
        """Find the sources that are in force. Two systems may have files that read the same."""
        for source in self._unread():
            held = self._history.held_at.get(place_of(source), [])
            for file in sorted(self._in_force[source.fingerprint], key=lambda f: f.file_id in held):
                is_ours = default_system in file.systems if default_system else file.file_id in held
                if source.names_system or is_ours or not file.systems:
                    self._found[place_of(source)] = file

    def _unread(self) -> list[reading.Source]:
        return [source for source in self._request.sources if place_of(source) not in self._found]

    def changes_nothing(self) -> bool:
        return not (self._unread() or self._entries(0) or self._systems_with_new_defaults())

    def apply(self) -> None:
        database = self._database
        check_declared(database)
        self._load_id = load_id = database.value(
            "loading/begin_load", product_version=PRODUCT_VERSION
        )
        self._import([source for source in self._unread() if source.names_system], None)
        if unnamed := self._unread():
            system = only_system(self._candidate_systems(unnamed[0], []), unnamed[0], [])
            self._recognise(system)
            self._import(self._unread(), system)
        if self._problems:
            self._refuse_if_faulty()

        record_entries(database, self._entries(load_id))
        defaults = {"load_id": load_id, "settings": json.dumps(self._request.defaults)}
        changed = [{"system": name, **defaults} for name in self._systems_with_new_defaults()]
        database.append("core.folder_settings", pl.DataFrame(changed))
        before, self._history = self._history, History.of(database)
        self._faults += activate(database, self._history)
        self._refuse_if_faulty()
        self._superseded = supersession.warnings_for(database, before, self._history)

    def result(self) -> IngestResult:
        repeats = {r["file_id"]: r["repeats"] for r in self._database.rows("loading/count_repeats")}
        files, counted_ids = [], set()
        for source in self._request.sources:
            file = self._found[place_of(source)]
            is_new = file.load_id == self._load_id and file.file_id not in counted_ids
            counted_ids.add(file.file_id)
            repeated = repeats.get(file.file_id, 0)
            files.append(LoadedFile.of(source.label, file, is_new=is_new, repeats=repeated))
        warnings = [
            *self._request.warnings,
            *(note for i in sorted(counted_ids) for note in self._history.files[i].notes),
            *cautions.twins(self._request.sources),
            *self._superseded,
            *cautions.undated_repeats(self._database, self._history, counted_ids),
            *cautions.summed_files(self._database, self._history, self._systems()),
            *cautions.unseen_files(self._history, self._found, self._request.paths),
        ]
        return IngestResult.of(self._load_id, self._systems(), files, warnings)

    def _systems(self) -> list[str]:
        return sorted({system for file in self._found.values() for system in file.systems})

    def _import(self, sources: Sequence[reading.Source], default_system: str | None) -> None:
        read: dict[str, tuple[int, reading.Source, Imported]] = {}
        for source in sources:
            if source.fingerprint in read:
                continue
            file_id = self._database.value("loading/next_file_id") + len(read)
            try:
                with progress.stage(f"Loading {source.label}"):
                    found = import_source(
                        self._database, source, file_id, self._spelled, default_system
                    )
            except InputError as error:
                self._problems.append(str(error))
                found = Imported()
            read[source.fingerprint] = file_id, source, found

        named = [system for _, _, found in read.values() for system in found.systems]
        stored = {key: self._record(*entry, named) for key, entry in read.items()}
        self._found.update({place_of(source): stored[source.fingerprint] for source in sources})

    def _record(
        self, file_id: int, source: reading.Source, found: Imported, named: list[str]
    ) -> StoredFile:
        assert self._load_id is not None
        if found.rows_without_system:
            candidates = self._candidate_systems(source, named)
            system = only_system(candidates, source, found.rows_without_system)
            script = template("loading/name_system", table=source.table)
            self._database.run(script, file_id=file_id, system=system)
            found = replace(found, systems=sorted({*found.systems, system}))
        elif not found.systems:
            # An empty stock list still replaces the last one, and bad rows are still listed.
            candidates = self._candidate_systems(source, named)
            if len(candidates) == 1 or found.rows_rejected:
                found = replace(found, systems=candidates)
        file = StoredFile(
            file_id=file_id,
            load_id=self._load_id,
            table_name=source.table,
            file=source.label,
            path=place_of(source)[0],
            fingerprint=source.fingerprint,
            content_sha256=source.content_sha256,
            systems=found.systems,
            rows_loaded=found.rows_loaded,
            rows_rejected=found.rows_rejected,
            failures_set_aside=found.failures_set_aside,
            notes=found.notes,
        )
        self._database.run(
            "loading/record_file", **asdict(file), headers=json.dumps(source.headers)
        )

        rows = found.rows_loaded + found.rows_rejected
        if file.is_snapshot:
            self._faults += found.faults
        elif rows and found.rows_rejected / rows > self._request.max_rejects:
            self._faults += found.faults
            self._over_limit.append(
                f"{source.label} has {counted(found.rows_rejected, 'bad row')} in {rows:,}, more "
                f"than the {100 * self._request.max_rejects:g}% that --max-rejects allows."
            )
        return file

    def _candidate_systems(self, source: reading.Source, named: Sequence[str]) -> list[str]:
        in_load = [*named, *self._systems()]
        return [
            *map(self._spelled, candidate_systems(source, self._request, self._history, in_load))
        ]

    def _entries(self, load_id: int) -> list[Entry]:
        appending = {place_of(source) for source in self._request.sources if source.append}
        return entries_for(load_id, self._history, self._found, appending)

    def _systems_with_new_defaults(self) -> list[str]:
        wanted = self._request.defaults
        return [
            system
            for system in self._systems()
            if wanted not in (None, self._database.value("store/defaults", system=system) or {})
        ]

    def _refuse_if_faulty(self) -> None:
        if self._faults or self._problems:
            lines = ["Nothing was loaded. Correct the following, then run the command again."]
            faults = sorted(self._faults, key=lambda fault: (fault.file, fault.row or 0))
            raise InputError("\n".join([*lines, *self._problems, *self._over_limit]), faults)
