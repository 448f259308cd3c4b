"""What a load changes in the history, given what it found at each place."""

from collections.abc import Collection, Mapping

from .history import Entry, History, Place
from .stored_files import StoredFile


def entries_for(
    load_id: int,
    history: History,
    found: Mapping[Place, StoredFile],
    appending: Collection[Place],
    ignored: Collection[Place],
) -> list[Entry]:
    """The entries that bring the history up to date. With no change there is none.

    Unchanged files join a snapshot that has a new file.
    """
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
    lost_sheets = _lost_sheets(history, found, appending)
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
        and not history.files[file_id].is_still_at(place[0])
    }
    return entries + [
        Entry(load_id=load_id, path=path, part=part, file_id=None)
        for path, part in sorted({*lost_sheets, *departed, *ignored})
    ]


def _lost_sheets(
    history: History, found: Mapping[Place, StoredFile], appending: Collection[Place]
) -> set[Place]:
    """The sheets that a workbook no longer gives. One that appends may name each month's anew."""
    contents = {path: file.content_sha256 for (path, _), file in found.items()}
    growing = {(place[0], found[place].table_name) for place in appending}
    lost = set()
    for place, file_ids in history.held_at.items():
        path, last = place[0], history.files[file_ids[-1]]
        if path in contents and place not in found:
            is_earlier_export = last.content_sha256 != contents[path] and not last.is_snapshot
            if not (is_earlier_export and (path, last.table_name) in growing):
                lost.add(place)
    return lost


def _content(file: StoredFile) -> tuple[str, ...]:
    return file.content_sha256, file.table_name, *file.systems
