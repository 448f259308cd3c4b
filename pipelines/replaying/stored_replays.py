"""Replays in the store: making one, and not making the same one again."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path

from sparewise.schemas import InputError, ListSettings, ReplaySettings

from .. import cores, planning
from ..fitting import fitted_store, may_have_borrowed_since
from ..store import PRODUCT_VERSION, Database, edit_store, read_store
from ..stored_results import ResultTable
from .history import has_dates
from .replay import BRIEF, replay_system, without_history
from .results import ReplayResult

REPLAYS = ResultTable(
    ReplayResult,
    "out.replays",
    "replay_id",
    ReplaySettings,
    row_tables={name: f"out.replay_{name}" for name in ("lists", "periods", "ran_out")},
)
_OF_THE_WHOLE_SHIP = dict(ListSettings.of({})) | {"stock": None}


def replay_and_store(db: Path, system: str, settings: ReplaySettings) -> ReplayResult:
    """It also has the notices of the store, whose faults are in the past that it plays."""
    with fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(database, system, settings, with_store_notices=False)
        with planning.working_on(system, "Replaying"):
            result = replay_system(database, inputs, settings)
    with edit_store(db) as database:
        result = REPLAYS.save(database, result, inputs.fit["file_ids"], is_automatic=False)
        standing = planning.store_notices_for(database, system, settings)
    own = {notice.code for notice in result.notices}
    others = [notice for notice in standing if notice.code not in own]
    return result.with_notices([*result.notices, *others, *inputs.stock_notices])


def replay_automatically(db: Path, plan_ids: Mapping[str, int]) -> dict[str, int]:
    """The id of a brief replay under each plan's settings. Their fits must be current."""
    replay_ids, files_of, wanted = {}, {}, []
    with read_store(db) as database:
        for system, settings, method in _to_replay(database, plan_ids.values()):
            files_of[system] = database.column("store/file_ids", system=system)
            if replay_id := _same_replay(database, system, settings, files_of[system]):
                replay_ids[system] = replay_id
            else:
                wanted.append((system, settings, method))
        made = list(cores.shared_map(partial(_brief_from, db), wanted, partial(_brief, database)))
    if made:
        with edit_store(db) as database:
            for result in made:
                file_ids = files_of[result.system]
                saved = REPLAYS.save(database, result, file_ids, is_automatic=True)
                replay_ids[result.system] = saved.replay_id
    return {system: replay_ids[system] for system in files_of}


def replay_undated(database: Database, plan_id: int) -> None:
    """Store the replays that have no history to play, which are not worth a copy of the store.

    `replay_automatically` then finds them, as it does any that has no stock file.
    """
    for system, settings, method in _to_replay(database, [plan_id]):
        if settings.stock is None and not has_dates(database, system):
            file_ids = database.column("store/file_ids", system=system)
            if not _same_replay(database, system, settings, file_ids):
                result = _brief(database, (system, settings, method))
                REPLAYS.save(database, result, file_ids, is_automatic=True)


def _to_replay(
    database: Database, plan_ids: Iterable[int]
) -> Iterator[tuple[str, ReplaySettings, str]]:
    """Each system, with its settings and its plan's method.

    The systems of a whole ship are replayed one by one, which tests each one's forecast.
    """
    for plan_id in plan_ids:
        plan = planning.PLANS.row(database, plan_id)
        settings = ReplaySettings.of(plan["settings"] | {"together": False})
        if plan["systems"][1:]:
            settings = settings.model_copy(update=_OF_THE_WHOLE_SHIP)
        yield from ((system, settings, plan["method"]) for system in plan["systems"])


def _brief_from(db: Path, wanted: tuple[str, ReplaySettings, str]) -> ReplayResult:
    with read_store(db) as database:
        return _brief(database, wanted)


def _brief(database: Database, wanted: tuple[str, ReplaySettings, str]) -> ReplayResult:
    """A check that cannot be made must not cost the user the plan."""
    system, settings, method = wanted
    if method == "simulated":
        reason = "each list would need a search by simulation. 'sparewise replay' does that."
    elif not has_dates(database, system):
        return without_history(system, settings)
    else:
        try:
            with planning.working_on(system, "Replaying"):
                inputs = planning.read_inputs(database, system, settings, with_store_notices=False)
                return replay_system(database, inputs, settings, BRIEF)
        except InputError as error:
            reason = f"a list for an earlier date could not be made. {error.summary}"
    return ReplayResult(
        system=system,
        days=settings.days,
        verdict=f"The plan was not replayed, because {reason}",
        settings=settings.model_dump(mode="json"),
    )


def _same_replay(
    database: Database, system: str, settings: ReplaySettings, file_ids: list[int]
) -> int | None:
    if settings.stock is not None:
        return None
    wanted = (list(file_ids), settings.model_dump(mode="json"), PRODUCT_VERSION)
    for row in database.rows("planning/replays", system=system):
        if (row["file_ids"], row["settings"], row["product_version"]) == wanted:
            (fit,) = database.rows("rates/fit", system=system)
            return None if may_have_borrowed_since(fit, row["made_at"]) else int(row["replay_id"])
    return None
