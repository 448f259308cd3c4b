"""Scoring a forecast of failure counts against what then happened."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Ints
from ..counts import probability_at_most

_TAIL = 0.05
_SURPRISE = 0.005
_TOLERATED_ERROR = 0.10
_FEWEST_TO_JUDGE = 5


@dataclass(frozen=True, eq=False)
class ForecastScore:
    """90% intervals for each part and for the total, and how the observed counts sit in them."""

    low: Ints
    high: Ints
    total_low: int
    total_high: int
    coverage: float
    expected_coverage: float
    total_is_wrong: bool
    parts_are_wrong: bool
    can_judge: bool


def score_forecast(
    expected: Floats, shape: Floats, observed: Ints, failures_learnt_from: float
) -> ForecastScore:
    """Each count is negative binomial with this mean and shape, or Poisson if that is infinite.

    The total is wrong when it is outside its 99% interval and over 10% off. The parts are wrong
    when so few fall in their intervals that chance would do it under once in 200 times.
    """
    low, high = count_quantile(_TAIL, expected, shape), count_quantile(1 - _TAIL, expected, shape)
    below = np.where(low > 0, probability_at_most(np.maximum(low - 1, 0), expected, shape), 0.0)
    chance = probability_at_most(high, expected, shape) - below
    covered = int(np.sum((observed >= low) & (observed <= high)))
    spread = np.sqrt(chance @ (1 - chance))
    too_few_covered = ndtr((covered + 0.5 - chance.sum()) / max(spread, 1e-9)) < _SURPRISE

    # The parts share one fitted prior, so their total is no surer than the count behind it.
    total, seen = float(expected.sum()), int(observed.sum())
    rate_variance = float(np.sum(expected**2 / shape))
    if rate_variance:
        rate_variance = max(rate_variance, total**2 / (failures_learnt_from + 1))
    total_shape = total**2 / rate_variance if rate_variance else np.inf
    very_low, total_low, total_high, very_high = (
        int(count_quantile(level, np.array([total]), np.array([total_shape]))[0])
        for level in (_SURPRISE, _TAIL, 1 - _TAIL, 1 - _SURPRISE)
    )
    return ForecastScore(
        low=low,
        high=high,
        total_low=total_low,
        total_high=total_high,
        coverage=covered / len(observed),
        expected_coverage=float(chance.mean()),
        total_is_wrong=not very_low <= seen <= very_high
        and abs(seen - total) > _TOLERATED_ERROR * total,
        # With a handful of parts, one miss is no pattern.
        parts_are_wrong=bool(too_few_covered) and len(observed) - covered >= 3,
        can_judge=max(total, seen) >= _FEWEST_TO_JUDGE,
    )


def count_quantile(level: float, mean: Floats, shape: Floats) -> Ints:
    """The least count n with P(events <= n) >= level, by bisection up to Markov's bound."""
    low = np.zeros(len(mean), dtype=np.int64)
    high = np.ceil(np.minimum(mean / (1 - level), 2.0**61)).astype(np.int64)
    while np.any(low < high):
        middle = (low + high) // 2
        enough = probability_at_most(middle, mean, shape) >= level
        low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
    return high
