"""Plans and endurance results in the store, and what has changed since a plan was made."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sparewise.schemas import EnduranceSettings, Notice, SparesSettings, notices

from ..fitting import may_have_borrowed_since
from ..store import PRODUCT_VERSION, Database
from ..stored_results import ResultTable
from .inputs import SystemInputs
from .results import EnduranceResult, SparesResult
from .standing_notices import store_notices_for
from .whole_ship import by_system

ENDURANCES = ResultTable(
    EnduranceResult,
    "out.endurance",
    "endurance_id",
    EnduranceSettings,
    row_tables={"subsystems": "out.endurance_subsystems", "niins": "out.endurance_niins"},
)
PLANS = ResultTable(
    SparesResult,
    "out.plans",
    "plan_id",
    SparesSettings,
    row_tables={
        name: f"out.plan_{name}" for name in ("lines", "buy_order", "tradeoff", "families")
    },
    results={"without_spares": ENDURANCES, "with_spares": ENDURANCES},
)


def save_plan(database: Database, plan: SparesResult, inputs: SystemInputs) -> int:
    file_ids = inputs.fit["file_ids"]
    return PLANS.save(
        database, plan, file_ids, systems=inputs.systems, store_notices=inputs.store_notices
    ).plan_id


def read_plan(database: Database, plan_id: int) -> SparesResult:
    """A stored plan, with its notices as they stand now."""
    plan = PLANS.read(database, plan_id)
    update = _notice_update(database, PLANS.row(database, plan_id))
    before, after = plan.without_spares, plan.with_spares
    return replace(
        plan.with_notices(update(plan.notices)),
        without_spares=before.with_notices(update(before.notices)),
        with_spares=after.with_notices(update(after.notices)),
    )


def plan_notices(database: Database, plan_id: int) -> list[Notice]:
    """The notices that `read_plan` would give, without reading the whole plan."""
    row = PLANS.row(database, plan_id)
    return _notice_update(database, row)(row["notices"])


def _notice_update(
    database: Database, plan: Mapping[str, Any]
) -> Callable[[Sequence[Notice]], list[Notice]]:
    """A function that brings a plan's stored notices up to date.

    A backtest may have failed or passed since. Once the data or the fit has changed, the store no
    longer speaks for this plan, so the stored notices stand behind one that says so.
    """
    system, plan_id, kinds = plan["system"], plan["plan_id"], notices.planning
    stale = kinds.DATA_CHANGED.naming(changed_files(database, plan), system=system, plan_id=plan_id)
    fits = _fits(database, plan)
    if stale or sum(is_fit_of(plan, fit) for fit in fits) < len(plan["systems"]):
        return lambda stored: [*(stale or [kinds.FITTED_AGAIN(plan_id=plan_id)]), *stored]
    settings = SparesSettings.of(plan["settings"])
    found = [(each, store_notices_for(database, each, settings)) for each in plan["systems"]]
    current = list(by_system(found)) if found[1:] else found[0][1]
    resolved = {Notice(**each) for each in plan["store_notices"] or ()}.difference(current)
    return lambda stored: list(dict.fromkeys([*(n for n in stored if n not in resolved), *current]))


def _fits(database: Database, plan: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [fit for each in plan["systems"] for fit in database.rows("rates/fit", system=each)]


def changed_files(database: Database, plan: Mapping[str, Any]) -> list[str]:
    """Its systems' files that were added, replaced or withdrawn since a row of `out.plans`."""
    in_force = {
        x for each in plan["systems"] for x in database.column("store/file_ids", system=each)
    }
    differing = in_force ^ {*plan["file_ids"]}
    files = database.rows("tracing/files") if differing else []
    return sorted({file["file"] for file in files if file["file_id"] in differing})


def is_fit_of(plan: Mapping[str, Any], fit: Mapping[str, Any]) -> bool:
    """Whether a row of `out.fits` is the fit that a row of `out.plans` was made from."""
    # Fitting more Weibull lives changes no rate.
    settings = {name: value for name, value in fit["settings"].items() if name != "all_lives"}
    fitted, planned = set(fit["file_ids"]), set(plan["file_ids"])
    return (
        (fitted <= planned if plan["systems"][1:] else fitted == planned)
        and fit["product_version"] == plan["product_version"]
        and not may_have_borrowed_since(fit, plan["made_at"])
        and all(plan["settings"].get(name, value) == value for name, value in settings.items())
    )


def current_plan_id(
    database: Database, name: str, systems: Sequence[str], settings: SparesSettings
) -> int | None:
    """The latest plan under this name, if planning again would only repeat it."""
    if settings.stock is not None or (plan_id := PLANS.latest_id(database, name)) is None:
        return None
    plan = PLANS.row(database, plan_id)
    is_current = (
        plan["product_version"] == PRODUCT_VERSION
        and plan["store_notices"] is not None
        and plan["systems"] == list(systems)
        and plan["settings"] == settings.model_dump(mode="json")
        and not changed_files(database, plan)
        and not any(may_have_borrowed_since(fit, plan["made_at"]) for fit in _fits(database, plan))
    )
    return plan_id if is_current else None
