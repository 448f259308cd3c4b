"""The number of events in a time: Poisson at a known rate, negative binomial at a gamma rate.

An infinite `shape` means Poisson.
"""

import numpy as np
from scipy.special import betainc, betaln, gammaln, pdtr

from .arrays import Floats, Ints

_TINY = 1e-300
_POISSON_SHAPE = 1e20
# Chances below exp(-37), or 1e-16, change no sum.
_NEGLIGIBLE_LOG = 37.0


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
    """P(events = count), for counts from 1 up. The arguments broadcast."""
    return np.exp(_log_probability_of(count, mean, shape))


def log_probability_of_none(mean: Floats, shape: Floats) -> Floats:
    a = np.minimum(shape, _POISSON_SHAPE)
    return -a * np.log1p(mean / a)


def probabilities_from(first: Ints, terms: int, mean: Floats, shape: Floats) -> Floats:
    """P(events = first + j) for each count (rows) and j < `terms`, each from the one before."""
    a, mean = np.minimum(shape, _POISSON_SHAPE), np.maximum(mean, _TINY)
    logs = np.empty((len(first), terms))
    logs[:, 0] = log_probability_of_none(mean, shape)
    if (later := first > 0).any():
        logs[later, 0] = _log_probability_of(first[later], mean[later], shape[later])
    before = first[:, None] + np.arange(terms - 1.0)
    ratios = (1 + before / a[:, None]) / (before + 1) * (mean / (1 + mean / a))[:, None]
    np.log(ratios, out=logs[:, 1:])
    return np.exp(np.cumsum(logs, axis=1, out=logs), out=logs)


def fewest_events(mean: Floats, shape: Floats) -> Floats:
    """A count below which the chance is negligible. The lower tail is thinner than a normal's."""
    spread = np.sqrt(2 * _NEGLIGIBLE_LOG * mean) * np.sqrt(1 + mean / shape)
    fewest: Floats = np.floor(np.maximum(mean - spread, 0))
    return fewest


def most_events(mean: Floats, shape: Floats) -> Floats:
    """A count above which the chance is negligible, by Newton's method on Chernoff's bound."""
    a, m = np.minimum(shape, _POISSON_SHAPE), np.clip(mean, 1e-30, 1e30)
    high_rate = m * (1 + np.sqrt(2 * _NEGLIGIBLE_LOG / a) + _NEGLIGIBLE_LOG / a)
    n = high_rate + np.sqrt(2 * _NEGLIGIBLE_LOG * high_rate) + _NEGLIGIBLE_LOG
    for _ in range(3):
        slope = np.log1p(a * (n - m) / (m * (n + a)))
        n = n - (n * slope - a * np.log1p((n - m) / (m + a)) - _NEGLIGIBLE_LOG) / slope
    most: Floats = np.ceil(n)
    return most


def _log_probability_of(count: Ints, mean: Floats, shape: Floats) -> Floats:
    """The logarithm is linear in the count, so the special functions are evaluated on the
    arguments as given, and not on the whole broadcast array.
    """
    known = np.isinf(shape)
    a = np.where(known, 1.0, shape)
    mean = np.maximum(mean, _TINY)
    ways = np.where(known, -gammaln(count + 1.0), -np.log(count) - betaln(a, count))
    log_each = np.log(np.where(known, mean, mean / (a + mean)))
    log_none = np.where(known, -mean, -a * np.log1p(mean / a))
    result: Floats = ways + count * log_each + log_none
    return result
