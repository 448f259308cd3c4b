"""Each pool's worthwhile numbers of spares, and the risk left with them.

Risk is held as loss, -log(probability), which adds up over pools in series.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.structure import SMALLEST_PROBABILITY, safe_log
from ..limits import TooLargeError

_NEGLIGIBLE_LOSS = 1e-12
_HOPELESS_LOSS = -np.log(SMALLEST_PROBABILITY) - 1e-9
_MAX_OPTIONS = 10_000_000


@dataclass(frozen=True, eq=False)
class Goal:
    """A probability to reach. `pool_probability(pools, added)` gives it for single pools.

    A choice must hold on each of `ships`; for pools in series `pool_probability` sees to that.
    """

    target: float
    pool_probability: Callable[[Ints, Ints], Floats]
    ships: int = 1


@dataclass(frozen=True, eq=False)
class PoolOptions:
    """Every worthwhile number of spares for every pool, sorted by pool, with each goal's loss."""

    pool: Ints
    added: Ints
    loss: Floats

    def up_to(self, most: Ints) -> "PoolOptions":
        kept = self.added <= most[self.pool]
        return PoolOptions(self.pool[kept], self.added[kept], self.loss[kept])


def pool_options(goals: Sequence[Goal], fewest: Ints, most: Ints) -> PoolOptions:
    """Add spares to each pool until its loss is negligible or it reaches `most`."""
    found = [(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros((0, len(goals))))]
    start = fewest.copy()
    unfinished, offset, width, size = np.arange(len(fewest)), 0, 4, 0
    while len(unfinished):
        size += len(unfinished) * width
        if size > _MAX_OPTIONS:
            raise TooLargeError(
                f"The search is past its limit of {_MAX_OPTIONS:,} stock levels. "
                "Check the rates and their units, or plan for fewer days."
            )
        pool = np.repeat(unfinished[:, None], width, axis=1)
        added = start[pool] + offset + np.arange(width)
        allowed = added <= most[pool]
        loss = np.zeros((*pool.shape, len(goals)))
        loss[allowed] = _losses(goals, pool[allowed], added[allowed])
        enough = loss.max(axis=2) < _NEGLIGIBLE_LOSS
        kept = allowed & (np.cumsum(enough, axis=1) - enough == 0)
        found.append((pool[kept], added[kept], loss[kept]))
        if (is_hopeless := loss[:, -1].min(axis=1) >= _HOPELESS_LOSS).any():
            # More spares that leave the same loss are no option, and there can be very many.
            lost, level = unfinished[is_hopeless], added[is_hopeless, -1]
            start[lost] += _last_hopeless(goals, lost, level, most[lost]) - level
        unfinished = unfinished[~enough.any(axis=1)]
        offset += width
        width = max(4, offset // 2)
    pool, added, loss = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.argsort(pool, kind="stable")
    return PoolOptions(pool[order], added[order], loss[order])


def _losses(goals: Sequence[Goal], pool: Ints, added: Ints) -> Floats:
    return -safe_log(np.column_stack([goal.pool_probability(pool, added) for goal in goals]))


def _last_hopeless(goals: Sequence[Goal], pools: Ints, hopeless: Ints, most: Ints) -> Ints:
    """The most spares that still leave each pool no chance of any goal, searching from `hopeless`.

    Strides double while they land on a hopeless number, and halve when they do not.
    """
    level, stride, rows = hopeless.copy(), np.ones_like(hopeless), np.arange(len(pools))
    while len(rows := rows[(stride[rows] > 0) & (level[rows] < most[rows])]):
        trial = np.minimum(level[rows] + stride[rows], most[rows])
        is_hopeless = _losses(goals, pools[rows], trial).min(axis=1) >= _HOPELESS_LOSS
        level[rows[is_hopeless]] = trial[is_hopeless]
        stride[rows] = np.where(is_hopeless, stride[rows] * 2, stride[rows] // 2)
    return level
