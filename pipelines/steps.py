"""The pipeline's steps and their order, defined once. They pass paths and ids, never frames.

`records_to_spares` calls the steps directly, or as Prefect tasks when a flow runs it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from sparewise.schemas import (
    EnduranceSettings,
    FitSettings,
    InputError,
    Settings,
    SparesSettings,
    SparewiseError,
    settings_from,
)

from . import planning
from .fitting import FitResult, fitted_store, read_fit
from .loading import IngestResult, load_paths, settled
from .store import choose_system, edit_store, match_system, read_store
from .wording import listed, naming

Step = TypeVar("Step", bound=Callable[..., Any])
Chosen = TypeVar("Chosen", bound=Settings)


@dataclass(frozen=True, kw_only=True)
class RunOutcome:
    """Each system's plan, or the reason that it has none."""

    load: IngestResult
    plan_ids: dict[str, int]
    errors: dict[str, str]
    has_several_systems: bool
    warnings: tuple[str, ...]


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
) -> RunOutcome:
    """Load a folder, then fit and plan each of its systems. One's failure spares the others."""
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

    call(fit_rates)(db, systems, options)
    plan_ids, errors = {}, {}
    for name in systems:
        try:
            plan_ids[name] = call(plan_system)(db, name, options)
        except SparewiseError as error:
            if len(systems) == 1:
                raise
            errors[name] = str(error)
    unplanned = [name for name in load.systems if name not in with_parts]
    return RunOutcome(
        load=load,
        plan_ids=plan_ids,
        errors=errors,
        has_several_systems=len(in_folder) > 1,
        warnings=(*load.warnings, *naming("Not planned, for want of a parts list", unplanned)),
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
    with settled(folder, db) if is_unattended else nullcontext():
        return load_paths([folder], db, system=system, max_rejects=max_rejects, skip=skip)


def fit_rates(db: Path, systems: Sequence[str], options: Mapping[str, Any]) -> None:
    """Bring the systems' fits up to date."""
    fit_options = {name: options.get(name) for name in FitSettings.model_fields}
    wanted = dict(resolve(db, system, FitSettings, fit_options) for system in systems)
    with fitted_store(db, wanted):
        pass


def plan_system(db: Path, system: str | None, options: Mapping[str, Any]) -> int:
    """Make and store a plan, unless the latest one is still current. Returns its id."""
    system, settings = resolve(db, system, SparesSettings, options)
    with fitted_store(db, {system: settings}) as database:
        if plan_id := planning.current_plan_id(database, system, settings):
            return plan_id
        inputs = planning.read_inputs(database, system, settings.stock)
    plan = planning.plan_spares(inputs, settings)
    with edit_store(db) as database:
        return planning.save_plan(database, plan, inputs.fit["file_ids"])


def assess_system(
    db: Path, system: str | None, options: Mapping[str, Any]
) -> planning.EnduranceResult:
    system, settings = resolve(db, system, EnduranceSettings, options)
    with fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(database, system, settings.stock)
    result = planning.plan_endurance(inputs, settings)
    with edit_store(db) as database:
        planning.save_endurance(database, result)
    return result


def fit_systems(db: Path, system: str | None, options: Mapping[str, Any]) -> FitResult:
    """The rates of one system, or of all."""
    with read_store(db) as database:
        systems = database.column("store/systems", table=None)
    if system is not None or not systems:
        systems = [choose_system(system, systems)]
    wanted = dict(resolve(db, name, FitSettings, options) for name in systems)
    with fitted_store(db, wanted) as database:
        return read_fit(database, systems)


def resolve(
    db: Path, system: str | None, model: type[Chosen], options: Mapping[str, Any]
) -> tuple[str, Chosen]:
    """The system meant, and its settings: the options over the defaults stored with its data."""
    with read_store(db) as database:
        systems = database.column("store/systems", table=None)
        if system is None:
            # Records often cover more systems than the one that is being planned.
            systems = database.column("store/systems", table="parts") or systems
        system = choose_system(system, systems)
        return system, settings_from(
            model, options, database.value("store/defaults", system=system)
        )
