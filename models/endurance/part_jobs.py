"""The spare assemblies that a part's jobs take, counted job by job.

A job draws what the part's shelf has. What it still lacks takes the fewest assemblies that hold so
many units. The tables are by the number of jobs, so they serve every rate and every time.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Ints
from ..compound import batches, transform_lengths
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

    @classmethod
    def of(cls, sizes: JobSizes, stock: Ints, per_assembly: Ints, width: int, terms: int) -> Self:
        """For fewer than `width` assemblies and fewer than `terms` jobs."""
        taken, first = np.zeros((2, width, len(stock), terms))
        when_empty = np.zeros((width, len(stock)))
        taken[0, :, 0] = 1.0
        for length, rows in batches(transform_lengths(stock + 1), sizes.row):
            kinds, kind = np.unique(sizes.row[rows], return_inverse=True)
            covered = per_assembly[rows, None] * np.arange(width)
            one_job = JobSizes(sizes.table, kinds).chances_below(length + int(covered.max()))
            # The chance that n jobs leave so many on the shelf, and that the next is then covered.
            used = stock[rows, None] - np.arange(length)
            totals = _totals(one_job[:, :length], min(terms, length))
            left = totals[np.maximum(used, 0), kind[:, None]] * (used >= 0)[..., None]
            reach = covered[..., None] + np.arange(length)
            is_covered = np.cumsum(one_job, axis=1)[kind[:, None, None], reach]
            at_most = (is_covered @ left).transpose(1, 0, 2)
            jobs = at_most.shape[2]
            taken[0, rows, 1 : jobs + 1] = at_most[0, :, : terms - 1]
            first[1:, rows, :jobs] = np.diff(at_most, axis=0)
            when_empty[1:, rows] = np.diff(is_covered[..., 0]).T
        short = np.zeros_like(when_empty)
        for jobs in range(1, terms):
            short = convolved(short, when_empty) + first[..., jobs - 1]
            taken[1:, :, jobs] = short[1:]
        return cls(taken, first, when_empty)


def _totals(one_job: Floats, terms: int) -> Floats:
    """The chance of each total of units, by the total, the row of `one_job` and the jobs."""
    totals = np.zeros((*one_job.T.shape, terms))
    totals[0, :, 0] = 1.0
    for jobs in range(1, terms):
        totals[..., jobs] = convolved(totals[..., jobs - 1], one_job.T)
    return totals
