"""Maximum likelihood for a cumulative hazard of (t / scale) ^ shape, for many groups at once.

It is both the Weibull life and the Crow-AMSAA repair process. With r events at times t, and
observation from each entry e to its exit x, the scale drops out and leaves

    log L(k) = r log k + (k - 1) sum(log t) - r log(A(k) / r) - r,   A(k) = sum(x^k - e^k).

That is concave in k, so Newton's method inside a bracket cannot fail.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ..arrays import Floats, Ints

LOWEST_SHAPE, HIGHEST_SHAPE = 0.02, 50.0


@dataclass(frozen=True, eq=False)
class PowerLaws:
    """One entry for each group. NaN where the likelihood has no peak at a believable shape.

    `p_value` is that of the likelihood-ratio test of a shape of 1, which is a constant rate.
    """

    shape: Floats
    scale_hours: Floats
    p_value: Floats


def fit_power_laws(
    group: Ints,
    entry_hours: Floats,
    exit_hours: Floats,
    units: Floats,
    events: Floats,
    log_event_hours_sum: Floats,
) -> PowerLaws:
    """The first four describe the spans observed, the last two each group's events."""
    count = len(events)
    # Times are taken as a share of the group's longest, so that no power overflows.
    log_longest = np.full(count, -np.inf)
    np.maximum.at(log_longest, group, np.log(exit_hours))
    late = entry_hours > 0
    log_time = np.log(np.r_[exit_hours, entry_hours[late]])
    owner, sign = np.r_[group, group[late]], np.r_[units, -units[late]]
    log_time -= log_longest[owner]
    log_sum = log_event_hours_sum - events * log_longest

    def sums(shape: Floats) -> list[Floats]:
        """The exposure term A of the likelihood, and its first two derivatives."""
        terms = np.exp(shape[owner] * log_time) * sign
        found = []
        for _ in range(3):
            found.append(np.bincount(owner, terms, count).astype(np.float64))
            terms *= log_time
        return found

    def log_likelihood(shape: Floats, area: Floats) -> Floats:
        value: Floats = events * np.log(shape / area) + (shape - 1) * log_sum
        return value

    shape = np.ones(count)
    low, high = np.full(count, LOWEST_SHAPE / 2), np.full(count, HIGHEST_SHAPE * 2)
    with np.errstate(all="ignore"):
        area, first, second = sums(shape)
        at_constant_rate = log_likelihood(shape, area)
        for _ in range(60):
            slope = events / shape + log_sum - events * first / area
            bend = events * (1 / shape**2 + second / area - (first / area) ** 2)
            low, high = np.where(slope > 0, shape, low), np.where(slope > 0, high, shape)
            guess = shape * np.exp(slope / (bend * shape))
            guess = np.where((guess >= low) & (guess <= high), guess, np.sqrt(low * high))
            hopeless = (low > HIGHEST_SHAPE) | (high < LOWEST_SHAPE)
            if np.all(hopeless | (np.abs(guess / shape - 1) < 1e-9)):
                break
            shape = guess
            area, first, second = sums(shape)
        scale = np.exp(log_longest + np.log(area / events) / shape)
        ratio = 2 * np.maximum(log_likelihood(shape, area) - at_constant_rate, 0)
    found = (shape >= LOWEST_SHAPE) & (shape <= HIGHEST_SHAPE) & np.isfinite(scale) & (scale > 0)
    return PowerLaws(*(np.where(found, each, np.nan) for each in (shape, scale, chdtrc(1, ratio))))
