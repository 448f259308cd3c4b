"""From the records in force to failure rates."""

from .fit import fit_warnings, fitted_store, read_fit
from .results import Finding, FitResult, Rate, RatePrior

__all__ = ["Finding", "FitResult", "Rate", "RatePrior", "fit_warnings", "fitted_store", "read_fit"]
