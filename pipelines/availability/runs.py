"""A run of `availability`, from the options to the rows in `out`."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from sparewise.schemas import (
    EnduranceSettings,
    ListSettings,
    Notice,
    UsageError,
    load_toml,
    notices,
    settings_from,
)
from sparewise.schemas import availability as accepted

from .. import planning
from ..scopes import resolve
from ..store import edit_store
from ..stored_results import ResultTable
from .echelons import split_stock
from .network_parts import network_parts
from .readiness import assess_ship
from .results import AvailabilityResult, EchelonsResult
from .ship import read_ship, with_all_times

_STAGE = "Working out the availability of"
_OF_ENDURANCE = ("days", "probability", "policy")

AVAILABILITIES = ResultTable(
    AvailabilityResult,
    "out.availability",
    "availability_id",
    accepted.AvailabilitySettings,
    row_tables={"niins": "out.availability_niins", "curve": "out.availability_curve"},
)
ECHELONS = ResultTable(
    EchelonsResult,
    "out.echelons",
    "echelons_id",
    accepted.EchelonSettings,
    row_tables={"stock": "out.echelon_stock"},
)


def run_for_ship(db: Path, system: str | None, options: Mapping[str, Any]) -> AvailabilityResult:
    given = _given(options)
    system, settings = resolve(db, system, accepted.AvailabilitySettings, given)
    if not settings.with_endurance:
        _refuse(given, _OF_ENDURANCE, "applies only under --with-endurance. Add that, or drop it")
    if not settings.wants_a_list:
        _refuse_list_flags(given)
    ship, found = with_all_times(read_ship(db, system, settings), settings, given)
    _, stored = resolve(db, system, EnduranceSettings, {})
    ignored = stored.ignored_by("joint_list" if settings.with_endurance else "availability")
    with planning.working_on(system, _STAGE):
        result = assess_ship(ship, settings, [*found, *ignored])
    result = result.with_notices([*_missed_target(result, settings.budget), *result.notices])
    with edit_store(db) as database:
        return AVAILABILITIES.save(database, result, ship.model.inputs.fit["file_ids"])


def run_for_network(
    path: Path, db: Path, system: str | None, options: Mapping[str, Any]
) -> EchelonsResult:
    given = _given(options)
    of_one_ship = (
        accepted.AvailabilitySettings.model_fields.keys() - accepted.EchelonSettings.model_fields
    )
    _refuse(given, sorted(of_one_ship), "does not apply to --echelons. Drop it")
    settings = settings_from(accepted.EchelonSettings, given)
    network = load_toml(accepted.NetworkFile, path)
    ship, ignored = None, []
    if network.needs_the_store:
        # A stored budget is one ship's, so only the settings of the demands are taken over.
        of_demand = {k: v for k, v in given.items() if k in accepted.DemandSettings.model_fields}
        system, demand = resolve(db, system, accepted.DemandSettings, of_demand)
        settings = settings.model_copy(update=dict(demand))
        _, stored = resolve(db, system, EnduranceSettings, {})
        ship, ignored = read_ship(db, system, demand), stored.ignored_by("echelons")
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
    result = result.with_notices(
        [*_missed_target(result, settings.budget), *result.notices, *ignored]
    )
    with edit_store(db, create=True) as database:
        return ECHELONS.save(database, result, ship.model.inputs.fit["file_ids"] if ship else [])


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


def _missed_target(
    result: AvailabilityResult | EchelonsResult, budget: float | None
) -> list[Notice]:
    """A budget takes the target's place, which is easy to miss if it is a stored one."""
    target = result.target
    if budget is None or target is None or result.supply_availability >= target:
        return []
    return [notices.availability.TARGET_MISSED(target=f"{target:g}", budget=f"{budget:,.10g}")]
