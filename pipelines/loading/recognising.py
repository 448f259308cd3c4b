"""Finding the stored file for each source of a load, and storing those that have none."""

from collections import defaultdict
from collections.abc import Sequence

from .. import reading
from ..store import Database
from .asset_systems import Register, read_register
from .history import History, Place
from .long_references import is_long, is_outdated, narrowed, numbers_in_use
from .new_files import NewFiles
from .queries import NeedsAllRowsError
from .requests import Request, place_of
from .stored_files import StoredFile
from .systems import SystemNames, candidate_systems, only_system


class FoundFiles:
    """`by_place` has the file for each source that is stored."""

    def __init__(self, database: Database, request: Request, history: History) -> None:
        self._database, self._request, self._history = database, request, history
        self.spelled = SystemNames(history.systems)
        self.by_place: dict[Place, StoredFile] = {}
        self._known: dict[str, list[StoredFile]] = defaultdict(list)
        for file in history.unreplaced():
            self._known[file.fingerprint].append(file)
        for place, query in request.queries.items():
            if query.follows and history.held_at.get(place, [])[-1:] != [query.follows]:
                raise NeedsAllRowsError
        self._recognise(request.system and self.spelled(request.system))
        self._drop_outdated()

    @property
    def unread(self) -> list[reading.Source]:
        return [source for source in self._request.sources if place_of(source) not in self.by_place]

    @property
    def systems(self) -> list[str]:
        return sorted({system for file in self.by_place.values() for system in file.systems})

    def was_read_before(self, file: StoredFile) -> bool:
        """Whether format 1 had it as it is. Such a file is read again, but adds nothing."""
        earlier = self._known[file.fingerprint]
        return any(old.is_from_format_1 and old.systems == file.systems for old in earlier)

    def candidates(self, source: reading.Source, named: Sequence[str] = ()) -> list[str]:
        """The systems that its rows with none may belong to, given those just named."""
        found = candidate_systems(source, self._request, self._history, [*named, *self.systems])
        return [*map(self.spelled, found)]

    def store_unread(self, new: NewFiles) -> None:
        """Each step may settle the systems or the parts that the next one needs."""
        self._store(new, [source for source in self._unread_records() if source.names_system])
        self._drop_outdated()
        register = self._register()
        by_asset = [s for s in self._unread_records() if register and self._goes_by_asset(s)]
        self._store(new, by_asset, register=register)
        if unnamed := self._unread_records():
            system = only_system(self.candidates(unnamed[0]), unnamed[0], [])
            self._recognise(system)
            self._store(new, self._unread_records(), system=system)
        for name in ("substitutes", "catalog"):
            self._drop_outdated()
            for source in (each for each in self.unread if each.table == name):
                self._store_reference(new, source)

    def _recognise(self, default_system: str | None) -> None:
        """Find the sources that are stored. Two systems may have files that read the same."""
        for source in self.unread:
            held = self._history.held_at.get(place_of(source), [])
            for file in sorted(self._known[source.fingerprint], key=lambda f: f.file_id in held):
                is_ours = default_system in file.systems if default_system else file.file_id in held
                is_current = not file.is_from_format_1 and file.rules.appends == source.append
                if is_current and (source.names_system or is_ours or not file.systems):
                    self.by_place[place_of(source)] = file

    def _drop_outdated(self) -> None:
        """Forget the files that were read for other assets, systems or parts than there now are."""
        for source in self._request.sources:
            file = self.by_place.get(place_of(source))
            if file is None or not (file.rules.asset_systems or file.table.is_reference):
                continue
            register = self._register() if file.rules.asset_systems else {}
            is_for_all = file.table.is_reference and not source.names_system
            if (
                any(register.get(key) != was for key, was in file.rules.asset_systems.items())
                or (is_for_all and not {*self.candidates(source)} <= {*file.systems})
                or is_outdated(self._database, file, self._file_ids())
            ):
                del self.by_place[place_of(source)]

    def _goes_by_asset(self, source: reading.Source) -> bool:
        held = self._history.held_at.get(place_of(source), [])
        did_before = any(self._history.files[file_id].rules.asset_systems for file_id in held)
        if "asset" not in source.headers or source.match.table.is_snapshot:
            return False
        return not self._request.system and (did_before or len(self.candidates(source)) > 1)

    def _register(self) -> Register:
        """From this load's assets table, or else from those in force."""
        own = [file.file_id for file in self.by_place.values() if file.table_name == "assets"]
        return read_register(self._database, own or self._history.active_ids)

    def _file_ids(self) -> set[int]:
        return self._history.active_ids | {file.file_id for file in self.by_place.values()}

    def _unread_records(self) -> list[reading.Source]:
        return [source for source in self.unread if not source.match.table.is_reference]

    def _store_reference(self, new: NewFiles, source: reading.Source) -> None:
        if not is_long(source):
            self._store(new, [source])
            return
        in_use = numbers_in_use(
            self._database, source.table, self._file_ids(), self.candidates(source)
        )
        (self.by_place[place_of(source)],) = new.store([narrowed(source, in_use)], sought=in_use)

    def _store(
        self,
        new: NewFiles,
        sources: Sequence[reading.Source],
        system: str | None = None,
        register: Register | None = None,
    ) -> None:
        queries = self._request.queries
        if any(queries[p].is_unchanged for p in map(place_of, sources) if p in queries):
            raise NeedsAllRowsError
        stored = new.store(sources, system=system, register=register)
        self.by_place.update(zip(map(place_of, sources), stored, strict=True))
