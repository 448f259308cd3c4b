"""`diff`: what changed between two plans."""

from typing import TypeAlias

from sparewise.pipelines import store, tracing

from ..acceptance import (
    with_stored_acceptance,
)
from .arguments import AnyPath

DiffResult: TypeAlias = tracing.DiffResult


def diff(
    before: int | None = None,
    after: int | None = None,
    *,
    system: str | None = None,
    db: AnyPath | None = None,
) -> tracing.DiffResult:
    """Compare two plans by id. `after` is by default the latest, and `before` the one before it."""
    result = tracing.compare_plans(store.store_path(db), before, after, system)
    return with_stored_acceptance(result, db, result.before.system, result.after.system)
