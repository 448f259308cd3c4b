"""Hours inside the store and the models, days in results."""

import math

HOURS_PER_DAY = 24
HOURS_PER_YEAR = 8766


def days_or_none(hours: float) -> float | None:
    """None for a mean or a time that is infinite, which JSON cannot carry."""
    return float(hours) / HOURS_PER_DAY if math.isfinite(hours) else None
