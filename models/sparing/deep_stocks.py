"""The stock levels of pools whose jobs vary in size, worked out only as deep as is needed.

A heavy tail never makes a further spare useless, and a cheap part may be worth stocking by the
hundred thousand. So each pool is exact down to a depth. Past it stand-ins take the levels' place,
each as cheap as the first level that it stands for and as good as the last could be. A best list
that uses no stand-in is therefore the best of all.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Flags, Ints
from ..endurance.structure import safe_log
from .marginal_allocation import lower_hull
from .stock_levels import Goal, PoolOptions, losses

_FIRST_DEPTH = 24
_MAX_LEVELS = 60_000_000
_LEVELS_AT_ONCE = 2**20
# The rounding in a transform is below these.
_LEAST_GAIN = 1e-13
_NEGLIGIBLE_LOSS = 1e-11


class DeepStocks:
    """`pools` are those that a goal has a bound for. `fewest` and `most` are whole packs."""

    def __init__(self, goals: Sequence[Goal], fewest: Ints, most: Ints, pack: Ints) -> None:
        self._goals, self._fewest, self._most, self._pack = goals, fewest, most, pack
        bounds = [goal.bound for goal in goals if goal.bound is not None]
        self.is_deep: Flags = np.any([each.is_compound for each in bounds], axis=0)
        self.pools = np.flatnonzero(self.is_deep)
        self._depth = np.where(self.is_deep, fewest - pack, most)
        self._is_finished = ~self.is_deep
        self._limited_levels = 0
        self._hull = PoolOptions.none(len(goals))

        steps = np.sort(np.hstack([each.bound_steps for each in bounds])[self.pools], axis=1)
        pool = np.broadcast_to(self.pools[:, None], steps.shape)
        steps = self._whole_packs(pool, steps)
        is_new = (np.diff(steps, prepend=0) > 0) & (steps <= most[pool])
        self._steps = self._stand_ins(pool[is_new], steps[is_new])
        self._least_loss = np.zeros((len(most), len(goals)))
        self._least_loss[self.pools] = self._stand_ins(self.pools, most[self.pools]).loss
        self._work_out(self.pools, fewest[self.pools] + _FIRST_DEPTH)

    @property
    def levels(self) -> int:
        """How many have been worked out."""
        return int(self._depth[self.pools].sum())

    def hull(self) -> PoolOptions:
        """The exact levels that are the best at some price for the first goal."""
        return self._hull

    def stand_ins(self) -> PoolOptions:
        unfinished = np.flatnonzero(~self._is_finished)
        first = self._depth + self._pack
        steps = self._steps
        steps = steps.take(~self._is_finished[steps.pool] & (steps.added > first[steps.pool]))
        return PoolOptions.merged(self._stand_ins(unfinished, first[unfinished]), steps)

    def is_stand_in(self, added: Ints) -> Flags:
        """For a list, whether each pool's level is past its depth. A family's members have none."""
        return np.where(self._is_finished, False, added > self._depth)

    def between_corners(self, corners: Flags, most: Ints | None = None) -> PoolOptions:
        """The worthwhile levels between each flagged corner of the hull and its neighbours."""
        hull = self._hull
        first = np.flatnonzero((corners[:-1] | corners[1:]) & (hull.pool[:-1] == hull.pool[1:]))
        pool, low, high = hull.pool[first], hull.added[first], hull.added[first + 1]
        high = high - self._pack[pool] if most is None else np.minimum(high - 1, most[pool])
        levels, is_first = self._worthwhile(pool, low, np.maximum(high, low))
        return levels.take(~is_first)

    def deepen(self, wanted: Ints, at_most_levels: float = np.inf) -> bool:
        """Make the levels of a list exact, and some past them. Returns whether that was possible.

        With a limit on the levels, the deepest pools get less than is wanted. All such calls
        share that limit.
        """
        pools = np.flatnonzero(self.is_stand_in(wanted))
        # The best level lies a little past a large job's size, to leave room for the small ones.
        depth = np.maximum(wanted[pools] * 1.15 + _FIRST_DEPTH, 1.6 * self._depth[pools])
        depth = np.minimum(depth.astype(np.int64), self._most[pools])
        room = at_most_levels - self._limited_levels
        self._limited_levels += int(depth.sum()) * (at_most_levels < np.inf)
        while len(depth) and depth.sum() > room:
            depth = np.minimum(depth, depth.max() * 3 // 4)
            pools, depth = (each[depth > self._depth[pools]] for each in (pools, depth))
        total = self.levels + (depth - self._depth[pools]).sum()
        if not len(pools) or total > _MAX_LEVELS:
            return False
        self._work_out(pools, depth)
        return True

    def _work_out(self, pools: Ints, depth: Ints) -> None:
        depth = np.minimum(self._whole_packs(pools, depth), self._most[pools])
        self._depth[pools] = depth
        at_depth = losses(self._goals, pools, depth)
        is_spent = (at_depth - self._least_loss[pools]).max(axis=1) < _NEGLIGIBLE_LOSS
        self._is_finished[pools] = is_spent | (depth == self._most[pools])
        hulls = [self._hull.take(~np.isin(self._hull.pool, pools))]
        batch = np.cumsum(depth) // _LEVELS_AT_ONCE
        for some in np.split(pools, np.flatnonzero(np.diff(batch)) + 1):
            levels, is_first = self._worthwhile(some, self._fewest[some], self._depth[some])
            ends = np.r_[np.flatnonzero(is_first), len(is_first)].tolist()
            corners = [
                start + lower_hull(levels.added[start:end], levels.loss[start:end, 0])
                for start, end in pairwise(ends)
            ]
            hulls.append(levels.take(np.concatenate(corners)))
        self._hull = PoolOptions.merged(*hulls)

    def _worthwhile(self, pools: Ints, low: Ints, high: Ints) -> tuple[PoolOptions, Flags]:
        """Each range's first level, flagged, and those that gain on the level before."""
        counts = (high - low) // self._pack[pools] + 1
        starts = np.cumsum(counts) - counts
        pool = np.repeat(pools, counts)
        added = np.arange(len(pool)) - np.repeat(starts - low // self._pack[pools], counts)
        added *= self._pack[pool]
        chances = np.column_stack([goal.pool_probability(pool, added) for goal in self._goals])
        is_first = np.zeros(len(pool), dtype=bool)
        is_first[starts] = True
        kept = is_first.copy()
        kept[1:] |= (np.diff(chances, axis=0) > _LEAST_GAIN).any(axis=1)
        return PoolOptions(pool[kept], added[kept], -safe_log(chances[kept])), is_first[kept]

    def _stand_ins(self, pool: Ints, added: Ints) -> PoolOptions:
        chances = [
            np.ones(len(pool)) if goal.bound is None else goal.bound.upper_bound(pool, added)
            for goal in self._goals
        ]
        return PoolOptions(pool, added, -safe_log(np.column_stack(chances)))

    def _whole_packs(self, pool: Ints, added: Ints) -> Ints:
        return -(-added // self._pack[pool]) * self._pack[pool]
