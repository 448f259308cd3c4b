"""`endurance`: how long the stock on hand lasts."""

from typing import Any, TypeAlias

from sparewise.pipelines import planning, steps, store
from sparewise.schemas import EnduranceSettings

from ..acceptance import with_stored_acceptance
from .arguments import AnyPath, takes

EnduranceResult: TypeAlias = planning.EnduranceResult


@takes(EnduranceSettings)
def endurance(
    *, db: AnyPath | None = None, system: str | None = None, **options: Any
) -> planning.EnduranceResult:
    """Work out how long a system lasts on its stock on hand, with no resupply."""
    result = steps.assess_system(store.store_path(db), system, options)
    return with_stored_acceptance(result, db, result.system)
