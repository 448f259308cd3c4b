"""The spare assemblies that a part's jobs take, counted job by job.

A job draws what the part's shelf has. What it still lacks takes the fewest assemblies that hold so
many units. The tables are by the number of jobs, so they serve every rate and every time.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..jobs import JobSizes
from .families import convolved


@dataclass(frozen=True, eq=False)
class PartJobs:
    """Chances by the assemblies taken, the shelf, and the number of jobs n so far.

    `taken` is after n jobs. `first` is that job n + 1 is the first to take any, and takes so many.
    `when_empty` is for one job at an empty shelf, and has no axis for n.
    """

    taken: Floats
    first: Floats
    when_empty: Floats


class JobTables:
    """Makes `PartJobs`, and keeps what all the stocks of a pool have in common."""

    def __init__(self, sizes: JobSizes, per_assembly: Ints) -> None:
        self._sizes, self.per_assembly = sizes, per_assembly
        self._totals: dict[int, Floats] = {}
        self._one_job: dict[int, Floats] = {}

    def of(self, pool: Ints, stock: Ints, width: int, terms: int) -> PartJobs:
        """For fewer than `width` assemblies and fewer than `terms` jobs."""
        taken, first = np.zeros((2, width, len(stock), terms))
        when_empty = np.zeros((width, len(stock)))
        taken[0, :, 0] = 1.0
        for row, (each, held) in enumerate(zip(pool.tolist(), stock.tolist(), strict=True)):
            # The chance that n jobs leave so many on the shelf, and that the next is then covered.
            step = int(self.per_assembly[each])
            reach = step * np.arange(width)[:, None] + np.arange(held + 1)
            is_covered = self._job_at_most(each, held + step * width)[reach]
            left = self._totals_of(each, held + 1, min(terms, held + 1))[::-1]
            at_most = is_covered @ left
            taken[0, row, 1 : left.shape[1] + 1] = at_most[0, : terms - 1]
            first[1:, row, : left.shape[1]] = at_most[1:] - at_most[:-1]
            when_empty[1:, row] = is_covered[1:, 0] - is_covered[:-1, 0]
        short = np.zeros_like(when_empty)
        for jobs in range(1, terms):
            short = convolved(short, when_empty) + first[..., jobs - 1]
            taken[1:, :, jobs] = short[1:]
        return PartJobs(taken, first, when_empty)

    def _job_at_most(self, pool: int, units: int) -> Floats:
        if len(self._one_job.get(pool, ())) < units:
            own = self._sizes.take(np.array([pool]))
            self._one_job[pool] = np.cumsum(own.chances_below(2 * units)[0])
        return self._one_job[pool]

    def _totals_of(self, pool: int, units: int, terms: int) -> Floats:
        """The chance of each total of units (rows) after each number of jobs."""
        totals = self._totals.get(pool, np.empty((0, 0)))
        if len(totals) < units or totals.shape[1] < terms:
            length, jobs = (
                len(totals) if len(totals) >= units else 2 * units,
                max(totals.shape[1], terms),
            )
            power = np.diff(self._job_at_most(pool, length)[:length], prepend=0)[:, None]
            totals = np.eye(length, 1)
            while totals.shape[1] < jobs:
                power = convolved(power, power) if totals.shape[1] > 1 else power
                totals = np.hstack([totals, convolved(power, totals[:, : jobs - totals.shape[1]])])
            self._totals[pool] = totals
        return totals[:units, :terms]
