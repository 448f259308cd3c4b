"""The usual allowance rule: stock each part so that its own demand is met with one chance.

It takes no account of redundancy, of price, or of how many other parts can stop the system.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Ints
from .endurance.pools import Pools
from .endurance.stock_curves import units_at_most, units_quantile

_HALVINGS = 40


def matching_protection(
    pools: Pools, hours: float, probability: float, probability_of: Callable[[Ints], float]
) -> tuple[float, Ints] | None:
    """The shortest of the rule's lists that reaches a probability, after the protection it gives.

    `probability_of` scores a list. None if the rule cannot reach it.

    >>> from scipy.stats import poisson
    >>> pools = Pools.of(installed=[1, 1], rate_per_hour=[1.0, 0.1])
    >>> found = matching_protection(pools, 1, 0.9, lambda s: poisson.cdf(s, [1.0, 0.1]).prod())
    >>> round(found[0], 4), found[1].tolist()
    (0.9197, [2, 1])
    """
    # The search runs on the logarithm of the risk that each part is left with.
    each_pool = np.log(max(probability, 1e-300)) / (len(pools) * pools.ships.max())
    unsafe, safe = 0.0, float(np.log(max(-np.expm1(each_pool), 1e-12)))
    short, enough = np.zeros(len(pools), dtype=np.int64), _rule(pools, hours, safe)
    while probability_of(enough) < probability:
        # Failures that no spare repairs, or wear, can take more than the pools' demands show.
        if (safe := safe - 2) < np.log(1e-9):
            return None
        enough = _rule(pools, hours, safe)
    if probability_of(short) >= probability:
        return 0.0, short
    for _ in range(_HALVINGS):
        if (enough - short).sum() <= 1:
            break
        middle, trial, open_rows = (unsafe + safe) / 2, enough.copy(), enough > short
        trial[open_rows] = _rule(pools.take(open_rows), hours, middle)
        is_known = np.array_equal(trial, enough)
        if is_known or (not np.array_equal(trial, short) and probability_of(trial) >= probability):
            safe, enough = middle, trial
        else:
            unsafe, short = middle, trial
    return float(units_at_most(pools, hours, enough).min()), enough


def _rule(pools: Pools, hours: float, log_risk: float) -> Ints:
    return units_quantile(pools, hours, float(-np.expm1(log_risk)))
