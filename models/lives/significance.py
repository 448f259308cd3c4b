"""Tests for a rate that changes, and which of many such tests to believe."""

import numpy as np
from scipy.special import ndtr

from ..arrays import Flags, Floats, Ints

FALSE_DISCOVERY_RATE = 0.05


def laplace_test(
    group: Ints,
    entry_hours: Floats,
    exit_hours: Floats,
    events: Floats,
    event_hours_sum: Floats,
    *,
    pooled: bool = False,
) -> tuple[Floats, Floats]:
    """Laplace's statistic for each group, and its two-sided p-value. Above 0 is a rising rate.

    At a constant rate the events are spread evenly over the time observed, so the sum of their
    times is near normal, with that spread's mean and variance for each event. `pooled` gives one
    test of all the groups. It takes each one's number of events as given, so groups that merely
    differ from each other show no trend.
    """
    length, middle = exit_hours - entry_hours, (exit_hours + entry_hours) / 2
    total = np.bincount(group, length)
    mean = np.bincount(group, length * middle) / total
    variance = np.bincount(group, length * ((middle - mean[group]) ** 2 + length**2 / 12)) / total
    excess, variance = event_hours_sum - events * mean, events * variance
    if pooled:
        excess, variance = excess.sum(keepdims=True), variance.sum(keepdims=True)
    statistic = excess / np.sqrt(variance)
    return statistic, 2 * ndtr(-np.abs(statistic))


def discoveries(p_values: Floats) -> Flags:
    """Benjamini and Hochberg's rule, so that 1,000 steady parts do not raise 50 false flags.

    NaN is a test that was not made.

    >>> discoveries(np.array([0.001, 0.04, 0.5, np.nan])).tolist()
    [True, False, False, False]
    """
    made = np.sort(p_values[~np.isnan(p_values)])
    passing = made[made <= FALSE_DISCOVERY_RATE * np.arange(1, len(made) + 1) / max(len(made), 1)]
    flags: Flags = p_values <= passing.max(initial=-1.0)
    return flags
