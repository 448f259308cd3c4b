"""The exact survival of one ship's pool.

Let events arrive as if all H operating units always ran. With m < H running, an event is a real
failure with probability m/H and is otherwise idle. The pool ends at event number
`failures_to_end + idle`, whatever the rate, so

    S(t) = sum over n of P(n events by t) P(failures_to_end + idle > n).

Every term is positive, unlike the partial-fraction formula, which cancels on large pools.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..counts import probability_at_most, probability_of
from .idle_events import EndingEvents, ending_events
from .pools import Pools, rows_by_kind

_CELLS_AT_ONCE = 2**15
_SLOWEST_FALL = 0.6
_NEGLIGIBLE = 1e-17
# With fewer, the Python loop over the terms costs more than it saves.
_FEWEST_CELLS_FOR_SERIES = 500
_FEWEST_TERMS_TO_SHARE = 2000


class Survival(NamedTuple):
    """S(t), and t f(t), which is the density of the logarithm of the life."""

    alive: Floats
    log_time_density: Floats


def single_ship_survival(pools: Pools, hours: Floats) -> Survival:
    """Survival of each pool (rows) at `hours`, which broadcasts against the rows."""
    mean_events = (pools.operating * pools.rate_per_hour)[:, None] * hours
    ending, shape = ending_events(pools), pools.rate_shape
    result = Survival(np.empty_like(mean_events), np.zeros_like(mean_events))
    if mean_events.size < _FEWEST_CELLS_FOR_SERIES:
        _sum_survivals(np.arange(len(pools)), ending, mean_events, shape, result)
    else:
        most = mean_events.max(axis=1)
        # No term is more than this share of the one before it.
        limit = most / (shape + most)
        fall = np.maximum(limit, (most * (1 - limit) + limit * ending.first) / (ending.first + 1))
        is_young = (fall < _SLOWEST_FALL) & (most < ending.first)
        _sum_endings(np.flatnonzero(is_young), fall, ending, mean_events, shape, result)
        _sum_survivals(np.flatnonzero(~is_young), ending, mean_events, shape, result)
    result.log_time_density[mean_events == 0] = 0.0
    return Survival(np.clip(result.alive, 0.0, 1.0), result.log_time_density)


def _sum_survivals(
    rows: Ints, ending: EndingEvents, mean_events: Floats, shape: Floats, result: Survival
) -> None:
    """The sum as it stands. The rows' terms are laid end to end, and taken in batches."""
    result.alive[rows] = probability_at_most(
        ending.first[rows, None] - 1, mean_events[rows], shape[rows, None]
    )
    if mean_events.shape[1] == 1 and ending.count[rows].sum() > _CELLS_AT_ONCE:
        rows = _sum_stock_levels(rows, ending, mean_events[:, 0], shape, result)
    ends = np.cumsum(ending.count[rows])
    total, batch = int(ending.count[rows].sum()), max(_CELLS_AT_ONCE // mean_events.shape[1], 1)
    for start in range(0, total, batch):
        terms = np.arange(start, min(start + batch, total))
        place = np.searchsorted(ends, terms, side="right")
        row = rows[place]
        idle = terms - ends[place] + ending.count[row]
        events, entry = ending.first[row] + idle, ending.start[row] + idle
        chances = probability_of(events[:, None], mean_events[row], shape[row, None])
        starts = np.flatnonzero(np.diff(row, prepend=-1))
        result.alive[row[starts]] += np.add.reduceat(chances * ending.after[entry, None], starts)
        chances *= (events * ending.at[entry])[:, None]
        result.log_time_density[row[starts]] += np.add.reduceat(chances, starts)


def _sum_stock_levels(
    rows: Ints, ending: EndingEvents, mean_events: Floats, shape: Floats, result: Survival
) -> Ints:
    """Add the terms of rows that are one pool at many stock levels. Returns the other rows.

    Such rows slide the same weights along the same chances of n events, which is a correlation.
    """
    is_left = np.ones(len(mean_events), dtype=bool)
    for alike in rows_by_kind(mean_events[rows], shape[rows], ending.start[rows]):
        levels, row = rows[alike], rows[alike[0]]
        if len(levels) * ending.count[row] < _FEWEST_TERMS_TO_SHARE:
            continue
        first = ending.first[levels]
        if np.ptp(first) >= 2 * (len(levels) - 1):
            continue
        events = np.arange(first.min(), first.max() + ending.count[row])
        chances = probability_of(events, mean_events[[row]], shape[[row]])
        entries, slid = ending.start[row] + np.arange(ending.count[row]), first - events[0]
        result.alive[levels, 0] += np.correlate(chances, ending.after[entries])[slid]
        result.log_time_density[levels, 0] += np.correlate(chances * events, ending.at[entries])[
            slid
        ]
        is_left[levels] = False
    return rows[is_left[rows]]


def _sum_endings(
    rows: Ints,
    fall: Floats,
    ending: EndingEvents,
    mean_events: Floats,
    shape: Floats,
    result: Survival,
) -> None:
    """The complement of the sum, for pools far from their end, which is most of a large system.

    Its terms fall quickly and follow from each other by a product, with no special function.
    """
    largest = probability_of(ending.first[rows], mean_events[rows].max(axis=1), shape[rows])
    with np.errstate(divide="ignore", invalid="ignore"):
        falls = np.log(_NEGLIGIBLE / largest) / np.log(fall[rows])
    needed = np.ceil(np.fmax(falls, 0)).astype(np.int64) + 1
    order = np.argsort(-needed, kind="stable")
    batch = max(_CELLS_AT_ONCE // mean_events.shape[1], 1)
    for start in range(0, len(rows), batch):
        row, terms = rows[order[start : start + batch]], needed[order[start]]
        idle = np.arange(terms)[:, None]
        events = ending.first[row] + idle
        entry = ending.start[row] + np.minimum(idle, ending.count[row] - 1)
        ended, ends_now = 1 - ending.after[entry], ending.at[entry] * (idle < ending.count[row])

        # P(n + 1) / P(n) = mean / (1 + mean / shape) times (1 + n / shape) / (n + 1). The first
        # factor depends only on the time and the second only on n, so the sum is a polynomial.
        mean, a = mean_events[row].T, shape[row]
        ratios = (1 + events[:-1] / a) / (events[:-1] + 1)
        scale = np.maximum(mean.max(axis=0), 1e-300)
        scale /= 1 + scale / a
        growth = np.cumprod(np.vstack([np.ones(len(row)), ratios * scale]), axis=0)
        variable = np.ascontiguousarray(mean / (1 + mean / a) / scale)
        sums = np.zeros((2, *variable.shape))
        for coefficients in np.stack([growth * ended, growth * ends_now * events], axis=1)[::-1]:
            sums *= variable
            sums += coefficients[:, None, :]
        sums *= probability_of(ending.first[row], mean, a)
        result.alive[row], result.log_time_density[row] = 1 - sums[0].T, sums[1].T
