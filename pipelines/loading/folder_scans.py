"""What a load saw in a folder besides its tables, kept until the folder is loaded again."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sparewise.schemas import Notice, notices

from .. import reading
from ..store import Database
from .history import History, Place
from .requests import Request
from .stored_files import StoredFile

_KINDS = notices.loading


@dataclass(frozen=True, kw_only=True)
class Scan:
    """A row of `core.folder_scans`."""

    path: str
    system: str
    notices: list[Notice]
    departed: list[str]
    old_copies: list[str]


@dataclass(frozen=True)
class UnseenFiles:
    """The paths of files that count towards a load's systems although it did not see them."""

    departed: list[str]
    old_copies: list[str]
    others: list[str]


def read_scans(database: Database) -> list[Scan]:
    return [
        replace(Scan(**row), notices=[Notice(**notice) for notice in row["notices"]])
        for row in database.rows("loading/folder_scans")
    ]


def scans_after(
    stored: Sequence[Scan], request: Request, history: History, found: Mapping[Place, StoredFile]
) -> list[Scan]:
    """The stored scans, with this load's in place of those of its paths."""
    unseen = unseen_files(request, history, found)
    noticed = [*request.notices, *identical_files(request.sources)]
    systems = sorted({system for file in found.values() for system in file.systems})
    new = [
        Scan(
            path=str(path),
            system=system,
            notices=noticed,
            departed=unseen.departed,
            old_copies=unseen.old_copies,
        )
        for path in request.paths
        for system in systems
        if noticed or unseen.departed or unseen.old_copies
    ]
    kept = [
        scan
        for scan in stored
        if Path(scan.path) not in request.paths and Path(scan.path).parent not in request.folders
    ]
    return sorted([*kept, *new], key=lambda scan: (scan.path, scan.system))


def scan_notices(scans: Sequence[Scan], history: History, system: str) -> list[Notice]:
    """The notices of the folders that count for a system, about files that still do."""
    counting = _counting_paths(history, [system])
    homes = {*counting, *(str(Path(path).parent) for path in counting)}
    own = [scan for scan in scans if scan.system == system and scan.path in homes]
    departed = sorted({path for scan in own for path in scan.departed} & counting.keys())
    copies = sorted({path for scan in own for path in scan.old_copies} & counting.keys())
    return [
        *(notice for scan in own for notice in scan.notices),
        *_KINDS.FILES_LEFT_FOLDER.naming(
            [f"{Path(path).name} (load {counting[path].load_id})" for path in departed]
        ),
        *_KINDS.OLD_COPIES_COUNT.naming(copies),
    ]


def identical_files(sources: Sequence[reading.Source]) -> Iterator[Notice]:
    first_with: dict[str, reading.Source] = {}
    for source in sources:
        first = first_with.setdefault(source.fingerprint, source)
        if first.path != source.path:
            is_same_name = first.label == source.label
            twin, original = (each.path if is_same_name else each.label for each in (source, first))
            yield _KINDS.FILES_IDENTICAL(file=twin, original=original)


def unseen_files(
    request: Request, history: History, found: Mapping[Place, StoredFile]
) -> UnseenFiles:
    systems = {system for file in found.values() for system in file.systems}
    seen_ids = {file.file_id for file in found.values()}
    seen_paths = {path for path, _ in found}
    unseen = UnseenFiles([], [], [])
    for path, file in sorted(_counting_paths(history, systems, seen_ids).items()):
        if path in seen_paths:
            continue
        if Path(path).parent in request.folders and not Path(path).exists():
            unseen.departed.append(path)
        elif file.path in seen_paths:
            unseen.old_copies.append(path)
        elif request.folders:
            unseen.others.append(f"{path} (load {file.load_id})")
    return unseen


def _counting_paths(
    history: History, systems: Collection[str], apart_from: Collection[int] = ()
) -> dict[str, StoredFile]:
    """Each path that holds a file in force for one of the systems, with its latest version."""
    return {
        path: history.files[file_ids[-1]]
        for (path, _), file_ids in history.held_at.items()
        if any(
            (file_id, system) in history.active and not history.is_left_out(path, system)
            for file_id in file_ids
            for system in history.files[file_id].systems
            if system in systems and file_id not in apart_from
        )
    }
