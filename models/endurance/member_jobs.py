"""How many jobs each member of a family has, for the integrals over the times of those jobs."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..compound import JobCounts
from .families import Chances
from .pools import Pools

_CELLS_AT_ONCE = 2**20
_MOST_NODES = 48


class MemberJobs:
    """`hours` has a row for each pool, and may have a further axis of `times`.

    With a `small_step`, that multiple of the density of the log life is the imaginary part.
    """

    def __init__(self, pools: Pools, hours: Floats, small_step: float) -> None:
        self._pools, self._small_step, hours = pools, small_step, hours.reshape(len(hours), -1)
        self._mean = (pools.operating * pools.rate_per_hour)[:, None] * hours
        self.times: int = hours.shape[1]

    def chances(self, pool: Ints, shares: Floats, terms: int) -> Chances:
        """P(n jobs) by the pool, n, and each of these shares of each time."""
        pools, position = np.unique(pool, return_inverse=True)
        mean = (self._mean[pools, :, None] * shares).reshape(len(pools), -1)
        gammas = self._pools.gammas.take(np.repeat(pools, mean.shape[1]))
        chances: Chances = JobCounts(mean.ravel(), gammas).chances_below(terms + 1)
        if self._small_step:
            falling = np.diff(chances * np.arange(terms + 1))
            chances = chances[:, :terms] + 1j * self._small_step * falling
        return chances[:, :terms].reshape(*mean.shape, terms).transpose(0, 2, 1)[position]

    def terms(self, pool: Ints, stock: Ints, width: int) -> Ints:
        terms: Ints = np.minimum(stock + width, self._most_jobs[pool] + 1).astype(np.int64)
        return terms

    def nodes(self, pool: Ints, stock: Ints, more_jobs: Ints) -> Ints:
        """For each row, the points of Gauss's rule that its number of jobs needs."""
        jobs = np.minimum(stock, self._most_jobs[pool]).sum(axis=1) + more_jobs
        nodes: Ints = np.minimum(4 * np.ceil(1.75 + np.sqrt(jobs) / 2), _MOST_NODES).astype(
            np.int64
        )
        return nodes

    @cached_property
    def _most_jobs(self) -> Floats:
        return JobCounts(self._mean.max(axis=1), self._pools.gammas).most


def in_batches(rows: Ints, cells_each: int) -> list[Ints]:
    return np.array_split(rows, min(-(-len(rows) * cells_each // _CELLS_AT_ONCE), len(rows)))
