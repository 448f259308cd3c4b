"""`fit`: failure rates and lives."""

from typing import Any, TypeAlias

from sparewise.pipelines import fitting, steps, store
from sparewise.schemas import FitSettings

from ..acceptance import with_stored_acceptance
from .arguments import AnyPath, takes

FitResult: TypeAlias = fitting.FitResult


@takes(FitSettings)
def fit(
    *, db: AnyPath | None = None, system: str | None = None, **options: Any
) -> fitting.FitResult:
    """Estimate the failure rates of one system, or of all."""
    result = steps.fit_systems(store.store_path(db), system, options)
    return with_stored_acceptance(result, db, system)
