"""`explain`: where a plan's numbers come from."""

from typing import TypeAlias

from sparewise.pipelines import store, tracing

from ..acceptance import (
    with_stored_acceptance,
)
from .arguments import AnyPath

ExplainResult: TypeAlias = tracing.ExplainResult


def explain(
    niin: str, *, plan: int | None = None, system: str | None = None, db: AnyPath | None = None
) -> tracing.ExplainResult:
    """Trace a NIIN from a plan, by default the latest, to its pool, rate, files and rows."""
    result = tracing.explain_niin(store.store_path(db), str(niin), system, plan)
    return with_stored_acceptance(result, db, result.system)
