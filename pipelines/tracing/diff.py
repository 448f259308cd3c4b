"""What changed between two plans: the lists, and what they were made from."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sparewise.schemas import InputError, Result, notices

from ..store import Database, choose_system, match_system, read_store
from .records import (
    PlannedPool,
    PlanSummary,
    SourceFile,
    files_by_id,
    plan_numbered,
    read_all,
    read_plans,
)

_INPUTS = ("installed", "required", "operating", "on_hand", "rate_per_hour")


@dataclass(frozen=True, kw_only=True)
class LineChange:
    """A NIIN whose spares changed. It is None on the side where it was not modelled.

    `changed_inputs` names those of its own fields that differ too, such as `rate_per_hour`.
    """

    niin: str
    change: int
    before: PlannedPool | None
    after: PlannedPool | None
    changed_inputs: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SettingChange:
    name: str
    before: Any
    after: Any


@dataclass(frozen=True, kw_only=True)
class DiffResult(Result):
    """A corrected file is among both `files_removed` and `files_added`."""

    before: PlanSummary
    after: PlanSummary
    lines: tuple[LineChange, ...]
    settings: tuple[SettingChange, ...]
    files_added: tuple[SourceFile, ...]
    files_removed: tuple[SourceFile, ...]


def compare_plans(
    db: Path, before_id: int | None, after_id: int | None, system: str | None
) -> DiffResult:
    with read_store(db) as database:
        plans = read_plans(database)
        before, after = _choose(plans, before_id, after_id, system)
        old, new = _pools(database, before), _pools(database, after)
        files = files_by_id(database)
    lines = (_line(niin, old.get(niin), new.get(niin)) for niin in sorted(old | new))
    return DiffResult(
        before=before,
        after=after,
        lines=tuple(sorted((x for x in lines if x.change), key=lambda line: -abs(line.change))),
        settings=tuple(
            SettingChange(name=name, before=was, after=now)
            for name, was in before.settings.items()
            if was != (now := after.settings[name])
        ),
        files_added=tuple(files[i] for i in after.file_ids if i not in before.file_ids),
        files_removed=tuple(files[i] for i in before.file_ids if i not in after.file_ids),
        notices=tuple(
            notices.planning.UNLIKE_PLANS(what=what, before=was, after=now)
            for what, was, now in (
                ("systems", before.system, after.system),
                ("versions of Sparewise", before.product_version, after.product_version),
            )
            if was != now
        ),
    )


def _choose(
    plans: list[PlanSummary], before_id: int | None, after_id: int | None, system: str | None
) -> tuple[PlanSummary, PlanSummary]:
    before, after = (None if i is None else plan_numbered(i, plans) for i in (before_id, after_id))
    if before and after:
        return before, after
    if not plans:
        raise InputError("The store has no plan yet. Make one with 'sparewise spares'.")
    if named := before or after:
        system = match_system(system or named.system, [named.system])
    system = choose_system(system, sorted({plan.system for plan in plans}))
    own = [plan for plan in plans if plan.system == system]
    after = after or own[-1]
    earlier = [plan for plan in own if plan.plan_id < after.plan_id]
    if not before and not earlier:
        raise InputError(
            f"{system} has no plan before plan {after.plan_id}. Make another with "
            "'sparewise spares' once the data or a flag has changed."
        )
    return before or earlier[-1], after


def _pools(database: Database, plan: PlanSummary) -> dict[str, PlannedPool]:
    pools = read_all(PlannedPool, database, "tracing/pools", plan_id=plan.plan_id, niin=None)
    return {pool.niin: pool for pool in pools}


def _line(niin: str, before: PlannedPool | None, after: PlannedPool | None) -> LineChange:
    return LineChange(
        niin=niin,
        change=(after.spares if after else 0) - (before.spares if before else 0),
        before=before,
        after=after,
        changed_inputs=tuple(
            name
            for name in _INPUTS
            if before and after and not math.isclose(getattr(before, name), getattr(after, name))
        ),
    )
