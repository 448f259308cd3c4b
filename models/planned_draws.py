"""Draws on the shelf that are not failures: whether they keep a schedule, and what they add."""

from dataclasses import replace

import numpy as np
from scipy.special import gammaln, xlogy

from .arrays import Flags, Floats, Ints
from .endurance.pools import Pools
from .jobs import JobSizes, RateMixture

# Gaps between random draws vary by their whole mean. Up to this share of it is a schedule's slip.
_MOST_VARIATION = 0.35
_SIGNIFICANCE = 0.05
# An interval is estimated, so 3.01 intervals in a deployment are taken as 3.
_ROUNDING_INTERVALS = 0.02


def is_regular(gaps: Ints, gap_variation: Floats, size_variation: Floats) -> Flags:
    """Whether draws are alike in size, and more evenly spaced than random ones would be.

    A variation is a standard deviation over its mean. The shares of n random gaps in their sum
    are uniform on a simplex, so the chance of so low a variation is at most that of a ball in it.

    >>> is_regular(np.array([23, 2, 23]), np.array([0.1, 0.1, 0.9]), np.zeros(3)).tolist()
    [True, False, False]
    """
    n = np.maximum(gaps, 2)
    squared_radius = gap_variation**2 * (n - 1) / n**2
    log_ball = xlogy((n - 1) / 2, np.pi * squared_radius) - gammaln((n + 1) / 2)
    is_significant = log_ball + gammaln(n) - np.log(n) / 2 <= np.log(_SIGNIFICANCE)
    is_even = np.maximum(gap_variation, size_variation) <= _MOST_VARIATION
    regular: Flags = (gaps >= 2) & is_even & is_significant
    return regular


def regular_units(hours: Floats, interval_hours: Floats, mean_size: Floats) -> Ints:
    """The most units that a schedule takes in a time, wherever in its cycle that starts.

    >>> regular_units(np.array([90.0, 91.0, 1.0]), np.array([30.0]), np.array([2.0])).tolist()
    [6, 8, 2]
    """
    draws = np.maximum(np.ceil(hours / interval_hours - _ROUNDING_INTERVALS), hours > 0)
    return np.asarray(np.ceil(draws * mean_size - 1e-9), dtype=np.int64)


def with_random_draws(pools: Pools, rate_per_hour: Floats, shape: Floats, sizes: JobSizes) -> Pools:
    """Pools whose jobs also include draws at a gamma rate of this mean and shape.

    That is exact for known rates. Uncertain ones add up to a gamma of the same mean and variance.
    """
    gammas, has_draws = pools.gammas, rate_per_hour > 0
    own, extra = gammas.ratios * pools.rate_per_hour[:, None], rate_per_hour[:, None]
    variance = own**2 / gammas.shapes + extra**2 / shape[:, None]
    matched = np.divide((own + extra) ** 2, variance, np.full_like(own, np.inf), where=variance > 0)
    mixture = RateMixture.of(
        gammas.weights, own + extra, np.where(has_draws[:, None], matched, gammas.shapes)
    )
    total = pools.rate_per_hour + rate_per_hour
    share = np.divide(rate_per_hour, total, np.zeros_like(total), where=has_draws)[:, None]
    both = JobSizes.of(
        np.hstack([pools.sizes.units, sizes.units]),
        np.hstack([pools.sizes.chances * (1 - share), sizes.chances * share]),
    )
    return replace(
        pools,
        rate_per_hour=total,
        rate_shape=mixture.least_shape,
        rate_mixture=None if pools.rate_mixture is None else mixture,
        job_sizes=None if both.is_single.all() else both,
    )
