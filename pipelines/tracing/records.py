"""Stored plans, their NIINs and their files, as `explain` and `diff` report them."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, TypeVar

from pydantic import TypeAdapter

from sparewise.schemas import InputError, SparesSettings, UsageError

from ..store import Database

Record = TypeVar("Record")


@dataclass(frozen=True, kw_only=True)
class PlanSummary:
    """`file_ids` are the files that it was made from. `made_at` is in UTC.

    `systems` are those that it covers: several if they were planned together.
    """

    plan_id: int
    system: str
    systems: tuple[str, ...]
    made_at: datetime
    product_version: str
    feasible: bool
    probability: float
    method: str
    standard_error: float | None
    total_spares: int
    total_cost: float | None
    file_ids: tuple[int, ...]
    settings: dict[str, Any]
    minimize: str = "count"


@dataclass(frozen=True, kw_only=True)
class PlannedPool:
    """A modelled NIIN as a plan saw it. The last four fields are None if it adds no spares.

    `probability` is that of this pool alone lasting, and `failure_share` its share of the
    failures that remain, both with the plan's spares.
    """

    niin: str
    nomenclature: str | None
    installed: int
    required: int
    operating: int
    rate_per_hour: float
    on_hand: int
    spares: int
    probability: float | None
    failure_share: float
    unit_cost: float | None
    total_cost: float | None
    priority: int | None
    probability_lost: float | None


@dataclass(frozen=True, kw_only=True)
class SourceFile:
    """One version of a file or sheet."""

    file_id: int
    load_id: int
    file: str
    path: str
    table: str


def read_all(kind: type[Record], database: Database, script: str, **values: Any) -> list[Record]:
    return list(map(TypeAdapter(kind).validate_python, database.rows(script, **values)))


def files_by_id(database: Database) -> dict[int, SourceFile]:
    return {file.file_id: file for file in read_all(SourceFile, database, "tracing/files")}


def read_plans(database: Database) -> list[PlanSummary]:
    return [
        replace(plan, settings=SparesSettings.of(plan.settings).model_dump(mode="json"))
        for plan in read_all(PlanSummary, database, "tracing/plans")
    ]


def plan_numbered(plan_id: int, plans: list[PlanSummary]) -> PlanSummary:
    if isinstance(plan_id, bool) or not isinstance(plan_id, int):
        raise UsageError(f"A plan's id is a whole number, not {plan_id!r}.")
    for plan in plans:
        if plan.plan_id == plan_id:
            return plan
    raise InputError(f"There is no plan {plan_id}. The view plan_history lists them.")
