"""The history of loads as a user sees it, and taking a load or a file out of force."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from sparewise.schemas import InputError, Result, did_you_mean, listed, notices

from ..store import PRODUCT_VERSION, Database, edit_store, read_store
from .activation import activate
from .history import Entry, History
from .part_numbers import adopt_format_1
from .stored_files import StoredFile


@dataclass(frozen=True, kw_only=True)
class FileVersion:
    """A file or sheet as one load read it."""

    file_id: int
    load_id: int
    file: str
    path: str
    table: str
    systems: tuple[str, ...]
    loaded: int
    rejected: int
    in_force: bool


@dataclass(frozen=True, kw_only=True)
class Load:
    """One change to the store. `dropped` has the paths that stopped counting. Times are UTC."""

    load_id: int
    loaded_at: datetime
    product_version: str
    withdrawn_at: datetime | None
    files: tuple[FileVersion, ...]
    dropped: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class LoadsResult(Result):
    loads: tuple[Load, ...]


@dataclass(frozen=True, kw_only=True)
class ForgetResult(Result):
    """The files that stopped counting, and the earlier versions that count again."""

    withdrawn: tuple[FileVersion, ...]
    restored: tuple[FileVersion, ...]


def list_loads(db: Path) -> LoadsResult:
    with read_store(db) as database:
        history = History.of(database)
        loads, entries = database.rows("loading/loads"), database.rows("loading/all_entries")
    active = history.active_ids
    files: dict[int, list[FileVersion]] = defaultdict(list)
    dropped: dict[int, list[str]] = defaultdict(list)
    for file in history.files.values():
        files[file.load_id].append(_version(file, in_force=file.file_id in active))
    for entry in entries:
        is_vacated = entry["file_id"] is None and entry["moved_from"] is None
        if is_vacated and entry["path"] not in dropped[entry["load_id"]]:
            dropped[entry["load_id"]].append(entry["path"])
    return LoadsResult(
        loads=tuple(
            Load(**load, files=(*files[load["load_id"]],), dropped=(*dropped[load["load_id"]],))
            for load in loads
        ),
    )


def withdraw(db: Path, what: int | Path) -> ForgetResult:
    """Undo a load, or drop every version of a file. The rows stay in `raw`."""
    with edit_store(db) as database:
        before = History.of(database)
        if isinstance(what, Path):
            _vacate(database, before, what)
        else:
            _mark_withdrawn(database, what)
        _refuse_to_restore_pruned(database)
        adopt_format_1(database, before)
        after, faults = activate(database)
        if faults:
            raise InputError(
                "Nothing was withdrawn, because the tables that would be left do not fit together. "
                "Withdraw the later loads first, or load corrected files.",
                faults,
            )
    gone = [after.files[i] for i in sorted({i for i, _ in before.active - after.active})]
    back = [after.files[i] for i in sorted({i for i, _ in after.active - before.active})]
    gone_ids = {file.file_id for file in gone}
    on_disk = {
        path
        for (path, _), file_ids in before.held_at.items()
        if file_ids[-1] in gone_ids and before.files[file_ids[-1]].is_still_at(path)
    }
    return ForgetResult(
        withdrawn=tuple(_version(file, in_force=False) for file in gone),
        restored=tuple(_version(file, in_force=True) for file in back),
        notices=tuple(notices.loading.WILL_LOAD_AGAIN.naming(sorted(on_disk))),
    )


def loaded_paths(database: Database) -> set[Path]:
    """Where the files that the store keeps track of were last seen."""
    return {Path(path) for path, _ in History.of(database).held_at}


def _refuse_to_restore_pruned(database: Database) -> None:
    history = History.of(database)
    held = {file_id for file_ids in history.held_at.values() for file_id in file_ids}
    if pruned := sorted(held.intersection(database.column("pruning/pruned_files"))):
        names = listed([history.files[file_id].file for file_id in pruned])
        raise InputError(
            f"Nothing was withdrawn, because an earlier version of {names} would count again, and "
            "its rows were pruned. Load that version again instead."
        )


def _mark_withdrawn(database: Database, load_id: int) -> None:
    loads = {load["load_id"]: load for load in database.rows("loading/loads")}
    if load_id not in loads:
        raise InputError(f"There is no load {load_id}. 'sparewise loads' lists them.")
    if loads[load_id]["withdrawn_at"]:
        raise InputError(f"Load {load_id} is already withdrawn. 'sparewise loads' lists the rest.")
    database.run("loading/withdraw", load_id=load_id)


def _vacate(database: Database, history: History, wanted: Path) -> None:
    """Recorded as a load of its own, so that it can be withdrawn in its turn."""
    known = {Path(path) for path, _ in history.held_at}
    paths = known & {wanted.parent.resolve() / wanted.name} or {
        path for path in known if path.name == str(wanted)
    }
    if not paths:
        nearest = did_you_mean(wanted.name, [path.name for path in known])
        raise InputError(f"No file {wanted} is loaded.{nearest} 'sparewise loads' lists them.")
    if len(paths) > 1:
        choices = listed(sorted(map(str, paths)))
        raise InputError(f"Several loaded files are called {wanted}. Name one of {choices}.")
    places = [place for place in history.held_at if Path(place[0]) in paths]
    # Copies that were deleted must not keep the content in force.
    held = [history.held_at[place] for place in places]
    places += [
        place
        for place, file_ids in history.held_at.items()
        if place not in places and file_ids in held and not Path(place[0]).exists()
    ]
    load_id = database.value("loading/begin_load", product_version=PRODUCT_VERSION)
    database.append_records(
        "core.load_entries",
        [Entry(load_id=load_id, path=path, part=part, file_id=None) for path, part in places],
    )


def _version(file: StoredFile, *, in_force: bool) -> FileVersion:
    return FileVersion(
        file_id=file.file_id,
        load_id=file.load_id,
        file=file.file,
        path=file.path,
        table=file.table_name,
        systems=tuple(file.systems),
        loaded=file.rows_loaded,
        rejected=file.rows_rejected,
        in_force=in_force,
    )
