"""Life distributions and trends, fitted to censored records."""

from .censored import Sample, fit_weibull, kaplan_meier, screen_lives
from .power_law import fit_power_laws
from .significance import discoveries, laplace_test

__all__ = [
    "Sample",
    "discoveries",
    "fit_power_laws",
    "fit_weibull",
    "kaplan_meier",
    "laplace_test",
    "screen_lives",
]
