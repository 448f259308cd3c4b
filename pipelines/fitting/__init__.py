"""From the records in force to failure rates, lives and trends."""

from .backtest import backtest_system
from .demand import unstored_fit
from .earlier import earlier_fit
from .evidence import Cutoff, gather_evidence, why_unfit
from .fit import fitted_store, read_fit
from .forecasts import pool_demand, with_typical_rates
from .notices import fit_notices
from .results import (
    BacktestResult,
    DemandPattern,
    Finding,
    FitResult,
    JobSize,
    LifeFit,
    Rate,
    RatePrior,
    Trend,
)

__all__ = [
    "BacktestResult",
    "Cutoff",
    "DemandPattern",
    "Finding",
    "FitResult",
    "JobSize",
    "LifeFit",
    "Rate",
    "RatePrior",
    "Trend",
    "backtest_system",
    "earlier_fit",
    "fit_notices",
    "fitted_store",
    "gather_evidence",
    "pool_demand",
    "read_fit",
    "unstored_fit",
    "why_unfit",
    "with_typical_rates",
]
