"""From the records in force to failure rates, lives and trends."""

from .backtest import BACKTESTS, backtest_system
from .common_demand import summed_demand
from .demand import find_asset, unstored_fit
from .earlier import earlier_fit
from .evidence import Cutoff, gather_evidence, why_unfit
from .failure_modes import planned_hazard
from .fit import fits_are_current, fitted_store, read_fit, refitted_store
from .forecasts import pool_demand, with_typical_rates
from .life_results import FleetTrend, LifeFit, ModeFit, Trend
from .life_samples import CHANGING
from .notices import fit_notices, law_notices
from .replacement import REPLACEMENTS, NiinReplacement, ReplacementResult, plan_replacements
from .results import (
    BacktestResult,
    DemandPattern,
    Finding,
    FitResult,
    Rate,
    StoredPattern,
)
from .shared_sizes import may_have_borrowed_since

__all__ = [
    "BACKTESTS",
    "CHANGING",
    "REPLACEMENTS",
    "BacktestResult",
    "Cutoff",
    "DemandPattern",
    "Finding",
    "FitResult",
    "FleetTrend",
    "LifeFit",
    "ModeFit",
    "NiinReplacement",
    "Rate",
    "ReplacementResult",
    "StoredPattern",
    "Trend",
    "backtest_system",
    "earlier_fit",
    "find_asset",
    "fit_notices",
    "fits_are_current",
    "fitted_store",
    "gather_evidence",
    "law_notices",
    "may_have_borrowed_since",
    "plan_replacements",
    "planned_hazard",
    "pool_demand",
    "read_fit",
    "refitted_store",
    "summed_demand",
    "unstored_fit",
    "why_unfit",
    "with_typical_rates",
]
