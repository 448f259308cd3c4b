"""The exact survival of pools whose jobs vary in size.

As for single failures, S(t) = sum over n of P(n events by t) P(the pool outlasts n events). The
second factor now falls from the first event on, since one job may take everything.
"""

import numpy as np

from ..arrays import Floats, Ints
from ..counts import fewest_events, log_probability_of_none, most_events, probabilities_from
from .job_endings import JobEndings, job_endings
from .pools import Pools
from .uniformisation import Survival

_CELLS_AT_ONCE = 2**17
# Past this the chance of few events underflows at the latest time, so it cannot be scaled back.
_LEAST_LOG_CHANCE = -600.0


def survival_with_jobs(pools: Pools, hours: Floats) -> Survival:
    """Survival of each pool (rows) on all its ships, at that row's `hours`."""
    endings = job_endings(pools)
    each, pool, weight = pools.by_gamma()
    mean = (each.loss_rate(each.installed) * each.ships * each.rate_per_hour)[:, None] * hours[pool]
    shape, times = each.rate_shape, mean.shape[1]
    sums = np.empty((len(pool), 2, times))
    together = log_probability_of_none(mean.max(axis=1), shape) > _LEAST_LOG_CHANCE
    sums[together] = _sums(endings, pool[together], mean[together], shape[together])
    if len(apart := np.flatnonzero(~together)):
        rows = np.repeat(apart, times)
        singly = _sums(endings, pool[rows], mean[apart].reshape(-1, 1), shape[rows])
        sums[apart] = singly.reshape(-1, times, 2).transpose(0, 2, 1)
    sums = np.add.reduceat(sums * weight[:, None, None], np.flatnonzero(np.diff(pool, prepend=-1)))
    return Survival(sums[:, 0], sums[:, 1])


def _sums(endings: JobEndings, pool: Ints, mean: Floats, shape: Floats) -> Floats:
    """S(t) and t f(t) (middle axis), over the counts of events that can matter in each row."""
    last, times = endings.count[pool] - 1, mean.shape[1]
    latest = mean.max(axis=1, initial=0)
    first = np.minimum(fewest_events(latest, shape) * (times == 1), last).astype(np.int64)
    terms = np.minimum(most_events(latest, shape), last).astype(np.int64) - first + 1
    order = np.argsort(-terms, kind="stable")
    sums, done = np.empty((len(pool), 2, times)), 0
    while done < len(order):
        width = int(terms[order[done]])
        rows = order[done : done + max(_CELLS_AT_ONCE // (width * max(times, 4)), 1)]
        done += len(rows)
        events = first[rows, None] + np.arange(width)
        start, end = endings.start[pool[rows], None], last[rows, None]
        outlasts = endings.outlasts[start + np.clip(np.c_[events[:, 0] - 1, events], 0, end)]
        chances = probabilities_from(first[rows], width, latest[rows], shape[rows])
        at_latest = np.stack([outlasts[:, 1:], -np.diff(outlasts) * events], axis=1)
        at_latest *= chances[:, None]
        if times == 1:
            sums[rows, :, 0] = at_latest.sum(axis=2)
        else:
            sums[rows] = at_latest @ _ratios_to_latest(mean[rows], shape[rows, None], width)
    return sums


def _ratios_to_latest(mean: Floats, shape: Floats, terms: int) -> Floats:
    """P(n events by each time) over that by the latest, with n along the middle axis.

    It is geometric in n, so the table needs no special function.
    """
    log_none, odds = log_probability_of_none(mean, shape), mean / (1 + mean / shape)
    factor = odds / np.maximum(odds.max(axis=1, keepdims=True), 1e-300)
    table = np.empty((terms, *mean.shape))
    table[0], done = np.exp(log_none - log_none.min(axis=1, keepdims=True)), 1
    while done < terms:
        more = min(done, terms - done)
        np.multiply(table[:more], factor, out=table[done : done + more])
        factor, done = factor * factor, done + more
    return table.transpose(1, 0, 2)
