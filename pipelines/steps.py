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
    SparesSettings,
    SparewiseError,
    listed,
    notices,
)

from . import planning, progress
from .fitting import FitResult, fits_are_current, fitted_store, read_fit, refitted_store, why_unfit
from .loading import IngestResult, load_paths, once_arrived
from .planners import Planner, PlanRequest, plan_here
from .replaying import replay_automatically, replay_undated
from .scopes import Scope, fitted_for, refuse_one_system_together, resolve, resolved, scopes_of
from .store import choose_system, edit_store, match_system, read_store

# Each group is held in memory, and costs one copy of the store to save.
_SYSTEMS_AT_ONCE = 64

Step = TypeVar("Step", bound=Callable[..., Any])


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
    refuse_one_system_together(system, options)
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
        scopes = scopes_of(database, systems, SparesSettings, options)

    errors = call(fit_rates)(db, systems, options)
    errors = {name: errors[name] for x in scopes for name in x.systems if name in errors}
    # A ship is planned whole or not at all.
    fitted = [name for x in scopes if errors.keys().isdisjoint(x.systems) for name in x.systems]
    plan_ids, planning_errors = (
        call(plan_systems)(db, fitted, options, dask, replay) if fitted else ({}, {})
    )
    errors |= planning_errors
    if errors and len(scopes) == 1:
        error = next(iter(errors.values()))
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
        has_several_systems=len(in_folder) > 1 and not scopes[0].systems[1:],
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
        wanted = dict(resolved(database, system, FitSettings, fit_options) for system in systems)
        errors = {system: error for system in systems if (error := why_unfit(database, system))}
        wanted = {name: each for name, each in wanted.items() if name not in errors}
        if fits_are_current(database, wanted):
            return dict(errors)
    with refitted_store(db, wanted):
        return dict(errors)


def plan_systems(
    db: Path,
    systems: Sequence[str] | None,
    options: Mapping[str, Any],
    dask: str | None = None,
    will_replay: bool = False,
) -> tuple[dict[str, int], dict[str, SparewiseError]]:
    """Make and store a plan for each system whose latest is not current, here or on a cluster.

    Returns the plans' ids, and the reason for each system that has none. `systems` is as for
    `scopes_of`.
    """
    with read_store(db) as database:
        wanted = scopes_of(database, systems, SparesSettings, options)
    outcomes: dict[str, int | SparewiseError] = {}
    with _planner(dask) as planner:
        for first in range(0, len(wanted), _SYSTEMS_AT_ONCE):
            some = wanted[first : first + _SYSTEMS_AT_ONCE]
            outcomes |= _plan_some(db, some, planner, will_replay)
    in_order = [(scope.name, outcomes[scope.name]) for scope in wanted]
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
    db: Path, wanted: Sequence[Scope[SparesSettings]], planner: Planner, will_replay: bool
) -> dict[str, int | SparewiseError]:
    outcomes: dict[str, int | SparewiseError] = {}
    requests = []
    with fitted_for(db, wanted) as database:
        for scope in wanted:
            name, settings = scope.name, scope.settings
            try:
                if plan_id := planning.current_plan_id(database, name, scope.systems, settings):
                    outcomes[name] = plan_id
                else:
                    requests.append(PlanRequest(scope.read_inputs(database), settings))
            except InputError as error:
                outcomes[name] = error
    if not requests:
        return outcomes
    made = list(zip(requests, planner(requests), strict=True))
    with progress.stage("Storing the plans"), edit_store(db) as database:
        for request, plan in made:
            if isinstance(plan, SparewiseError):
                outcomes[request.inputs.system] = plan
                continue
            plan_id = planning.save_plan(database, plan, request.inputs)
            outcomes[request.inputs.system] = plan_id
            if will_replay:
                replay_undated(database, plan_id)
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
        wanted = dict(resolved(database, name, FitSettings, options) for name in systems)
    with fitted_store(db, wanted) as database:
        return read_fit(database, systems)
