"""`endurance`: how long the stock on hand lasts."""

from typing import TypeAlias, Unpack

from sparewise.pipelines import planning, steps, store

from .arguments import AnyPath, EnduranceOptions

EnduranceResult: TypeAlias = planning.EnduranceResult


def endurance(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[EnduranceOptions]
) -> planning.EnduranceResult:
    """Work out how long a system lasts on its stock on hand, with no resupply."""
    return steps.assess_system(store.store_path(db), system, options)
