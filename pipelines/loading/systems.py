"""Which system a row belongs to."""

from collections.abc import Iterable, Sequence

from sparewise.schemas import InputError

from .. import reading
from .history import History
from .requests import Request, place_of


class SystemNames:
    """Keeps a system's first spelling, so that another case is not taken for another system."""

    def __init__(self, known: Iterable[str]) -> None:
        self._spellings = {name.casefold(): name for name in known}

    def __call__(self, name: str) -> str:
        return self._spellings.setdefault(name.strip().casefold(), name.strip())


def candidate_systems(
    source: reading.Source, request: Request, history: History, in_load: Sequence[str]
) -> list[str]:
    """The systems that rows with none may belong to: the first of these that says anything."""
    earlier = [
        history.files[file_id]
        for place in map(place_of, request.sources)
        for file_id in history.held_at.get(place, [])
    ]
    # A folder with its own parts list must not be merged into an unrelated stored system.
    own_parts = [other for other in request.sources if other.table == "parts"]
    is_whole = request.defaults is not None and bool(own_parts)
    telling = {other.fingerprint for other in (own_parts if is_whole else request.sources)}
    # A copy of a folder that is run is another plan. One that has moved has its history already.
    held = [] if request.stands_alone else history.unreplaced()
    copied = [file for file in held if file.fingerprint in telling]
    choices = (
        [request.system] if request.system else [],
        in_load,
        [system for file in earlier for system in file.systems],
        [system for file in copied for system in file.systems],
        [] if is_whole else history.systems,
        [each.path.parent.name or "SYSTEM" for each in (own_parts if is_whole else [source])],
    )
    return sorted(set(next(filter(None, choices))))


def only_system(candidates: Sequence[str], source: reading.Source, rows: Sequence[int]) -> str:
    if len(candidates) > 1:
        where = f" on row {', '.join(map(str, rows))}" if rows else ""
        raise InputError(
            f"{source.label} names no system{where}, and there are several "
            f"({', '.join(candidates)}). Fill in a system column, or load it with --system."
        )
    return candidates[0]
