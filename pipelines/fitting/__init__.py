"""From the records in force to failure rates, lives and trends."""

from .backtest import backtest_system
from .earlier import earlier_fit
from .evidence import Cutoff, gather_evidence, why_unfit
from .fit import fitted_store, read_fit
from .notices import fit_notices
from .rates import unstored_rates
from .results import BacktestResult, Finding, FitResult, LifeFit, Rate, RatePrior, Trend

__all__ = [
    "BacktestResult",
    "Cutoff",
    "Finding",
    "FitResult",
    "LifeFit",
    "Rate",
    "RatePrior",
    "Trend",
    "backtest_system",
    "earlier_fit",
    "fit_notices",
    "fitted_store",
    "gather_evidence",
    "read_fit",
    "unstored_rates",
    "why_unfit",
]
