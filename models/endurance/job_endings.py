"""The number of the event that ends a pool whose jobs vary in size.

It does not depend on the rate or the time, so it is worked out once for each pool and stock.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from scipy import fft

from ..arrays import Complexes, Floats, Ints
from ..compound import batches, transform_lengths
from ..jobs import SizeTable
from ..limits import TooLargeError
from .job_chain import JobChain, on_all_ships
from .pools import Pools, rows_by_kind

_MAX_TERMS = 2**25
_MAX_MARGIN = 2**22
_SHALLOW_MARGIN = 256
_CELLS_IN_A_BLOCK = 2**15
_WIDEST_STRIDE = 128
_NEGLIGIBLE = 1e-13

_Kind = tuple[object, ...]
_known: WeakKeyDictionary[SizeTable, dict[_Kind, Floats]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class JobEndings:
    """Pool i outlasts n events with the chance `outlasts[start[i] + n]`, for n < `count[i]`.

    The last of these is 0. The events are those of all the pool's ships together.
    """

    start: Ints
    count: Ints
    outlasts: Floats


def ending_moments(pools: Pools) -> tuple[Floats, Floats]:
    """The mean and variance of the ending event's number."""
    chances = _outlasting(pools)
    odd = 2.0 * np.arange(max(map(len, chances))) + 1
    mean, square = np.array([(each.sum(), odd[: len(each)] @ each) for each in chances]).T
    return mean, np.maximum(square - mean**2, 0.0)


def job_endings(pools: Pools) -> JobEndings:
    chances = _outlasting(pools)
    count = np.array([len(each) for each in chances], dtype=np.int64)
    return JobEndings(np.cumsum(count) - count, count, np.concatenate(chances))


def _outlasting(pools: Pools) -> list[Floats]:
    """Each pool's chances, remembered for as long as its table of sizes lives."""
    known = _known.setdefault(pools.sizes.table, {})
    columns = pools.sizes.row, pools.installed, pools.required, pools.operating, pools.spares
    kinds: list[_Kind] = [
        (pools.policy, *each) for each in np.column_stack([*columns, pools.ships]).tolist()
    ]
    for pool, dependence in pools.dependent():
        kinds[pool] += (dependence,)
    if any(kind not in known for kind in kinds):
        if sum(map(len, known.values())) > _MAX_TERMS:
            known.clear()
        new = {kind: row for row, kind in enumerate(kinds) if kind not in known}
        unknown = pools.take(np.array(list(new.values())))
        work_out = _on_one_ship if np.all(unknown.ships == 1) else _on_their_ships
        known.update(zip(new, work_out(unknown), strict=True))
    return [known[kind] for kind in kinds]


def _on_their_ships(pools: Pools) -> list[Floats]:
    found = _outlasting(pools.on_one_ship())
    counts = np.array([len(each) for each in found])
    _check_size(int(counts @ pools.ships), _MAX_TERMS)
    for alike in rows_by_kind(pools.ships):
        if (ships := int(pools.ships[alike[0]])) == 1:
            continue
        for length, batch in batches(transform_lengths(counts[alike])):
            one = np.zeros((len(batch), length))
            for place, row in enumerate(alike[batch]):
                one[place, : counts[row]] = found[row]
            every = on_all_ships(one, ships, ships * length)
            for row, chances in zip(alike[batch], _tidied(every, ships * _NEGLIGIBLE), strict=True):
                found[row] = chances
    return found


def _on_one_ship(pools: Pools) -> list[Floats]:
    margins = pools.failures_to_end
    _check_size(int(margins.max()), _MAX_MARGIN)
    lengths = transform_lengths(margins * np.where(margins < _SHALLOW_MARGIN, 5, 2))
    found: list[Floats] = [np.empty(0)] * len(pools)
    is_redundant = pools.operating > pools.required
    evenness = (pools.sizes.chances**2).sum(axis=1)
    for alike in rows_by_kind(is_redundant * 1):
        order = evenness[alike], (pools.operating / pools.required)[alike]
        for length, batch in batches(lengths[alike], *order):
            rows = alike[batch]
            for row, chances in zip(rows, _batch(pools.take(rows), length), strict=True):
                found[row] = chances
    return found


def _batch(pools: Pools, length: int) -> list[Floats]:
    """Follow the chain until it is settled. From there each event is the same convolution."""
    margin, width = pools.failures_to_end - 1, int(pools.failures_to_end.max())
    chain, early = JobChain(pools, width), []
    for by_margin in chain.outlasting():
        if chain.is_settled:
            break
        early.append(by_margin[np.arange(len(pools)), margin])

    # See `compound` for the damping. What folds back is at most exp(-damping).
    damping = 33 / (1 + width / length)
    decay = np.exp(-damping / length * np.arange(width))
    left = np.zeros((len(pools), width))
    for row, last in enumerate(margin.tolist()):
        left[row, : last + 1] = by_margin[row, last::-1]
    weights = fft.rfft(left / decay, length) * (2 / length)
    weights[:, [0, -1]] /= 2
    step = fft.rfft(chain.settled_step * decay, length)
    negligible = 2 * np.exp(-damping)
    later = _sums_of_powers(weights, step, negligible)
    return _tidied(np.column_stack([*early, later]), negligible)


def _sums_of_powers(weights: Complexes, step: Complexes, negligible: float) -> Floats:
    """Re(sum of conj(weights) step^n) along each row, for n = 0, 1, 2, ... until it is negligible.

    With n = a s + b for a stride s, the sums for s^2 values of n are one product of matrices.
    Frequencies are dropped as they die out, which most do at once.
    """
    stages, stride, rows, live = [], 8, len(step), np.arange(len(step))
    while len(live) and step.shape[1]:
        sums = np.zeros((len(live), stride, stride))
        block = max(_CELLS_IN_A_BLOCK // (stride * len(live)), 64)
        for start in range(0, step.shape[1], block):
            weight, factor = weights[:, start : start + block], step[:, start : start + block]
            within, leap = _powers(np.ones_like(factor), factor, stride)
            across, leap = _powers(weight, leap.conj(), stride)
            sums += across.view(np.float64) @ within.view(np.float64).transpose(0, 2, 1)
            weight *= leap
        stages.append(np.zeros((rows, stride**2)))
        stages[-1][live] = sums.reshape(len(live), -1)
        _check_size(len(stages) * stride**2, _MAX_TERMS)
        going = sums[:, -1, -1] > negligible
        matters = (np.abs(weights[going]) * step.shape[1] > _NEGLIGIBLE).any(axis=0)
        live, weights, step = live[going], *(each[going][:, matters] for each in (weights, step))
        stride = min(2 * stride, _WIDEST_STRIDE)
    return np.hstack(stages)


def _powers(first: Complexes, factor: Complexes, count: int) -> tuple[Complexes, Complexes]:
    """first x factor^j along a new middle axis for j < count, a power of 2; and factor^count."""
    table = np.empty((len(first), count, first.shape[1]), dtype=np.complex128)
    table[:, 0], done = first, 1
    while done < count:
        np.multiply(table[:, :done], factor[:, None], out=table[:, done : 2 * done])
        factor, done = factor * factor, 2 * done
    return table, factor


def _tidied(outlasting: Floats, negligible: float) -> list[Floats]:
    """Each row without its rounding errors: falling from exactly 1 to a last entry of 0."""
    chances = np.column_stack([outlasting, np.zeros(len(outlasting))])
    chances[chances > 1 - min(negligible, 1e-11)] = 1.0
    chances[chances < negligible] = 0.0
    chances[:, 0] = 1.0
    chances = np.minimum.accumulate(chances, axis=1)
    counts = np.count_nonzero(chances, axis=1) + 1
    return [row[:count].copy() for row, count in zip(chances, counts.tolist(), strict=True)]


def _check_size(terms: int, limit: int) -> None:
    if terms > limit:
        raise TooLargeError(
            f"The exact sums are past their limit of {limit:,} terms. Check the stock on hand, or "
            "plan for fewer days or pooled ships."
        )
