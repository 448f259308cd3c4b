"""Each pool's worthwhile numbers of spares, and the risk left with them.

Risk is held as loss, -log(probability), which adds up over pools in series.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.stock_curves import StockCurves
from ..endurance.structure import SMALLEST_PROBABILITY, safe_log
from ..limits import TooLargeError
from .family_demand import FamilyDemand

_NEGLIGIBLE_LOSS = 1e-12
_HOPELESS_LOSS = -np.log(SMALLEST_PROBABILITY) - 1e-9
_MAX_OPTIONS = 10_000_000
_ROUNDING_OF_A_TRANSFORM = 1e-10
_AMPLE_ASSEMBLIES = 64
_DEEPEST_WORTH_SUMMING = 2**16


@dataclass(frozen=True, eq=False)
class Goal:
    """A probability to reach. `pool_probability(pools, added)` gives it for single pools.

    A choice must hold on each of `ships`; for pools in series `pool_probability` sees to that.
    Where jobs vary in size, `bound` gives a probability that `pool_probability` never passes.
    With `families`, a family's chance takes the place of its top's.
    """

    target: float
    pool_probability: Callable[[Ints, Ints], Floats]
    ships: int = 1
    bound: StockCurves | None = None
    families: FamilyDemand | None = None

    @classmethod
    def of(
        cls,
        target: float,
        curves: StockCurves,
        ships: int = 1,
        families: FamilyDemand | None = None,
    ) -> "Goal":
        bound = curves if curves.is_compound.any() else None
        return cls(target, curves.probability, ships, bound, families)

    def chances(self, added: Ints) -> Floats:
        """Each pool's probability with a list."""
        chances = self.pool_probability(np.arange(len(added)), added)
        if self.families is not None:
            chances[self.families.indenture.tops] = self.families.of_tops(added)
        return chances

    @property
    def most_loss(self) -> float:
        """The target as a loss, less any rounding that could leave a list a hair short of it."""
        compound = 0 if self.bound is None else self.bound.is_compound.sum()
        return float(-np.log(self.target) - _ROUNDING_OF_A_TRANSFORM * np.sqrt(compound))

    def at_best(self, added: Ints) -> Floats:
        """Each pool's probability, or its bound where the stock is too deep to be worth summing."""
        if (families := self.families) is not None:
            is_member = np.zeros(len(added), dtype=bool)
            is_member[np.flatnonzero(families.indenture.uses)] = True
            chances = replace(self, families=None).at_best(added * ~is_member)
            chances[is_member] = 1.0
            ample = np.minimum(added, np.maximum(families.depth, _AMPLE_ASSEMBLIES))
            chances[families.indenture.tops] = families.of_tops(ample)
            return chances
        pool, chances = np.arange(len(added)), np.empty(len(added))
        if self.bound is None:
            return self.pool_probability(pool, added)
        deep = self.bound.is_compound & (added > _DEEPEST_WORTH_SUMMING)
        chances[deep] = self.bound.upper_bound(pool[deep], added[deep])
        chances[~deep] = self.pool_probability(pool[~deep], added[~deep])
        return chances


@dataclass(frozen=True, eq=False)
class PoolOptions:
    """Every worthwhile number of spares for every pool, sorted by pool, with each goal's loss."""

    pool: Ints
    added: Ints
    loss: Floats

    @classmethod
    def none(cls, goal_count: int) -> "PoolOptions":
        nothing = np.zeros(0, dtype=np.int64)
        return cls(nothing, nothing, np.zeros((0, goal_count)))

    @classmethod
    def merged(cls, *parts: "PoolOptions") -> "PoolOptions":
        """All of these, sorted by pool and by spares."""
        pool, added, loss = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("pool", "added", "loss")
        )
        order = np.argsort(pool * (added.max(initial=0) + 1) + added, kind="stable")
        return cls(pool, added, loss).take(order)

    def take(self, index: Ints | Flags) -> "PoolOptions":
        return PoolOptions(self.pool[index], self.added[index], self.loss[index])

    def up_to(self, most: Ints) -> "PoolOptions":
        return self.take(self.added <= most[self.pool])


def pool_options(
    goals: Sequence[Goal], pools: Ints, fewest: Ints, most: Ints, pack: Ints
) -> PoolOptions:
    """Add packs to each of these pools until its loss is negligible or it reaches `most`."""
    found = [PoolOptions.none(len(goals))]
    start = fewest.copy()
    unfinished, offset, width, size = pools, 0, 4, 0
    while len(unfinished):
        size += len(unfinished) * width
        if size > _MAX_OPTIONS:
            raise TooLargeError(
                f"The search is past its limit of {_MAX_OPTIONS:,} stock levels. "
                "Check the rates and their units, or plan for fewer days."
            )
        pool = np.repeat(unfinished[:, None], width, axis=1)
        added = start[pool] + (offset + np.arange(width)) * pack[pool]
        allowed = added <= most[pool]
        loss = np.zeros((*pool.shape, len(goals)))
        loss[allowed] = losses(goals, pool[allowed], added[allowed])
        enough = loss.max(axis=2) < _NEGLIGIBLE_LOSS
        kept = allowed & (np.cumsum(enough, axis=1) - enough == 0)
        found.append(PoolOptions(pool[kept], added[kept], loss[kept]))
        if (is_hopeless := loss[:, -1].min(axis=1) >= _HOPELESS_LOSS).any():
            # More spares that leave the same loss are no option, and there can be very many.
            lost, level = unfinished[is_hopeless], added[is_hopeless, -1]
            skipped = _last_hopeless(goals, lost, level, most[lost]) - level
            start[lost] += skipped // pack[lost] * pack[lost]
        unfinished = unfinished[~enough.any(axis=1)]
        offset += width
        width = max(4, offset // 2)
    return PoolOptions.merged(*found)


def losses(goals: Sequence[Goal], pool: Ints, added: Ints) -> Floats:
    return -safe_log(np.column_stack([goal.pool_probability(pool, added) for goal in goals]))


def _last_hopeless(goals: Sequence[Goal], pools: Ints, hopeless: Ints, most: Ints) -> Ints:
    """The most spares that still leave each pool no chance of any goal, searching from `hopeless`.

    Strides double while they land on a hopeless number, and halve when they do not.
    """
    level, stride, rows = hopeless.copy(), np.ones_like(hopeless), np.arange(len(pools))
    while len(rows := rows[(stride[rows] > 0) & (level[rows] < most[rows])]):
        trial = np.minimum(level[rows] + stride[rows], most[rows])
        is_hopeless = losses(goals, pools[rows], trial).min(axis=1) >= _HOPELESS_LOSS
        level[rows[is_hopeless]] = trial[is_hopeless]
        stride[rows] = np.where(is_hopeless, stride[rows] * 2, stride[rows] // 2)
    return level
