"""Life distributions and trends, fitted to censored records."""

from .censored import fit_weibull, kaplan_meier, screen_lives
from .laws import LawFit, fit_law, scale_for_shape, supported_laws
from .mean_cumulative import mean_cumulative
from .power_law import fit_power_laws
from .replacement import best_replacement
from .samples import Sample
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
    "LawFit",
    "Sample",
    "best_replacement",
    "count_silences",
    "discoveries",
    "fit_law",
    "fit_power_laws",
    "fit_weibull",
    "kaplan_meier",
    "laplace_test",
    "mean_cumulative",
    "scale_for_shape",
    "screen_lives",
    "supported_laws",
    "unnamed_assets_p_value",
]
