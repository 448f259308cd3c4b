"""Gamma posteriors for failure rates, by empirical Bayes.

A part's count is Poisson at its own rate, and the rates of a system's parts are drawn from one
gamma prior. That prior is fitted to all the counts by marginal likelihood. A prior of shape a
and mean m, after r failures in T hours, becomes a gamma of shape a + r and mean
(a + r) / (a / m + T).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import gammaln

from ..arrays import Flags, Floats

FEWEST_PARTS = 10
FEWEST_FAILURES = 5
_WEAK_SHAPE = 0.5
_DEFAULT_MTBF_WEIGHT = 1.0
LOG_SHAPES = (np.log(1e-3), np.log(1e3))
# Where the counts show no spread, the likelihood rises without end in the shape, and would claim
# that all parts are alike. This penalty stops it, and is negligible once there is any spread.
PENALTY_PER_SHAPE = 0.05


@dataclass(frozen=True)
class Prior:
    """`fitted` to the counts; `weak`, around the pooled rate; or `jeffreys`, which has no mean."""

    kind: Literal["fitted", "weak", "jeffreys"]
    shape: float
    mean_rate_per_hour: float | None


def fit_prior(failures: Floats, exposure_hours: Floats) -> Prior:
    """The prior for a system's parts. With too little to fit one, a weak one."""
    if len(failures) < FEWEST_PARTS:
        return Prior("jeffreys", _WEAK_SHAPE, None)
    if failures.sum() < FEWEST_FAILURES:
        # Jeffreys' half failure for each of many parts would forecast hundreds where none was seen.
        return Prior("weak", _WEAK_SHAPE, float((failures.sum() + 1) / exposure_hours.sum()))
    from scipy.optimize import brentq

    rates = failures / exposure_hours

    def mean_rate(shape: float) -> float:
        def score(log_mean: float) -> float:
            expected = np.exp(log_mean) * exposure_hours
            return float(((failures - expected) / (shape + expected)).sum())

        highest = np.log(rates.max()) + 1
        return float(np.exp(brentq(score, highest - 100, highest)))

    shape = _best_shape(failures, lambda shape: mean_rate(shape) * exposure_hours)
    return Prior("fitted", shape, mean_rate(shape))


def fit_mtbf_weight(failures: Floats, exposure_hours: Floats, mtbf_hours: Floats) -> float:
    """How many failures' worth of evidence given MTBFs carry, from how well they forecast."""
    expected = exposure_hours / mtbf_hours
    if len(failures) < FEWEST_PARTS or failures.sum() < FEWEST_FAILURES:
        return _DEFAULT_MTBF_WEIGHT
    return _best_shape(failures, lambda _: expected)


def posterior_rates(
    prior: Prior, failures: Floats, exposure_hours: Floats, mtbf_hours: Floats, mtbf_weight: Floats
) -> tuple[Floats, Floats]:
    """Each part's posterior mean rate and shape. An MTBF that is not NaN replaces the prior.

    >>> prior, none = Prior("fitted", 0.5, 1e-4), np.array([np.nan])
    >>> mean, shape = posterior_rates(prior, np.array([2.0]), np.array([20_000.0]), none, none)
    >>> mean.tolist(), shape.tolist()
    ([0.0001], [2.5])
    """
    has_mtbf: Flags = ~np.isnan(mtbf_hours)
    prior_hours = prior.shape / prior.mean_rate_per_hour if prior.mean_rate_per_hour else 0.0
    shape = np.where(has_mtbf, mtbf_weight, prior.shape) + failures
    hours = np.where(has_mtbf, mtbf_weight * mtbf_hours, prior_hours) + exposure_hours
    return shape / hours, shape


def _best_shape(failures: Floats, expected_at: Callable[[float], Floats]) -> float:
    """The shape at which the negative binomial likelihood of the counts is highest."""
    from scipy.optimize import minimize_scalar

    def misfit(log_shape: float) -> float:
        shape = float(np.exp(log_shape))
        expected = expected_at(shape)
        log_likelihood = (
            gammaln(shape + failures)
            - gammaln(shape)
            - shape * np.log1p(expected / shape)
            - failures * np.log1p(shape / expected)
        )
        return float(PENALTY_PER_SHAPE * shape - log_likelihood.sum())

    best = minimize_scalar(misfit, bounds=LOG_SHAPES, method="bounded", options={"xatol": 1e-7})
    return float(np.exp(best.x))
