"""What one of several users waits for, when they draw on one stock in the order of their jobs.

The stock runs out at some job, which is left short by an overshoot, and every later job waits
whole. Each job is this user's with a fixed chance. Jobs of its own that wait elsewhere, such as
those in shipment, are added; they share the uncertain rate.
"""

import numpy as np
from scipy import fft
from scipy.special import gammaln, xlogy

from .arrays import Floats, Ints
from .compound import JobCounts, transform_lengths
from .jobs import JobSizes
from .limits import TooLargeError

_MAX_CELLS = 40_000_000
_CELLS_AT_ONCE = 2**18


def waiting_units(
    jobs: JobCounts, sizes: JobSizes, stocks: Ints, shares: Floats, own_jobs: Floats, width: int
) -> Floats:
    """P(a user waits for y units), by stock, by user and for y below `width`.

    `jobs` and `sizes` are one pool's. Each user has a share of its jobs and a mean number of its
    own. After the `stocks` comes one more row, for a stock that never runs out.
    """
    most = int(jobs.most[0])
    each = np.zeros(len(shares), dtype=np.int64)
    counts = min(int(JobCounts(own_jobs + shares * jobs.mean, jobs.gammas).most.max()) + 1, width)
    crossings, deepest = min(most, int(stocks.max()) + 1), int(stocks.max())
    largest = max(len(shares) * (most + 1), max(counts, crossings)) * max(width, deepest)
    if largest > _MAX_CELLS:
        raise TooLargeError(
            f"The exact sums for one NIIN are past their limit of {_MAX_CELLS:,} terms. Check the "
            "demands, the times and their units."
        )
    joint = _joint_counts(
        JobCounts(own_jobs + jobs.mean, jobs.gammas.take(each)), own_jobs, most, counts
    )
    # With the stock out at job n, the chance of that many jobs or more, and of each number waiting.
    later, share = joint.copy(), shares[:, None]
    for n in range(most - 1, 0, -1):
        later[n] += later[n + 1] * (1 - share)
        later[n, :, 1:] += later[n + 1, :, :-1] * share
    totals = _totals_of_jobs(sizes, max(counts, crossings + 1), max(width, deepest + 1))
    covered = np.cumsum(totals[: crossings + 1], axis=1)[:, stocks].T
    after = later[1 : crossings + 1] @ totals[:counts, :width]

    within = np.tensordot(covered, joint[: crossings + 1], 1)
    chances = np.vstack([within, joint.sum(axis=0)[None]]) @ totals[:counts, :width]
    chances[:-1] += np.tensordot(-np.diff(covered), after, 1) * (1 - share)
    chances[:-1] += _with_overshoot(sizes, totals[:crossings], stocks, after) * share
    waiting: Floats = np.maximum(chances, 0.0)
    return waiting


def _joint_counts(both: JobCounts, own_jobs: Floats, most: int, counts: int) -> Floats:
    """P(n jobs on the stock, and l of a user's own), by n, by user and by l."""
    n, own = np.arange(most + 1)[:, None, None], np.arange(counts)
    own_share = np.divide(own_jobs, both.mean, out=np.ones_like(own_jobs), where=both.mean > 0)
    log_ways = gammaln(np.arange(most + counts) + 1.0)
    log_split = log_ways[n + own] - log_ways[n] - log_ways[own]
    log_split = log_split + xlogy(own, own_share[:, None]) + xlogy(n, 1 - own_share[:, None])
    total = both.chances_below(most + counts)
    joint: Floats = total[np.arange(len(own_jobs))[:, None], n + own] * np.exp(log_split)
    return joint


def _totals_of_jobs(sizes: JobSizes, counts: int, width: int) -> Floats:
    """P(n jobs take x units in all), for n below `counts` (rows) and x below `width`."""
    length = int(transform_lengths(np.array(2 * width)))
    totals = np.vstack([np.eye(1, width), sizes.chances_below(width)])
    while len(totals) < counts:
        transform = fft.rfft(totals, length)
        more = fft.irfft(transform[1 : counts - len(totals) + 1] * transform[-1], length)
        totals = np.vstack([totals, more[:, :width]])
    return totals


def _with_overshoot(sizes: JobSizes, before: Floats, stocks: Ints, after: Floats) -> Floats:
    """Add what the job that empties each stock is left short of to the units `after` it."""
    width, reach = after.shape[2], before.shape[1] + after.shape[2]
    long, short = transform_lengths(np.array([reach, 2 * width])).tolist()
    one_job, later = fft.rfft(sizes.chances_below(reach), long), fft.rfft(after, short)
    parts, batch = [], max(_CELLS_AT_ONCE // (long * len(before)), 1)
    for start in range(0, len(stocks), batch):
        stock = stocks[start : start + batch, None, None]
        within = before * (np.arange(before.shape[1]) <= stock)
        reached = fft.irfft(fft.rfft(within, long) * one_job, long)
        overshoot = np.take_along_axis(reached, stock + np.arange(width), axis=2)
        overshoot[:, :, 0] = 0.0
        both = np.einsum("snw,nuw->suw", fft.rfft(overshoot, short), later)
        parts.append(fft.irfft(both, short)[:, :, :width])
    return np.concatenate(parts)
