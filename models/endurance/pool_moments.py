"""The mean and spread of a pool's life."""

import numpy as np
from scipy.special import digamma, polygamma

from ..arrays import Floats
from .job_endings import ending_moments
from .pools import Pools


def unit_life_moments(pools: Pools) -> tuple[Floats, Floats]:
    """Mean and variance of one ship's pool life, at a rate of 1.

    The life is a sum of exponential stages, one for each failure. With m units running a stage
    has mean 1/m and variance 1/m^2. Where jobs vary in size there is a stage for each event up
    to the one that ends the pool, at the rate of all operating units.
    """
    h, k, held = pools.operating, pools.required, pools.held_spares
    at_full_strength = pools.failures_to_end - (h - k) - held
    mean = at_full_strength / h + (digamma(h) - digamma(k)) + held / k
    variance = at_full_strength / h**2 + (polygamma(1, k) - polygamma(1, h)) + held / k**2
    if (compound := pools.is_compound).any():
        events, spread = ending_moments(pools.take(compound).on_one_ship())
        rate = pools.loss_rate(pools.installed)[compound]
        mean[compound], variance[compound] = events / rate, (events + spread) / rate**2
    return mean, variance


def pool_life_hours(pools: Pools) -> tuple[Floats, Floats]:
    """Mean and standard deviation of one ship's pool life. Either may be infinite.

    For a gamma rate of mean r and shape a, E[1/rate] = 1 / (r (1 - 1/a)), and 1/rate has a
    squared coefficient of variation of 1 / (a - 2).

    >>> mean, sd = pool_life_hours(Pools.of(installed=3, required=2, rate_per_hour=1 / 600))
    >>> round(float(mean[0])), round(float(sd[0]))
    (500, 361)
    """
    if pools.wear is not None:
        both = np.empty((2, len(pools)))
        both[:, ~pools.wears] = pool_life_hours(pools.take(~pools.wears).with_wear({}))
        for row, wear, sharing in pools.wearing():
            both[:, row] = wear.curve(int(pools.spares[row]), sharing).mean_and_sd_hours()
        return both[0], both[1]
    if pools.rate_mixture is not None:
        each, pool, weight = pools.by_gamma()
        means, sds = pool_life_hours(each)
        mean = np.bincount(pool, weight * means).astype(np.float64)
        with np.errstate(invalid="ignore", over="ignore"):
            sd = np.sqrt(np.bincount(pool, weight * (sds**2 + (means - mean[pool]) ** 2)))
        return mean, np.where(np.isnan(sd), np.inf, sd)
    mean, variance = unit_life_moments(pools)
    shape = pools.rate_shape
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        scale_hours = 1 / (pools.rate_per_hour * (1 - 1 / shape))
        sd = np.sqrt(variance + (variance + mean**2) / (shape - 2))
        return (
            np.where(shape > 1, mean * scale_hours, np.inf),
            np.where(shape > 2, sd * scale_hours, np.inf),
        )
