"""Warnings about how the files of a load combine with each other and with earlier ones."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from sparewise.schemas import counted, listed, naming

from .. import reading
from ..store import Database
from .history import History, Place, StoredFile

_REMEDY = "until 'sparewise forget FILE' withdraws them"


def twins(sources: Sequence[reading.Source]) -> Iterator[str]:
    first_with: dict[str, reading.Source] = {}
    for source in sources:
        first = first_with.setdefault(source.fingerprint, source)
        if first.path != source.path:
            is_same_name = first.label == source.label
            twin, original = (each.path if is_same_name else each.label for each in (source, first))
            yield f"{twin} has the same content as {original}, so it counts once."


def undated_repeats(database: Database, history: History, file_ids: Collection[int]) -> list[str]:
    """Two lives, or two years without a failure, may well be alike and yet be two."""
    return [
        f"{history.files[row['file_id']].file} has {counted(row['repeats'], 'row')} that another "
        "file has too, counted once. If they are different records, put them in one file."
        for row in database.rows("loading/undated_repeats")
        if row["file_id"] in file_ids
    ]


def summed_files(database: Database, history: History, systems: Sequence[str]) -> list[str]:
    """This month's stock list, saved beside last month's, would double the stock."""
    return [
        f"{listed([history.files[i].file for i in row['file_ids']])} have NIINs in common, and are "
        f"added up as {row['table_name']}. If one is an older version, take it out of the folder "
        "and withdraw it with 'sparewise forget FILE'."
        for row in database.rows("loading/summed_files", systems=list(systems))
    ]


def unseen_files(
    history: History, found: Mapping[Place, StoredFile], paths: Collection[Path]
) -> list[str]:
    """Files that count towards these systems although this load did not see them."""
    folders = {path.resolve() for path in paths if path.is_dir()}
    departed, others, copies = set(), set(), set()
    seen_paths = {path for path, _ in found}
    for path, file in _unseen(history, found):
        if str(path) in seen_paths:
            continue
        if path.parent in folders and not path.exists():
            departed.add(f"{path.name} (load {file.load_id})")
        elif file.path in seen_paths:
            copies.add(str(path))
        elif folders:
            others.add(f"{path} (load {file.load_id})")
    return [
        *naming(f"Files that have left the folder still count, {_REMEDY}", sorted(departed)),
        *naming(f"Copies of a file's earlier version still count, {_REMEDY}", sorted(copies)),
        *naming(f"Other files loaded earlier count too, {_REMEDY}", sorted(others)),
    ]


def _unseen(
    history: History, found: Mapping[Place, StoredFile]
) -> Iterator[tuple[Path, StoredFile]]:
    systems = {system for file in found.values() for system in file.systems}
    counting = {file_id for file_id, system in history.active if system in systems}
    counting -= {file.file_id for file in found.values()}
    for place, file_ids in history.held_at.items():
        if place not in found and counting.intersection(file_ids):
            yield Path(place[0]), history.files[file_ids[-1]]
