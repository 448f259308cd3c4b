"""An audit from the store, set against the past, and kept there."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sparewise.schemas import AuditSettings

from .. import planning, replaying, scopes
from ..store import Database, edit_store, read_store
from ..stored_results import ResultTable
from .audit import audit_stock
from .results import AuditResult, ReplayedStock, Stock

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
        return AUDITS.save(database, replace(result, replays=replays), inputs.fit["file_ids"])


def _replays(
    database: Database, inputs: planning.SystemInputs, settings: AuditSettings, result: AuditResult
) -> Iterator[ReplayedStock]:
    """A window is one system on one asset, so it cannot test a shelf that several share."""
    if inputs.members or (settings.pooled and settings.ships > 1):
        return
    changes: dict[Stock, dict[str, int]] = {
        "aboard": {},
        "item_rule": {
            niin: result.item_rule.spares.get(niin, 0) - on_hand
            for niin, on_hand in inputs.niins.select("niin", "on_hand").rows()
        },
        "audited": result.add | {niin: -units for niin, units in result.offload.items()},
    }
    outcomes = replaying.replay_given_lists(database, inputs, settings, list(changes.values()))
    for stock, outcome in zip(changes, outcomes, strict=False):
        yield ReplayedStock(
            stock=stock, **{name: getattr(outcome, name) for name in _REPLAYED_FIGURES}
        )
