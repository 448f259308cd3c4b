"""`explain` and `diff`: where a plan's numbers come from, and why they moved."""

from sparewise.pipelines import store, tracing

from .options import AnyPath


def explain(
    niin: str, *, plan: int | None = None, system: str | None = None, db: AnyPath | None = None
) -> tracing.ExplainResult:
    """Trace a NIIN from a plan, by default the latest, to its pool, rate, files and rows."""
    return tracing.explain_niin(store.store_path(db), str(niin), system, plan)


def diff(
    before: int | None = None,
    after: int | None = None,
    *,
    system: str | None = None,
    db: AnyPath | None = None,
) -> tracing.DiffResult:
    """Compare two plans by id. `after` is by default the latest, and `before` the one before it."""
    return tracing.compare_plans(store.store_path(db), before, after, system)
