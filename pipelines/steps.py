"""The pipeline's steps and their order, defined once. They pass paths and ids, never frames.

`records_to_spares` calls the steps directly, or as Prefect tasks when a flow runs it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from sparewise.schemas import (
    EnduranceSettings,
    FitSettings,
    InputError,
    Result,
    Settings,
    SparesSettings,
    SparewiseError,
    listed,
    notices,
    settings_from,
)

from . import planning, progress
from .fitting import FitResult, fitted_store, read_fit, why_unfit
from .loading import IngestResult, load_paths, once_arrived
from .planners import Planner, PlanRequest, plan_here
from .replaying import replay_automatically
from .store import Database, choose_system, edit_store, match_system, read_store

# Each group is held in memory, and costs one copy of the store to save.
_SYSTEMS_AT_ONCE = 64

Step = TypeVar("Step", bound=Callable[..., Any])
Chosen = TypeVar("Chosen", bound=Settings)


@dataclass(frozen=True, kw_only=True)
class RunOutcome(Result):
    """Each system's plan, or the reason that it has none."""

    load: IngestResult
    plan_ids: dict[str, int]
    replay_ids: dict[str, int]
    errors: dict[str, str]
    has_several_systems: bool


def directly(step: Step) -> Step:
    return step


def records_to_spares(
    folder: Path,
    db: Path,
    system: str | None,
    max_rejects: float | None,
    options: Mapping[str, Any],
    as_step: Callable[[Step], Step] = directly,
    *,
    is_unattended: bool = False,
    dask: str | None = None,
    replay: bool = True,
) -> RunOutcome:
    """Load a folder, then fit, plan and replay each system. One's failure spares the others."""
    stand_in = [Path(options["stock"])] if options.get("stock") else []
    call: Callable[[Any], Any] = as_step
    load = call(load_folder)(folder, db, system, max_rejects, stand_in, is_unattended)
    with read_store(db) as database:
        with_parts = database.column("store/systems", table="parts")
    in_folder = [name for name in load.systems if name in with_parts]
    if not in_folder:
        raise InputError(
            f"The records were loaded, but there is no parts list for {listed(load.systems)}. "
            "Add a table with the columns niin and quantity, or use 'sparewise fit' for rates."
        )
    systems = in_folder if system is None else [match_system(system, in_folder)]

    errors = call(fit_rates)(db, systems, options)
    fitted = [name for name in systems if name not in errors]
    plan_ids, planning_errors = call(plan_systems)(db, fitted, options, dask)
    errors |= planning_errors
    if errors and len(systems) == 1:
        error = errors[systems[0]]
        if isinstance(error, InputError) and load.warnings:
            # A file that was passed over is often the cause.
            lines = [error.summary, *(f"Warning: {warning}" for warning in load.warnings)]
            raise InputError("\n".join(lines), error.faults) from error
        raise error
    unplanned = [name for name in load.systems if name not in with_parts]
    return RunOutcome(
        load=load,
        plan_ids=plan_ids,
        replay_ids=call(replay_automatically)(db, plan_ids) if replay else {},
        errors={name: str(error) for name, error in errors.items()},
        has_several_systems=len(in_folder) > 1,
        notices=(*load.notices, *notices.planning.NO_PARTS_LIST.naming(unplanned)),
    )


def load_folder(
    folder: Path,
    db: Path,
    system: str | None,
    max_rejects: float | None,
    skip: Sequence[Path],
    is_unattended: bool,
) -> IngestResult:
    """Nobody has checked that the files of an unattended run have finished arriving."""
    with once_arrived(folder, db) if is_unattended else nullcontext():
        return load_paths(
            [folder], db, system=system, max_rejects=max_rejects, skip=skip, is_run=True
        )


def fit_rates(
    db: Path, systems: Sequence[str], options: Mapping[str, Any]
) -> dict[str, SparewiseError]:
    """Bring the systems' fits up to date. Returns the reason for each that cannot be fitted."""
    fit_options = {name: options.get(name) for name in FitSettings.model_fields}
    with read_store(db) as database:
        wanted = dict(_resolved(database, system, FitSettings, fit_options) for system in systems)
        errors = {system: error for system in systems if (error := why_unfit(database, system))}
    with fitted_store(db, {name: each for name, each in wanted.items() if name not in errors}):
        return dict(errors)


def plan_systems(
    db: Path, systems: Sequence[str | None], options: Mapping[str, Any], dask: str | None = None
) -> tuple[dict[str, int], dict[str, SparewiseError]]:
    """Make and store a plan for each system whose latest is not current, here or on a cluster.

    Returns the plans' ids, and the reason for each system that has none.
    """
    with read_store(db) as database:
        wanted = [_resolved(database, system, SparesSettings, options) for system in systems]
    outcomes: dict[str, int | SparewiseError] = {}
    with _planner(dask) as planner:
        for first in range(0, len(wanted), _SYSTEMS_AT_ONCE):
            outcomes |= _plan_some(db, dict(wanted[first : first + _SYSTEMS_AT_ONCE]), planner)
    in_order = [(system, outcomes[system]) for system, _ in wanted]
    return (
        {system: outcome for system, outcome in in_order if isinstance(outcome, int)},
        {system: outcome for system, outcome in in_order if not isinstance(outcome, int)},
    )


def _planner(dask: str | None) -> AbstractContextManager[Planner]:
    if dask is None:
        return nullcontext(plan_here)
    from .cluster import planner_on

    return planner_on(dask)


def _plan_some(
    db: Path, wanted: Mapping[str, SparesSettings], planner: Planner
) -> dict[str, int | SparewiseError]:
    outcomes: dict[str, int | SparewiseError] = {}
    requests = []
    with fitted_store(db, wanted) as database:
        for system, settings in wanted.items():
            try:
                if plan_id := planning.current_plan_id(database, system, settings):
                    outcomes[system] = plan_id
                else:
                    inputs = planning.read_inputs(database, system, settings)
                    requests.append(PlanRequest(inputs, settings))
            except InputError as error:
                outcomes[system] = error
    if not requests:
        return outcomes
    made = list(zip(requests, planner(requests), strict=True))
    with progress.stage("Storing the plans"), edit_store(db) as database:
        for request, plan in made:
            outcomes[request.inputs.system] = (
                plan
                if isinstance(plan, SparewiseError)
                else planning.save_plan(database, plan, request.inputs)
            )
    return outcomes


def assess_system(
    db: Path, system: str | None, options: Mapping[str, Any]
) -> planning.EnduranceResult:
    system, settings = resolve(db, system, EnduranceSettings, options)
    with fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(database, system, settings)
    result = planning.plan_endurance(inputs, settings)
    with edit_store(db) as database:
        return planning.ENDURANCES.save(database, result, inputs.fit["file_ids"])


def fit_systems(db: Path, system: str | None, options: Mapping[str, Any]) -> FitResult:
    """The rates of one system, or of all."""
    with read_store(db) as database:
        systems = database.column("store/systems", table=None)
        if system is not None or not systems:
            systems = [choose_system(system, systems)]
        wanted = dict(_resolved(database, name, FitSettings, options) for name in systems)
    with fitted_store(db, wanted) as database:
        return read_fit(database, systems)


def resolve(
    db: Path, system: str | None, model: type[Chosen], options: Mapping[str, Any]
) -> tuple[str, Chosen]:
    """The system meant, and its settings: the options over the defaults stored with its data."""
    with read_store(db) as database:
        return _resolved(database, system, model, options)


def _resolved(
    database: Database, system: str | None, model: type[Chosen], options: Mapping[str, Any]
) -> tuple[str, Chosen]:
    systems = database.column("store/systems", table=None)
    if system is None:
        # Records often cover more systems than the one that is being planned.
        systems = database.column("store/systems", table="parts") or systems
    system = choose_system(system, systems)
    return system, settings_from(model, options, database.value("store/defaults", system=system))
