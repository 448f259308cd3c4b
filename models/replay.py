"""Scoring spares lists on past windows: which windows lasted, and how sure that share is."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri, stdtrit

from .arrays import Flags, Floats, Ints
from .endurance.structure import Series

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2


def stays_up(system: Series, is_down: Flags) -> Flags:
    """For each row of `is_down`, which has a column for each pool, whether the system lasts."""
    is_up = ~is_down[:, system.pools].any(axis=1)
    for choice in system.choices:
        branches_up = np.sum([stays_up(branch, is_down) for branch in choice.branches], axis=0)
        is_up &= branches_up >= choice.required
    return np.asarray(is_up)


@dataclass(frozen=True)
class Delivery:
    """The share of windows survived, its interval, and the independent windows they are worth."""

    share: float
    low: float
    high: float
    effective_windows: float


def delivery(survived: Flags, period: Ints, fit: Ints, windows_fitted: Floats) -> Delivery:
    """A Clopper-Pearson interval, on the windows that remain once their dependence is taken out.

    Each window has its `period`, and the `fit` that its list came from. `windows_fitted` is how
    much history each fit had, in windows; it is infinite for a list that came from no fit.

    >>> alone = np.arange(20)
    >>> found = delivery(alone < 17, alone, alone, np.full(20, np.inf))
    >>> round(found.low, 4), round(found.high, 4)
    (0.6211, 0.9679)
    """
    count, share = len(survived), float(survived.mean())
    inflation = 1 + _sharing_a_fit(fit, windows_fitted) + _sharing_a_period(survived, period)
    effective = max(count / inflation, 1.0)
    good, bad = share * effective, (1 - share) * effective
    return Delivery(
        share=share,
        low=float(betaincinv(good, bad + 1, _TAIL)) if good else 0.0,
        high=float(betaincinv(good + 1, bad, 1 - _TAIL)) if bad else 1.0,
        effective_windows=effective,
    )


def _sharing_a_fit(fit: Ints, windows_fitted: Floats) -> float:
    """Windows share the error of the rates behind their list.

    After H windows of history, the counts of two later ones have a correlation of 1 / (1 + H) under
    a gamma posterior, and whether they last can have no more. The errors of successive fits are
    uncorrelated, since each is a forecast from all that came before.
    """
    sizes = np.bincount(fit, minlength=len(windows_fitted))
    return float((sizes * (sizes - 1) / (1 + windows_fitted)).sum() / len(fit))


def _sharing_a_period(survived: Flags, period: Ints) -> float:
    """A hard season hits every asset at once. Its correlation is found by analysis of variance.

    The variance is widened by Student's t, as Korn and Graubard do, since periods are often few.
    """
    _, place, sizes = np.unique(period, return_inverse=True, return_counts=True)
    count, periods = len(survived), len(sizes)
    if periods in (1, count) or survived.all() or not survived.any():
        return 0.0
    means = np.bincount(place, survived) / sizes
    between = sizes @ (means - survived.mean()) ** 2 / (periods - 1)
    within = sizes @ (means * (1 - means)) / (count - periods)
    typical_size = (count - sizes @ sizes / count) / (periods - 1)
    correlation = max((between - within) / (between + (typical_size - 1) * within), 0.0)
    for_few_periods = (stdtrit(periods - 1, _TAIL) / ndtri(_TAIL)) ** 2
    return float((sizes @ sizes / count - 1) * min(correlation * for_few_periods, 1.0))
