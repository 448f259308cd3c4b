"""The units on order for a ship's pools, whatever the sizes of their jobs and their rates' laws."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.pools import Pools
from ..endurance.stock_curves import StockCurves
from ..jobs import RateMixture
from .outstanding import Outstanding

_PoolFigure = Callable[[Outstanding, Ints], Floats]


class Orders:
    """X is the units that a pool's jobs took in its last `hours`. Arguments are by pool.

    Single failures have closed forms under each gamma. Jobs of several units are summed from the
    distribution of X, and X' is that which an arriving job finds.
    """

    def __init__(self, pools: Pools, hours: Floats) -> None:
        self._pools, self._hours = pools.without_margin(), hours
        self._compound = np.flatnonzero(pools.is_compound)
        self._curves = StockCurves(self._pools, hours)
        self._seen = StockCurves(_seen_by_a_job(self._pools), hours)
        single = np.flatnonzero(~pools.is_compound)
        each, pool, self._weight = self._pools.take(single).by_gamma()
        self._pool = single[pool]
        self._singles = Outstanding(jobs_per_hour(each) * hours[self._pool], each.rate_shape)
        gammas = pools.gammas.take(single)
        self._seen_weight = self._weight * gammas.ratios[gammas.weights > 0]

    @property
    def mean(self) -> Floats:
        return units_per_hour(self._pools) * self._hours

    def at_most(self, count: Ints) -> Floats:
        chances, own = self._mixed(Outstanding.at_most, count, self._weight), self._compound
        chances[own] = self._curves.probability(own, np.maximum(count[own], 0)) * (count[own] >= 0)
        return chances

    def backorders(self, stock: Ints) -> Floats:
        """E[max(X - s, 0)], which is the mean less the sum of P(X > x) for x below s."""
        units, own = self._mixed(Outstanding.backorders, stock, self._weight), self._compound
        filled = [(1 - curve[:-1]).sum() for curve in self._curves.curves(own, stock[own])]
        units[own] = np.maximum(self.mean[own] - filled, 0.0)
        return units

    def fill_rate(self, stock: Ints) -> Floats:
        """The share of the units wanted that are on the shelf: a job's i-th if X' <= s - i."""
        shares, own = self._mixed(Outstanding.fill_rate, stock, self._seen_weight), self._compound
        sizes = self._pools.sizes.take(own)
        for row, curve in enumerate(self._seen.curves(own, stock[own])):
            wanted = 1 - np.cumsum(sizes.take(np.array([row])).chances_below(len(curve))[0])
            shares[own[row]] = wanted[:-1] @ curve[:-1][::-1]
        shares[own] = np.minimum(shares[own] / sizes.mean_units, 1.0)
        return shares

    def overflows(self, margin: Ints, largest_job: Ints) -> Floats:
        """P(X' <= margin < X' + J) for a job of J units, where J is at most `largest_job`."""

        def at_edge(orders: Outstanding, count: Ints) -> Floats:
            edge = orders.seen_by_a_demand().exactly(np.maximum(count, 1))
            return np.where(orders.mean > 0, edge, 0.0)

        chances = self._mixed(at_edge, margin, self._seen_weight) * (largest_job > 0)
        own = self._compound[largest_job[self._compound] > 0]
        sizes = self._pools.sizes
        for pool, curve in zip(own, self._seen.curves(own, margin[own]), strict=True):
            jobs = sizes.take(np.array([pool])).chances_below(largest_job[pool] + 1)[0]
            chances[pool] = max(jobs @ (curve[-1] - curve[::-1][: len(jobs)]), 0.0)
        return chances

    def _mixed(self, figure: _PoolFigure, count: Ints, weight: Floats) -> Floats:
        each = figure(self._singles, count[self._pool]) * weight
        return np.bincount(self._pool, each, minlength=len(count)).astype(np.float64)


def jobs_per_hour(pools: Pools) -> Floats:
    return pools.operating * pools.rate_per_hour


def units_per_hour(pools: Pools) -> Floats:
    return jobs_per_hour(pools) * pools.sizes.mean_units


def _seen_by_a_job(pools: Pools) -> Pools:
    """Jobs come more often where the unknown rate is high, which adds 1 to each gamma's shape."""
    gammas = pools.gammas
    means = gammas.ratios * (1 + 1 / gammas.shapes)
    seen = RateMixture.of(gammas.weights * gammas.ratios, means, gammas.shapes + 1)
    rate = pools.rate_per_hour * (seen.weights * means).sum(axis=1)
    return replace(pools, rate_per_hour=rate, rate_shape=seen.least_shape, rate_mixture=seen)
