"""Which files are in force, worked out by replaying what each load found at each path."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from ..store import Database
from .stored_files import StoredFile

Place = tuple[str, str]
"""A path, and which of the tables in that file."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What a load found at a place.

    With no file the place was vacated, or else it takes over all that was held at `moved_from`.
    """

    load_id: int
    path: str
    part: str
    file_id: int | None
    appends: bool = False
    moved_from: str | None = None


class History:
    """`held_at` has each place's files, oldest first, and `active` each file and system in force.

    `overwritten` has the versions that each file was saved over, newest first. `left_out` has
    the folders whose files do not count for a system.
    """

    def __init__(
        self,
        files: Iterable[StoredFile],
        entries: Iterable[Entry],
        left_out: Mapping[str, Collection[str]],
    ) -> None:
        self.files: Mapping[int, StoredFile] = {file.file_id: file for file in files}
        self.entries = list(entries)
        self.left_out = left_out
        self.held_at: dict[Place, list[int]] = {}
        self.overwritten: dict[int, list[int]] = {}
        self._snapshots: dict[tuple[str, str], set[int]] = defaultdict(set)
        for _, load in groupby(self.entries, key=lambda entry: entry.load_id):
            self._replay(list(load))
        self.active: set[tuple[int, str]] = {
            (file_id, system)
            for (path, _), file_ids in self.held_at.items()
            for file_id in file_ids
            for system in self.files[file_id].systems
            if self.is_latest(self.files[file_id], system) and not self.is_left_out(path, system)
        }

    @classmethod
    def of(cls, database: Database) -> "History":
        return cls(
            map(StoredFile.of_row, database.rows("loading/files")),
            (Entry(**row) for row in database.rows("loading/entries")),
            {row["system"]: row["folders"] for row in database.rows("loading/folders_left_out")},
        )

    def followed_by(self, entries: Sequence[Entry]) -> "History":
        if not entries:
            return self
        return History(self.files.values(), [*self.entries, *entries], self.left_out)

    @property
    def systems(self) -> list[str]:
        return sorted({system for _, system in self.active})

    @property
    def active_ids(self) -> set[int]:
        return {file_id for file_id, _ in self.active}

    def in_force(self, system: str | None = None) -> list[StoredFile]:
        """The files that count for a system, or for any."""
        ids = {file_id for file_id, name in self.active if system in (None, name)}
        return [self.files[file_id] for file_id in sorted(ids)]

    def unreplaced(self) -> list[StoredFile]:
        """The files that are held somewhere, and none of whose rows has been replaced."""
        held = sorted({file_id for ids in self.held_at.values() for file_id in ids})
        return [
            file
            for file in map(self.files.__getitem__, held)
            if all(self.is_latest(file, system) for system in file.systems)
        ]

    def is_latest(self, file: StoredFile, system: str) -> bool:
        return not file.is_snapshot or file.file_id in self._snapshots[file.table_name, system]

    def is_left_out(self, path: str, system: str) -> bool:
        folders = self.left_out.get(system)
        return bool(folders and str(Path(path).parent) in folders)

    def _replay(self, load: Sequence[Entry]) -> None:
        seen: dict[tuple[str, str], set[int]] = defaultdict(set)
        renewed: set[tuple[str, str]] = set()
        dropped: dict[Place, list[int]] = defaultdict(list)
        arrived: list[tuple[Place, StoredFile, bool]] = []
        for entry in load:
            place = entry.path, entry.part
            if entry.moved_from is not None:
                if moved := self.held_at.pop((entry.moved_from, entry.part), None):
                    self.held_at[place] = moved
            elif entry.file_id is None:
                dropped[place] += self.held_at.pop(place, [])
            elif not (file := self.files[entry.file_id]).is_withdrawn:
                before = self.held_at.get(place, [])
                # The same bytes under a new mapping are a new reading, not more rows.
                kept = [
                    file_id
                    for file_id in (before if entry.appends else [])
                    if self.files[file_id].content_sha256 != file.content_sha256
                ]
                self.held_at[place] = [*kept, file.file_id]
                dropped[place] += [i for i in before if i not in self.held_at[place]]
                arrived.append((place, file, not before))
                for snapshot in file.snapshots:
                    seen[snapshot].add(file.file_id)
                if file.load_id == entry.load_id:
                    renewed |= file.snapshots
        # A copy or a new name for a file in force replaces nothing.
        self._snapshots.update({snapshot: seen[snapshot] for snapshot in renewed})
        vacated = [place for place in dropped if place not in self.held_at]
        for place, file, is_new_place in arrived:
            # A workbook's sheet may have been renamed.
            sheets = [other for other in vacated if is_new_place and other[0] == place[0]]
            self._note_overwritten(file, [i for each in (place, *sheets) for i in dropped[each]])

    def _note_overwritten(self, file: StoredFile, earlier_ids: Sequence[int]) -> None:
        versions: list[int] = []
        for earlier in (self.files[file_id] for file_id in reversed(earlier_ids)):
            if earlier.table_name == file.table_name and not file.is_snapshot:
                versions += [earlier.file_id] * (earlier.content_sha256 != file.content_sha256)
                versions += self.overwritten.get(earlier.file_id, [])
        if versions:
            self.overwritten[file.file_id] = list(dict.fromkeys(versions))
