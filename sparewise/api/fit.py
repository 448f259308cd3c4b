"""`fit`: failure rates and lives."""

from typing import TypeAlias, Unpack

from sparewise.pipelines import fitting, steps, store

from .arguments import AnyPath, FitOptions

FitResult: TypeAlias = fitting.FitResult


def fit(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[FitOptions]
) -> fitting.FitResult:
    """Estimate the failure rates of one system, or of all."""
    return steps.fit_systems(store.store_path(db), system, options)
