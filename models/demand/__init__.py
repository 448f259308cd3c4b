"""Demand as it comes: jobs of several units, bursts of jobs, and assets and years that differ."""

from .burst_rates import BurstRates, PartRecords, fit_burst_rates
from .draws import Draws
from .job_sizes import SizeChances, SizePrior, fit_job_sizes, fit_size_prior
from .logged_jobs import tally_log
from .mixtures import GammaMixture, fit_rate_mixture
from .period_totals import roll_up_days, tally_rolled_up, tally_totals
from .tallies import Exposure, SizeCounts, Tallies

__all__ = [
    "BurstRates",
    "Draws",
    "Exposure",
    "GammaMixture",
    "PartRecords",
    "SizeChances",
    "SizeCounts",
    "SizePrior",
    "Tallies",
    "fit_burst_rates",
    "fit_job_sizes",
    "fit_rate_mixture",
    "fit_size_prior",
    "roll_up_days",
    "tally_log",
    "tally_rolled_up",
    "tally_totals",
]
