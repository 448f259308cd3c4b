"""A pool's chance of lasting one period at every stock, and so the distribution of its demand."""

from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..compound import JobCounts, batches, total_units_at_most, transform_lengths
from ..limits import MAX_SPARES, TooLargeError
from .job_chain import JobChain, on_all_ships
from .pools import Pools, rows_by_kind
from .survival import pool_survival

_MAX_CELLS = 100_000_000
_ROWS_AT_ONCE = 2048


class StockCurves:
    """Each pool's chance of lasting `hours`, by the spares added to those that it has.

    Where jobs vary in size, one calculation gives every stock up to the deepest asked for, and is
    kept. `hours` is one time, or one for each pool.
    """

    def __init__(self, pools: Pools, hours: ArrayLike) -> None:
        self._pools, self._hours = pools, np.broadcast_to(np.asarray(hours, float), len(pools))
        self.is_compound = pools.is_compound
        self._deepest = np.full(len(pools), -1)
        self._curves: dict[int, Floats] = {}

    def probability(self, pool: Ints, added: Ints) -> Floats:
        compound, chances = self.is_compound[pool], np.empty(len(pool))
        if len(single := np.flatnonzero(~compound)):
            pools, hours = self._pools.take(pool[single]), self._hours[pool[single], None]
            chances[single] = pool_survival(pools.adding(added[single]), hours).alive[:, 0]
        if len(rows := np.flatnonzero(compound)):
            wanted = np.full(len(self._pools), -1)
            np.maximum.at(wanted, pool[rows], added[rows])
            needed = np.flatnonzero(wanted >= 0)
            curves = self.curves(needed, wanted[needed])
            starts = np.cumsum(wanted + 1) - (wanted + 1)
            chances[rows] = np.concatenate(curves)[starts[pool[rows]] + added[rows]]
        return chances

    def curves(self, pool: Ints, deepest: Ints) -> list[Floats]:
        """The chances of distinct pools with 0 to `deepest` spares added."""
        if (is_short := deepest > self._deepest[pool]).any():
            new = pool[is_short]
            pools, self._deepest[new] = self._pools.take(new), deepest[is_short]
            margin = pools.failures_to_end - 1
            found = _by_margin(pools, self._hours[new], margin + deepest[is_short])
            for each, least, chances in zip(new.tolist(), margin.tolist(), found, strict=True):
                self._curves[each] = chances[least:]
        wanted = zip(pool.tolist(), deepest.tolist(), strict=True)
        return [self._curves[each][: last + 1] for each, last in wanted]

    def upper_bound(self, pool: Ints, added: Ints) -> Floats:
        """The chance that no one job ends a pool, which is quick however deep the stock."""
        pools = self._pools
        jobs_per_hour = pools.required * pools.ships * pools.rate_per_hour
        for each, dependence in pools.dependent():
            jobs_per_hour[each] *= dependence.own_share
        too_large = pools.sizes.take(pool).chance_above(pools.failures_to_end[pool] - 1 + added)
        mean = (jobs_per_hour * self._hours)[pool] * too_large
        return JobCounts(mean, pools.gammas.take(pool)).chance_of_none

    @property
    def bound_steps(self) -> Ints:
        """For each pool (rows), the numbers of added spares at which `upper_bound` may rise."""
        return self._pools.sizes.units - (self._pools.failures_to_end - 1)[:, None]


def units_at_most(pools: Pools, hours: ArrayLike, counts: ArrayLike) -> Floats:
    """P(demand <= count) for each pool, if all its operating units on one ship run for `hours`.

    `counts` has one count for each pool, or a row of them.

    >>> from sparewise.models import JobSizes
    >>> belts = Pools.of(installed=6, rate_per_hour=40 / 6 / 3650, job_sizes=JobSizes.of([6], [1]))
    >>> units_at_most(belts, 90, [[5, 6, 12, 18]]).round(6).tolist()
    [[0.372954, 0.740798, 0.922201, 0.98184]]
    """
    count = np.asarray(counts, dtype=np.int64)
    pool, count = np.broadcast_arrays(np.arange(len(pools)), count.T)
    curves = StockCurves(pools.without_margin(), hours)
    chances = curves.probability(pool.ravel(), np.maximum(count.ravel(), 0)).reshape(count.shape)
    return np.where(count < 0, 0.0, chances).T


def units_quantile(pools: Pools, hours: ArrayLike, level: float) -> Ints:
    """The least count at which `units_at_most` reaches the level, or else MAX_SPARES."""
    curves, every = StockCurves(pools.without_margin(), hours), np.arange(len(pools))
    low, high = np.zeros_like(every), np.full_like(every, MAX_SPARES)
    rows, trial = every[curves.upper_bound(every, high) >= level], 15
    low[np.setdiff1d(every, rows)] = MAX_SPARES
    while len(rows) and trial < MAX_SPARES:
        enough = curves.probability(rows, np.full_like(rows, trial)) >= level
        high[rows[enough]], low[rows[~enough]] = trial, trial + 1
        rows, trial = rows[~enough], 4 * trial + 3
    while len(rows := np.flatnonzero(low < high)):
        middle = (low[rows] + high[rows]) // 2
        enough = curves.probability(rows, middle) >= level
        high[rows[enough]], low[rows[~enough]] = middle[enough], middle[~enough] + 1
    return high


def _by_margin(pools: Pools, hours: Floats, deepest: Ints) -> list[Floats]:
    """Each pool's chance of lasting at each margin from 0 to its `deepest`."""
    events_per_hour = pools.loss_rate(pools.installed) * pools.ships * pools.rate_per_hour
    jobs = JobCounts(events_per_hour * hours, pools.gammas)
    found: list[Floats] = [np.empty(0)] * len(pools)
    needs_chain = (pools.operating > pools.required) | pools.is_dependent
    for rows in rows_by_kind(pools.ships, needs_chain * 1):
        alike = pools.take(rows)
        if alike.ships[0] == 1 and not needs_chain[rows[0]]:
            curves = total_units_at_most(jobs.take(rows), alike.sizes, deepest[rows])
            for row, chances in zip(rows.tolist(), curves, strict=True):
                found[row] = chances
            continue
        for _, batch in batches(transform_lengths(4 * (deepest[rows] + 1)), jobs.take(rows).most):
            own = rows[batch]
            table = _by_chain(pools.take(own), jobs.take(own), int(deepest[own].max()) + 1)
            for row, chances in zip(own.tolist(), np.clip(table, 0, 1), strict=True):
                found[row] = chances[: deepest[row] + 1]
    return found


def _by_chain(pools: Pools, jobs: JobCounts, margins: int) -> Floats:
    """Weigh the chance of outlasting each number of events by the chance of that number."""
    ships = int(pools.ships[0])
    # Events that outnumber the margin so far over leave no chance, even if most are idle.
    slowing = pools.loss_rate(pools.installed) / pools.loss_rate(pools.required)
    outlasted = ships * (2 * margins + 50) * slowing.max()
    events = int(min(jobs.most.max(), outlasted)) + 1
    if events * (margins if ships > 1 else 1) > _MAX_CELLS:
        raise TooLargeError(
            f"The exact sums are past their limit of {_MAX_CELLS:,} terms. Check the rates and "
            "their units, or plan for fewer days or pooled ships."
        )
    weights, steps = jobs.chances_below(events), JobChain(pools, margins).outlasting()
    total = np.zeros((len(pools), margins))
    if ships == 1:
        for weight, chances in zip(weights.T, steps, strict=False):
            total += weight[:, None] * chances
        return total
    one_ship = np.stack(list(islice(steps, events)), axis=2).reshape(total.size, -1)
    for start in range(0, total.size, _ROWS_AT_ONCE):
        cells = np.arange(start, min(start + _ROWS_AT_ONCE, total.size))
        every = on_all_ships(one_ship[cells], ships, events)
        total.flat[cells] = (every * weights[cells // margins]).sum(axis=1)
    return total
