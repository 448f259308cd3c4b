"""`replacement`: when to change parts that wear out."""

from typing import Any, TypeAlias

from sparewise.pipelines import fitting, scopes, store
from sparewise.schemas import ReplacementSettings

from ..acceptance import with_stored_acceptance
from .arguments import AnyPath, takes

ReplacementResult: TypeAlias = fitting.ReplacementResult


@takes(ReplacementSettings)
def replacement(
    *, db: AnyPath | None = None, system: str | None = None, **options: Any
) -> ReplacementResult:
    """For each part that wears out, the age at which to change it and what that saves."""
    path = store.store_path(db)
    system, settings = scopes.resolve(path, system, ReplacementSettings, options)
    return with_stored_acceptance(fitting.plan_replacements(path, system, settings), db, system)
