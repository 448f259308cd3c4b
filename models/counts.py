"""The number of events in a time: Poisson at a known rate, negative binomial at a gamma rate.

An infinite `shape` means Poisson.
"""

import numpy as np
from scipy.special import betainc, betaln, gammaln, pdtr

from .arrays import Floats, Ints

_TINY = 1e-300


def probability_at_most(count: Ints, mean: Floats, shape: Floats) -> Floats:
    """P(events <= count), for counts from 0 up. The arguments broadcast."""
    count, mean, shape = np.broadcast_arrays(count, mean, shape)
    known = np.isinf(shape)
    result = np.empty(mean.shape)
    result[known] = pdtr(count[known], mean[known])
    # Most pools have no spare, and this closed form is ten times quicker.
    none = ~known & (count == 0)
    result[none] = np.exp(-shape[none] * np.log1p(mean[none] / shape[none]))
    rest = ~known & ~none
    a = shape[rest]
    result[rest] = betainc(a, count[rest] + 1.0, a / (a + mean[rest]))
    return result


def probability_of(count: Ints, mean: Floats, shape: Floats) -> Floats:
    """P(events = count), for counts from 1 up. The arguments broadcast.

    The logarithm is linear in the count, so the special functions are evaluated on the
    arguments as given, and only the exponential on the whole broadcast array.
    """
    known = np.isinf(shape)
    a = np.where(known, 1.0, shape)
    mean = np.maximum(mean, _TINY)
    ways = np.where(known, -gammaln(count + 1.0), -np.log(count) - betaln(a, count))
    log_each = np.log(np.where(known, mean, mean / (a + mean)))
    log_none = np.where(known, -mean, -a * np.log1p(mean / a))
    result: Floats = np.exp(ways + count * log_each + log_none)
    return result
