"""`fit`: failure rates and lives."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from sparewise.pipelines import fitting, steps, store
from sparewise.schemas import FitSettings

from ..acceptance import with_stored_acceptance
from .arguments import AnyPath, takes

FitResult: TypeAlias = fitting.FitResult


@takes(FitSettings)
def fit(
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> fitting.FitResult:
    """Estimate the failure rates of one system, or of all. With `out`, write lives.html there."""
    path = store.store_path(db)
    result = with_stored_acceptance(steps.fit_systems(path, system, options), db, system)
    if out is None:
        return result
    from ..reports.pages.lives import write_lives

    with store.read_store(path) as database:
        return replace(result, files=(write_lives(database, result, Path(out, "lives.html")),))
