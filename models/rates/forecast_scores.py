"""Scoring a forecast of failure counts against what then happened."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Ints
from ..counts import probability_at_most
from ..endurance.pools import Pools
from ..endurance.stock_curves import units_at_most, units_quantile

_TAIL = 0.05
_SURPRISE = 0.005
_TOLERATED_ERROR = 0.10
_FEWEST_TO_JUDGE = 5
_HUGE_COUNT = 20_000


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


def score_forecast(pools: Pools, observed: Ints, jobs_learnt_from: float) -> ForecastScore:
    """Each pool is one unit, whose rate is the number of jobs expected. `observed` counts units.

    The total is wrong when it is outside its 99% interval and over 10% off. The parts are wrong
    when so few fall in their intervals that chance would do it under once in 200 times.
    """
    jobs, sizes = pools.rate_per_hour, pools.sizes
    expected = jobs * sizes.mean_units
    # What the sizes and the uncertain rate each add to a Poisson count's variance.
    from_sizes = jobs * sizes.moment(2) - expected
    from_rates = expected**2 * pools.gammas.relative_variance
    low, high, chance = _intervals(pools, expected, from_sizes + from_rates)
    covered = int(np.sum((observed >= low) & (observed <= high)))
    spread = np.sqrt(chance @ (1 - chance))
    too_few_covered = ndtr((covered + 0.5 - chance.sum()) / max(spread, 1e-9)) < _SURPRISE

    # The parts share one fitted prior, so their total is no surer than the count behind it.
    total, seen = float(expected.sum()), int(observed.sum())
    rate_variance, size_variance = float(from_rates.sum()), float(from_sizes.sum())
    if rate_variance:
        unevenness = (total + size_variance) * jobs.sum() / total**2
        rate_variance = max(rate_variance, total**2 * unevenness / (jobs_learnt_from + 1))
    excess = rate_variance + size_variance
    total_shape = total**2 / excess if excess > 0 else np.inf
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


def _intervals(pools: Pools, expected: Floats, excess: Floats) -> tuple[Ints, Ints, Floats]:
    """Each count's bounds, and the chance between them. `excess` is its variance less its mean.

    A negative binomial is exact for single units at one gamma, and near enough for a huge count.
    """
    shape = np.divide(expected**2, excess, out=np.full(len(pools), np.inf), where=excess > 0)
    low, high = count_quantile(_TAIL, expected, shape), count_quantile(1 - _TAIL, expected, shape)
    below = np.where(low > 0, probability_at_most(np.maximum(low - 1, 0), expected, shape), 0.0)
    chance = probability_at_most(high, expected, shape) - below
    is_mixed = np.count_nonzero(pools.gammas.weights, axis=1) > 1
    if (rows := np.flatnonzero((pools.is_compound | is_mixed) & (high < _HUGE_COUNT))).size:
        some = pools.take(rows)
        low[rows], high[rows] = (units_quantile(some, 1.0, level) for level in (_TAIL, 1 - _TAIL))
        ends = units_at_most(some, 1.0, np.column_stack([low[rows] - 1, high[rows]]))
        chance[rows] = ends[:, 1] - ends[:, 0]
    return low, high, chance


def count_quantile(level: float, mean: Floats, shape: Floats) -> Ints:
    """The least count n with P(events <= n) >= level, by bisection up to Markov's bound."""
    low = np.zeros(len(mean), dtype=np.int64)
    high = np.ceil(np.minimum(mean / (1 - level), 2.0**61)).astype(np.int64)
    while np.any(low < high):
        middle = (low + high) // 2
        enough = probability_at_most(middle, mean, shape) >= level
        low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
    return high
