"""Life distributions and trends, fitted to censored records."""

from .censored import Sample, fit_weibull, kaplan_meier, screen_lives
from .power_law import fit_power_laws
from .significance import discoveries, laplace_test
from .silence import (
    FALSE_ALARM,
    FEWEST_GAPS,
    LONGEST_GAPS_NEEDED,
    SHORTEST_SILENCE_DAYS,
    count_silences,
    unnamed_assets_p_value,
)

__all__ = [
    "FALSE_ALARM",
    "FEWEST_GAPS",
    "LONGEST_GAPS_NEEDED",
    "SHORTEST_SILENCE_DAYS",
    "Sample",
    "count_silences",
    "discoveries",
    "fit_power_laws",
    "fit_weibull",
    "kaplan_meier",
    "laplace_test",
    "screen_lives",
    "unnamed_assets_p_value",
]
