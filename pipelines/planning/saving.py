"""Keeping results in `out`, and reading them back."""

from collections.abc import Sequence

from pydantic import TypeAdapter

from sparewise.schemas import InputError, SparesSettings

from ..store import PRODUCT_VERSION, Database, utc_now
from .results import EnduranceResult, SparesResult


def save_endurance(database: Database, result: EnduranceResult) -> int:
    key = {"endurance_id": database.value("results/next_endurance_id")}
    database.append_records("out.endurance", [result], **key, made_at=utc_now())
    database.append_records("out.endurance_subsystems", result.subsystems, **key)
    database.append_records("out.endurance_niins", result.niins, **key)
    return int(key["endurance_id"])


def save_plan(database: Database, plan: SparesResult, file_ids: Sequence[int]) -> int:
    """Store a plan with the files behind it, and return its id."""
    plan_id = int(database.value("results/next_plan_id"))
    database.append_records(
        "out.plans",
        [plan],
        plan_id=plan_id,
        made_at=utc_now(),
        product_version=PRODUCT_VERSION,
        file_ids=file_ids,
        without_spares_id=save_endurance(database, plan.without_spares),
        with_spares_id=save_endurance(database, plan.with_spares),
    )
    for part in ("lines", "buy_order", "tradeoff"):
        database.append_records(f"out.plan_{part}", getattr(plan, part), plan_id=plan_id)
    return plan_id


def read_plan(database: Database, plan_id: int) -> SparesResult:
    found = database.rows("results/plan", plan_id=plan_id)
    if not found:
        raise InputError(f"There is no plan {plan_id}. The table out.plans lists them.")
    plan = found[0]
    for part in ("lines", "buy_order", "tradeoff"):
        plan[part] = database.rows(f"results/plan_{part}", plan_id=plan_id)
    plan["spares"] = {line["niin"]: line["spares"] for line in plan["lines"]}
    for part in ("without_spares", "with_spares"):
        key = {"endurance_id": plan[f"{part}_id"]}
        plan[part] = database.rows("results/endurance", **key)[0] | {
            "subsystems": database.rows("results/endurance_subsystems", **key),
            "niins": database.rows("results/endurance_niins", **key),
        }
    return TypeAdapter(SparesResult).validate_python(plan)


def current_plan_id(database: Database, system: str, settings: SparesSettings) -> int | None:
    """The system's latest plan, if planning again would only repeat it."""
    if settings.stock is not None:
        return None
    wanted = (
        database.column("store/file_ids", system=system),
        settings.model_dump(mode="json"),
        PRODUCT_VERSION,
    )
    for plan in database.rows("results/latest_plan", system=system):
        if (plan["file_ids"], plan["settings"], plan["product_version"]) == wanted:
            return int(plan["plan_id"])
    return None
