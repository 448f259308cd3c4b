"""What a load changes in the history, given what it found at each place."""

from collections.abc import Collection, Mapping
from pathlib import Path

from .history import Entry, History, Place, StoredFile


def entries_for(
    load_id: int,
    history: History,
    found: Mapping[Place, StoredFile],
    appending: Collection[Place],
) -> list[Entry]:
    """Unchanged files join a snapshot that has a new file. With no change there is no entry."""
    held_at = history.held_at
    changed = {
        place for place, file in found.items() if held_at.get(place, [])[-1:] != [file.file_id]
    }
    renewed = {s for file in found.values() if file.load_id == load_id for s in file.snapshots}
    entries = [
        Entry(
            load_id=load_id,
            path=place[0],
            part=place[1],
            file_id=file.file_id,
            appends=place in appending and not file.is_snapshot,
        )
        for place, file in found.items()
        if place in changed or file.snapshots & renewed
    ]
    paths = {path for path, _ in found}
    lost_sheets = {place for place in held_at if place[0] in paths and place not in found}
    replaced = {
        file_id
        for place in lost_sheets | (changed - set(appending))
        for file_id in held_at.get(place, [])
    }
    arrived = {_content(found[place]) for place in changed}
    # A renamed file takes its history along, and a deleted copy keeps no old version alive.
    departed = {
        place
        for place, (file_id, *appended) in held_at.items()
        if not appended
        and (file_id in replaced or _content(history.files[file_id]) in arrived)
        and not Path(place[0]).exists()
    }
    return entries + [
        Entry(load_id=load_id, path=path, part=part, file_id=None)
        for path, part in sorted(lost_sheets | departed)
    ]


def _content(file: StoredFile) -> tuple[str, ...]:
    return file.content_sha256, file.table_name, *file.systems
