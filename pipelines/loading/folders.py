"""Telling a folder that has moved from another folder for the same system."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from .history import Entry, History, Place
from .requests import Request
from .stored_files import StoredFile


def moves_for(history: History, request: Request) -> list[Entry]:
    """Entries that give a new folder the history of one that is gone and had the same files."""
    held: dict[Path, list[Place]] = defaultdict(list)
    for place in history.held_at:
        held[Path(place[0]).parent].append(place)
    moves = []
    for folder in (each for each in request.folders if each not in held):
        for earlier, places in held.items():
            files = [history.files[history.held_at[place][-1]] for place in places]
            if not earlier.exists() and _is_same_folder(folder, files, request):
                moves += [
                    Entry(
                        load_id=0,
                        path=str(folder / Path(path).name),
                        part=part,
                        file_id=None,
                        moved_from=path,
                    )
                    for path, part in places
                ]
                del held[earlier]
                break
    return moves


def confirmed_moves(
    moves: Sequence[Entry], history: History, found: Mapping[Place, StoredFile]
) -> list[Entry]:
    """Without the logs whose namesake covers other days: that is the next export, not an edit."""

    def is_next_export(move: Entry) -> bool:
        earlier = history.files[history.held_at[move.moved_from or "", move.part][-1]]
        file = found.get((move.path, move.part))
        if file is None or file.rules.appends:
            return False
        return bool(file.first_day and earlier.first_day and not file.overlaps(earlier))

    return [move for move in moves if not is_next_export(move)]


def folders_to_leave_out(
    history: History, request: Request, systems: Collection[str]
) -> dict[str, list[str]]:
    """The folders that must not count for each system, where this load changes them.

    A folder with a parts list stands for its whole system, so running it leaves out every other
    such folder. Loading one of those brings it back.
    """
    own = {str(source.path.parent) for source in request.sources}
    rivals: dict[str, set[str]] = defaultdict(set)
    for (path, _), file_ids in history.held_at.items() if request.stands_alone else ():
        file = history.files[file_ids[-1]]
        if file.table_name == "parts" and file.is_still_at(path):
            for system in file.systems:
                rivals[system].add(str(Path(path).parent))
    changed = {}
    for system in systems:
        before = sorted(history.left_out.get(system, ()))
        if (after := sorted({*before, *rivals[system]} - own)) != before:
            changed[system] = after
    return changed


def _is_same_folder(folder: Path, earlier: Sequence[StoredFile], request: Request) -> bool:
    systems = {system.casefold() for file in earlier for system in file.systems}
    if request.system and request.system.casefold() not in systems:
        return False
    contents = {file.content_sha256 for file in earlier}
    sources = [source for source in request.sources if source.path.parent == folder]
    same = [source for source in sources if source.content_sha256 in contents]
    return any(source.table == "parts" for source in same) or 2 * len(same) > len(sources)
