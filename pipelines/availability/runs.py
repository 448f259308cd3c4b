"""A run of `availability`, from the options to the rows in `out`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sparewise.schemas import EnduranceSettings, ListSettings, UsageError, naming, settings_from
from sparewise.schemas import availability as accepted

from .. import planning
from ..steps import resolve
from ..store import PRODUCT_VERSION, edit_store, utc_now
from .echelons import split_stock
from .network_parts import network_parts
from .readiness import assess_ship
from .results import AvailabilityResult, EchelonsResult
from .ship import Ship, read_ship, with_all_times

_STAGE = "Working out the availability of"
_OF_ENDURANCE = ("days", "probability", "policy")
_NOT_TAKEN_FROM_PLAN = {"ships", "max_mdbcf", "observed_mdbcf", "other_mtbf"}


def run_for_ship(db: Path, system: str | None, options: Mapping[str, Any]) -> AvailabilityResult:
    given = _given(options)
    system, settings = resolve(db, system, accepted.AvailabilitySettings, given)
    if not settings.with_endurance:
        _refuse(given, _OF_ENDURANCE, "applies only under --with-endurance. Add that, or drop it")
    if not settings.wants_a_list:
        _refuse_list_flags(given)
    ship, warnings = with_all_times(read_ship(db, system, settings), settings, given)
    warnings += _unused_defaults(db, system, with_endurance=settings.with_endurance)
    with planning.working_on(system, _STAGE):
        result = assess_ship(ship, settings, warnings)
    result = replace(result, warnings=(*_missed_target(result), *result.warnings))
    with edit_store(db) as database:
        key = {"availability_id": database.value("availability/next_id")}
        database.append_records("out.availability", [result], **key, **_provenance(ship))
        database.append_records("out.availability_niins", result.niins, **key)
        database.append_records("out.availability_curve", result.curve, **key)
    return replace(result, **key)


def run_for_network(
    path: Path, db: Path, system: str | None, options: Mapping[str, Any]
) -> EchelonsResult:
    given = _given(options)
    of_one_ship = (
        accepted.AvailabilitySettings.model_fields.keys() - accepted.EchelonSettings.model_fields
    )
    _refuse(given, sorted(of_one_ship), "does not apply to --echelons. Drop it")
    settings = settings_from(accepted.EchelonSettings, given)
    network = accepted.read_network(path)
    ship, warnings = None, []
    if network.needs_the_store:
        # A stored budget is one ship's, so only the settings of the demands are taken over.
        of_demand = {k: v for k, v in given.items() if k in accepted.DemandSettings.model_fields}
        system, demand = resolve(db, system, accepted.DemandSettings, of_demand)
        settings = settings.model_copy(update=dict(demand))
        ship, warnings = read_ship(db, system, demand), _unused_defaults(db, system)
    if settings.target is None and settings.budget is None:
        _refuse_list_flags(given)
    name = network.name or path.stem
    parts = network_parts(network, path, ship, settings, given)
    with planning.working_on(name, _STAGE):
        result = split_stock(
            parts,
            settings,
            name=name,
            system=None if ship is None else system,
            network=network.model_dump(mode="json", exclude_none=True),
        )
    result = replace(result, warnings=(*_missed_target(result), *result.warnings, *warnings))
    with edit_store(db, create=True) as database:
        key = {"echelons_id": database.value("availability/next_echelons_id")}
        database.append_records("out.echelons", [result], **key, **_provenance(ship))
        database.append_records("out.echelon_stock", result.stock, **key)
    return replace(result, **key)


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in options.items() if value is not None}
    if given.get("with_endurance") is False:
        del given["with_endurance"]
    return given


def _refuse(given: Mapping[str, Any], names: Iterable[str], reason: str) -> None:
    for name in names:
        if name in given:
            raise UsageError(f"--{name.replace('_', '-')} {reason}.")


def _refuse_list_flags(given: Mapping[str, Any]) -> None:
    names = ("with_endurance", *ListSettings.model_fields)
    _refuse(
        given, names, "shapes a list of spares, and none is asked for. Add --target or --budget"
    )


def _provenance(ship: Ship | None) -> dict[str, Any]:
    file_ids = [] if ship is None else ship.model.inputs.fit["file_ids"]
    return {"made_at": utc_now(), "product_version": PRODUCT_VERSION, "file_ids": file_ids}


def _unused_defaults(db: Path, system: str, *, with_endurance: bool = False) -> list[str]:
    """Warnings of the stored settings that `spares` would follow and this model cannot."""
    _, stored = resolve(db, system, EnduranceSettings, {})
    warnings = naming(
        "The figures are for each ship and its parts alone, without these settings of [plan]",
        list(stored.model_dump(include=_NOT_TAKEN_FROM_PLAN, exclude_defaults=True)),
    )
    if not stored.cannibalize:
        warnings.append(
            "[plan] has cannibalize = false, but these figures let working parts move between "
            "blocks, so they may be too high."
        )
    if stored.life == "weibull":
        warnings.append(
            '[plan] has life = "weibull", but these figures are for constant rates, so they may '
            "be too high while parts are worn."
        )
    if with_endurance and stored.verify:
        warnings.append(
            "[plan] has verify = true, but no simulation checked this list's endurance. "
            "'sparewise endurance --stock FILE' does that."
        )
    return warnings


def _missed_target(result: AvailabilityResult | EchelonsResult) -> list[str]:
    """A budget takes the target's place, which is easy to miss if it is a stored one."""
    budget, target = result.settings["budget"], result.target
    if budget is None or target is None or result.supply_availability >= target:
        return []
    return [
        f"The target of {target:g} is not reached, because the budget of {budget:,.10g} takes its "
        "place. Raise the budget, or remove it from the command or from [plan]."
    ]
