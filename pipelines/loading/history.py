"""Which files are in force, worked out by replaying what each load found at each path."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from sparewise.schemas import tables

from ..store import Database

Place = tuple[str, str]
"""A path, and which of the tables in that file."""


@dataclass(frozen=True, kw_only=True)
class StoredFile:
    """One version of a file or sheet. `fingerprint` covers its content and its mapping."""

    file_id: int
    load_id: int
    table_name: str
    file: str
    path: str
    fingerprint: str
    content_sha256: str
    systems: Sequence[str]
    rows_loaded: int
    rows_rejected: int
    failures_set_aside: int
    notes: Sequence[str]
    is_withdrawn: bool = False

    @property
    def is_snapshot(self) -> bool:
        return tables.TABLES[self.table_name].is_snapshot

    @property
    def snapshots(self) -> set[tuple[str, str]]:
        """The table and system of each snapshot that it is part of."""
        return {(self.table_name, system) for system in self.systems if self.is_snapshot}


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What a load found at a place. No file means that the place was vacated."""

    load_id: int
    path: str
    part: str
    file_id: int | None
    appends: bool = False


class History:
    def __init__(self, files: Iterable[StoredFile], entries: Iterable[Entry]) -> None:
        self.files: Mapping[int, StoredFile] = {file.file_id: file for file in files}
        self.held_at: dict[Place, list[int]] = {}
        self._snapshots: dict[tuple[str, str], set[int]] = defaultdict(set)
        for _, load in groupby(entries, key=lambda entry: entry.load_id):
            self._replay(load)
        self._held = sorted({file_id for ids in self.held_at.values() for file_id in ids})
        self.active: set[tuple[int, str]] = {
            (file_id, system)
            for file_id in self._held
            for system in self.files[file_id].systems
            if self._is_latest(self.files[file_id], system)
        }

    @classmethod
    def of(cls, database: Database) -> "History":
        return cls(
            (StoredFile(**row) for row in database.rows("loading/files")),
            (Entry(**row) for row in database.rows("loading/entries")),
        )

    @property
    def systems(self) -> list[str]:
        return sorted({system for _, system in self.active})

    @property
    def active_ids(self) -> set[int]:
        return {file_id for file_id, _ in self.active}

    def wholly_active(self) -> list[StoredFile]:
        """The files none of whose rows has been replaced."""
        return [
            file
            for file in map(self.files.__getitem__, self._held)
            if all((file.file_id, system) in self.active for system in file.systems)
        ]

    def _is_latest(self, file: StoredFile, system: str) -> bool:
        return not file.is_snapshot or file.file_id in self._snapshots[file.table_name, system]

    def _replay(self, load: Iterable[Entry]) -> None:
        seen: dict[tuple[str, str], set[int]] = defaultdict(set)
        renewed: set[tuple[str, str]] = set()
        for entry in load:
            place = entry.path, entry.part
            if entry.file_id is None:
                self.held_at.pop(place, None)
                continue
            file = self.files[entry.file_id]
            if file.is_withdrawn:
                continue
            # The same bytes under a new mapping are a new reading, not more rows.
            earlier = [
                file_id
                for file_id in (self.held_at.get(place, []) if entry.appends else [])
                if self.files[file_id].content_sha256 != file.content_sha256
            ]
            self.held_at[place] = [*earlier, file.file_id]
            for snapshot in file.snapshots:
                seen[snapshot].add(file.file_id)
            if file.load_id == entry.load_id:
                renewed |= file.snapshots
        # A copy or a new name for a file in force replaces nothing.
        self._snapshots.update({snapshot: seen[snapshot] for snapshot in renewed})
