"""One load: find what is new among the files, and put it in force wholly or not at all."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from sparewise.schemas import Fault, InputError, read_folder_defaults

from .. import progress, reading
from ..store import PRODUCT_VERSION, Database, NoStoreError, edit_store, read_store
from ..wording import counted, naming
from .activation import activate
from .history import Entry, History, Place, StoredFile
from .importing import Imported, SystemNames, headers_json, import_source
from .results import IngestResult, LoadedFile


@dataclass(frozen=True)
class _Request:
    paths: Sequence[Path]
    sources: Sequence[reading.Source]
    system: str | None
    max_rejects: float
    defaults: dict[str, Any] | None


def load_paths(
    paths: Sequence[Path],
    db: Path,
    *,
    system: str | None = None,
    max_rejects: float | None = None,
    skip: Sequence[Path] = (),
) -> IngestResult:
    """Load files and folders. `system` names the system of rows that give none."""
    folder = next((path for path in paths if path.is_dir()), None)
    settings = read_folder_defaults(folder or paths[0].parent)
    # A stock list that only stands in for the stored one is not loaded with its folder.
    stand_in = [settings.stock] if folder and settings.stock else []
    survey = reading.survey(paths, skip=[*skip, *stand_in])
    if not survey.sources:
        where = ", ".join(map(str, paths))
        remedy = "Run 'sparewise inspect' on it to see why."
        raise InputError("\n".join([f"No table was found in {where}. {remedy}", *survey.warnings]))
    if max_rejects is None:
        max_rejects = settings.max_rejects
    defaults = settings.for_the_store() if folder else None
    request = _Request(paths, survey.sources, system or settings.system, max_rejects, defaults)

    # Looking first spares a run with nothing new the copying of the store.
    with suppress(NoStoreError), read_store(db) as database:
        if (load := _Load(database, request)).changes_nothing():
            return load.result(survey.warnings)
    with edit_store(db, create=True) as database:
        load = _Load(database, request)
        if not load.changes_nothing():
            load.apply()
        return load.result(survey.warnings)


class _Load:
    def __init__(self, database: Database, request: _Request) -> None:
        self._database, self._request = database, request
        self._history = History.of(database)
        self._spelled = SystemNames(self._history.systems)
        self._given_system = request.system and self._spelled(request.system)
        self._load_id: int | None = None
        self._notes: list[str] = []
        self._faults: list[Fault] = []
        self._problems: list[str] = []
        in_force = {file.fingerprint: file for file in self._history.wholly_active()}
        self._found: dict[Place, StoredFile] = {}
        for source in request.sources:
            file = in_force.get(source.fingerprint)
            if file and (source.names_system or self._given_system in (None, *file.systems)):
                self._found[_place(source)] = file

    def changes_nothing(self) -> bool:
        is_known = all(_place(source) in self._found for source in self._request.sources)
        return is_known and not self._entries(0) and not self._systems_with_new_defaults()

    def apply(self) -> None:
        database = self._database
        self._load_id = load_id = database.value(
            "loading/begin_load", product_version=PRODUCT_VERSION
        )
        unread = [s for s in self._request.sources if _place(s) not in self._found]
        self._import([source for source in unread if source.names_system], None)
        if unnamed := [source for source in unread if not source.names_system]:
            self._import(unnamed, self._default_system(unnamed[0], []))
        if self._problems:
            self._refuse_if_faulty()

        entries = [asdict(entry) for entry in self._entries(load_id)]
        database.append("core.load_entries", pl.DataFrame(entries, infer_schema_length=None))
        defaults = {"load_id": load_id, "settings": json.dumps(self._request.defaults)}
        changed = [{"system": name, **defaults} for name in self._systems_with_new_defaults()]
        database.append("core.folder_settings", pl.DataFrame(changed))
        self._history = History.of(database)
        self._faults += activate(database, self._history)
        self._refuse_if_faulty()

    def result(self, survey_warnings: Sequence[str]) -> IngestResult:
        files, counted_ids = [], set()
        for source in self._request.sources:
            file = self._found[_place(source)]
            is_new = file.load_id == self._load_id and file.file_id not in counted_ids
            counted_ids.add(file.file_id)
            repeats = self._database.value("loading/count_repeats", file_id=file.file_id)
            files.append(LoadedFile.of(source.label, file, is_new=is_new, repeats=repeats))
        notes = [note for i in sorted(counted_ids) for note in self._history.files[i].notes]
        warnings = [*survey_warnings, *notes, *self._twins(), *self._files_from_elsewhere()]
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
                found = Imported([], [], 0, 0, 0, [], [])
            read[source.fingerprint] = file_id, source, found

        named = [system for _, _, found in read.values() for system in found.systems]
        stored = {key: self._record(*entry, named) for key, entry in read.items()}
        self._found.update({_place(source): stored[source.fingerprint] for source in sources})

    def _record(
        self, file_id: int, source: reading.Source, found: Imported, named: list[str]
    ) -> StoredFile:
        assert self._load_id is not None
        if found.rows_without_system:
            system = self._default_system(source, found.rows_without_system, named)
            self._database.run("loading/name_system", file_id=file_id, system=system)
            found = replace(found, systems=sorted({*found.systems, system}))
        file = StoredFile(
            file_id=file_id,
            load_id=self._load_id,
            table_name=source.table,
            file=source.label,
            path=str(source.path),
            fingerprint=source.fingerprint,
            systems=found.systems,
            rows_loaded=found.rows_loaded,
            rows_rejected=found.rows_rejected,
            failures_set_aside=found.failures_set_aside,
            notes=found.notes,
        )
        self._database.run("loading/record_file", **asdict(file), headers=headers_json(source))

        rows = found.rows_loaded + found.rows_rejected
        if file.is_snapshot:
            self._faults += found.faults
        elif found.rows_rejected > self._request.max_rejects * rows:
            self._faults += found.faults
            self._notes.append(
                f"{source.label} has {counted(found.rows_rejected, 'bad row')} in {rows:,}, more "
                f"than the {100 * self._request.max_rejects:g}% that --max-rejects allows."
            )
        return file

    def _default_system(
        self, source: reading.Source, rows: list[int], named: Sequence[str] = ()
    ) -> str:
        """The system of rows that name none: the first of these that says anything."""
        request, history = self._request, self._history
        earlier = [
            system
            for place in map(_place, request.sources)
            for file_id in history.held_at.get(place, [])
            for system in history.files[file_id].systems
        ]
        # A folder with its own parts list must not be merged into an unrelated stored system.
        stands_alone = request.defaults is not None and any(
            other.table == "parts" for other in request.sources
        )
        for candidates in (
            [self._given_system] if self._given_system else [],
            sorted({*named, *self._systems()}),
            sorted(set(earlier)),
            [] if stands_alone else history.systems,
        ):
            if len(candidates) == 1:
                return candidates[0]
            if candidates:
                where = f" on row {', '.join(map(str, rows))}" if rows else ""
                raise InputError(
                    f"{source.label} names no system{where}, and there are several "
                    f"({', '.join(candidates)}). Fill in a system column, or load it with --system."
                )
        return self._spelled(source.path.parent.name or "SYSTEM")

    def _entries(self, load_id: int) -> list[Entry]:
        """What this load changes at each place. Unchanged files join a changed snapshot."""
        held_at, found = self._history.held_at, self._found
        changed = {
            place for place, file in found.items() if held_at.get(place, [])[-1:] != [file.file_id]
        }
        new_tables = {
            found[place].table_name for place in changed if found[place].load_id == load_id
        }
        entries = []
        for source in self._request.sources:
            place, file = _place(source), found[_place(source)]
            if place in changed or (file.is_snapshot and file.table_name in new_tables):
                entries.append(
                    Entry(
                        load_id=load_id,
                        path=place[0],
                        part=place[1],
                        file_id=file.file_id,
                        appends=source.append and not file.is_snapshot,
                    )
                )
        paths = {path for path, _ in found}
        vacated = {place for place in held_at if place[0] in paths and place not in found}
        for place in changed:
            # A renamed file takes its history along, so that a later correction replaces it.
            vacated.update(self._history.departed_places(found[place].file_id))
        return entries + [
            Entry(load_id=load_id, path=path, part=part, file_id=None)
            for path, part in sorted(vacated)
        ]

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
            raise InputError("\n".join([*lines, *self._problems, *self._notes]), faults)

    def _twins(self) -> list[str]:
        first_with: dict[str, str] = {}
        return [
            f"{source.label} has the same content as {first}, so it counts once."
            for source in self._request.sources
            if (first := first_with.setdefault(source.fingerprint, source.label)) != source.label
        ]

    def _files_from_elsewhere(self) -> list[str]:
        """Files that count towards these systems although this load did not see them."""
        folders = {path.resolve() for path in self._request.paths if path.is_dir()}
        systems, seen = self._systems(), {file.file_id for file in self._found.values()}
        counting = {i for i, system in self._history.active if system in systems} - seen
        departed: set[str] = set()
        others: set[str] = set()
        for place, file_ids in self._history.held_at.items() if folders else ():
            path = Path(place[0])
            if place not in self._found and counting.intersection(file_ids):
                has_left = path.parent in folders and not path.exists()
                load_id = self._history.files[file_ids[-1]].load_id
                (departed if has_left else others).add(
                    f"{path.name if has_left else path} (load {load_id})"
                )
        remedy = "until 'sparewise forget' withdraws them"
        return [
            *naming(f"Files that have left the folder still count {remedy}", sorted(departed)),
            *naming(f"Other files loaded earlier count too, {remedy}", sorted(others)),
        ]


def _place(source: reading.Source) -> Place:
    return str(source.path), source.part
