"""Each pool's worthwhile numbers of spares, and the risk left with them.

Risk is held as loss, -log(probability), which adds up over pools in series.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Floats, Ints
from .limits import TooLargeError
from .structure import SMALLEST_PROBABILITY, safe_log

_NEGLIGIBLE_LOSS = 1e-12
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
    start = _last_hopeless(goals, fewest, most)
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
        loss[allowed] = -safe_log(_chances(goals, pool[allowed], added[allowed]))
        enough = loss.max(axis=2) < _NEGLIGIBLE_LOSS
        kept = allowed & (np.cumsum(enough, axis=1) - enough == 0)
        found.append((pool[kept], added[kept], loss[kept]))
        unfinished = unfinished[~enough.any(axis=1)]
        offset += width
        width = max(4, offset // 2)
    pool, added, loss = (np.concatenate(column) for column in zip(*found, strict=True))
    # The hopeless levels all have the same loss, so the cheapest stands for them.
    added = np.where(added == start[pool], fewest[pool], added)
    order = np.argsort(pool, kind="stable")
    return PoolOptions(pool[order], added[order], loss[order])


def _chances(goals: Sequence[Goal], pool: Ints, added: Ints) -> Floats:
    return np.column_stack([goal.pool_probability(pool, added) for goal in goals])


def _last_hopeless(goals: Sequence[Goal], fewest: Ints, most: Ints) -> Ints:
    """The most spares that leave a pool no chance of any goal, or `fewest` if that gives one.

    A pool that needs thousands has almost nothing but such levels. Strides double while they
    land on one, and halve when they do not.
    """

    def is_hopeless(pools: Ints, added: Ints) -> Flags:
        flags: Flags = _chances(goals, pools, added).max(axis=1) <= SMALLEST_PROBABILITY
        return flags

    level, stride = fewest.copy(), np.ones_like(fewest)
    pools = np.flatnonzero(is_hopeless(np.arange(len(level)), level)) if len(level) else level
    while len(pools := pools[(stride[pools] > 0) & (level[pools] < most[pools])]):
        trial = np.minimum(level[pools] + stride[pools], most[pools])
        hopeless = is_hopeless(pools, trial)
        level[pools[hopeless]] = trial[hopeless]
        stride[pools] = np.where(hopeless, stride[pools] * 2, stride[pools] // 2)
    return level
