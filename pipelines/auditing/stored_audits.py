"""An audit from the store, set against the past, and kept there."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from sparewise.schemas import AuditSettings, Notice, listed, notices

from .. import planning, replaying, scopes
from ..store import Database, edit_store, read_store
from ..stored_results import ResultTable
from .audit import audit_stock
from .results import AuditResult, ItemRule, ReplayedStock, Stock

AUDITS = ResultTable(
    AuditResult,
    "out.audits",
    "audit_id",
    AuditSettings,
    row_tables={"lines": "out.audit_lines", "not_judged": "out.audit_unjudged"},
)
_REPLAYED_FIGURES = ("windows", "survived", "delivered", "low", "high")


def audit_and_store(db: Path, system: str | None, options: Mapping[str, Any]) -> AuditResult:
    scopes.refuse_one_system_together(system, options)
    with read_store(db) as database:
        named = None if system is None else [system]
        (scope,) = scopes.scopes_of(database, named, AuditSettings, options)
    with scopes.fitted_for(db, [scope]) as database:
        inputs = scope.read_inputs(database)
    result = audit_stock(inputs, scope.settings)
    with edit_store(db) as database:
        replays = tuple(_replays(database, inputs, scope.settings, result))
        found = (*_needed_elsewhere(database, inputs, scope.settings, result), *result.notices)
        result = replace(result, replays=replays).with_notices(found)
        return AUDITS.save(database, result, inputs.fit["file_ids"])


def _needed_elsewhere(
    database: Database, inputs: planning.SystemInputs, settings: AuditSettings, result: AuditResult
) -> list[Notice]:
    """Another system with no stock of its own may be drawing on what would come off."""
    if inputs.members or not result.offload:
        return []
    uses = database.frame(
        "planning/other_users", system=inputs.system, any_stock=settings.stock is not None
    )
    uses = uses.filter(pl.col("niin").is_in(list(result.offload)))
    systems, niins = (sorted(set(uses[column])) for column in ("system", "niin"))
    return notices.planning.OFFLOAD_USED_ELSEWHERE.naming(niins, systems=listed(systems))


def _replays(
    database: Database, inputs: planning.SystemInputs, settings: AuditSettings, result: AuditResult
) -> Iterator[ReplayedStock]:
    """A window is on one asset, so it cannot test a shelf that several ships share."""
    if settings.pooled and settings.ships > 1:
        return
    aboard = inputs.niins.select("niin", "on_hand").rows()

    def change_to(rule: ItemRule) -> dict[str, int]:
        return {niin: rule.spares.get(niin, 0) - on_hand for niin, on_hand in aboard}

    changes: dict[Stock, dict[str, int]] = {
        "aboard": {},
        "audited": result.add | {niin: -units for niin, units in result.offload.items()},
        "item_rule": change_to(result.item_rule),
    }
    if result.matching_rule:
        changes["matching_rule"] = change_to(result.matching_rule)
    outcomes = replaying.replay_given_lists(database, inputs, settings, list(changes.values()))
    for stock, outcome in zip(changes, outcomes, strict=False):
        yield ReplayedStock(
            stock=stock, **{name: getattr(outcome, name) for name in _REPLAYED_FIGURES}
        )
