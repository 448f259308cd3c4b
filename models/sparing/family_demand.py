"""The demand of each member of a family in one period, at every count that can matter."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..endurance.families import Stocked, stocked_groups
from ..endurance.family_paths import FamilyPaths
from ..endurance.pools import Pools
from ..endurance.stock_curves import StockCurves
from ..indenture import Indenture

_NEGLIGIBLE = 1e-10
_DEEPEST_TAIL = 4096


class FamilyDemand:
    """`hours` is one time, or one for each pool. `stock` is what each pool has already."""

    def __init__(self, pools: Pools, indenture: Indenture, hours: ArrayLike) -> None:
        self.indenture, self.stock, self.ships = indenture, pools.spares, pools.ships
        self.in_sets = pools.is_compound
        self.curves = StockCurves(pools.without_margin(), hours)
        self._pools = replace(pools, indenture=indenture)
        self._hours = np.broadcast_to(np.asarray(hours, dtype=np.float64), len(pools))
        self.paths = FamilyPaths(self._pools, self._hours)

    @cached_property
    def at_best(self) -> "FamilyDemand":
        """What no family can do better than: as if only the required assemblies ever ran, and
        each spare of a sub-assembly were a whole set, and a burst that may be one job were one."""
        indenture, share = self.indenture, np.ones(len(self.stock))
        for group in indenture.groups:
            speed = indenture.required[group.top] / indenture.operating[group.top]
            np.minimum.at(share, group.pool, speed[:, None])
        is_singly = indenture.in_bursts & ~indenture.in_sets
        in_a_top = np.where(is_singly, 1, indenture.multiplied_down(indenture.held))
        hoped = replace(indenture, per_assembly=in_a_top, in_job_order=False)
        return FamilyDemand(self._pools, hoped, self._hours * share)

    def shortfalls(self, pool: Ints, stock: Ints, width: int) -> Floats:
        """P(assemblies taken <= x) for x below `width`, for parts (columns) with these stocks."""
        short = self.at_most(pool, stock + np.arange(width)[:, None])
        if (by_jobs := self.paths.per_assembly[pool] > 1).any():
            short[:, by_jobs] = self.paths.shortfalls(pool[by_jobs], stock[by_jobs], width)
        return short

    def at_most(self, pool: Ints, count: Ints) -> Floats:
        """From the table, so a count past a pool's `depth` has the chance at that depth."""
        start, depth, chances = self._table
        found: Floats = chances[start[pool] + np.minimum(count, depth[pool])]
        return found

    @property
    def depth(self) -> Ints:
        return self._table[1]

    def is_spent(self, pool: Ints) -> np.ndarray:
        """Whether a pool's demand has no chance worth counting past its depth."""
        return self.at_most(pool, self.depth[pool]) > 1 - _NEGLIGIBLE

    def of_families(self, groups: list[Stocked]) -> Floats:
        """The chance that each family is up, on all its ships."""
        tops = np.concatenate([group.families.top for group in groups])
        chances = self.paths.chances(groups, self.at_most)
        up: Floats = np.clip(chances, 0, 1) ** self.ships[tops]
        return up

    def of_tops(self, added: Ints) -> Floats:
        """For each of the indenture's tops, with these spares added."""
        return self.of_families(stocked_groups(self.indenture, self.stock + added))

    @cached_property
    def _table(self) -> tuple[Ints, Ints, Floats]:
        """Each pool's start and depth, and the chances end to end. A long tail is cut off."""
        pools, size = np.flatnonzero(self.indenture.uses), 8
        start, depth = np.zeros((2, len(self.stock)), dtype=np.int64)
        parts, done = [], 0
        while len(pools):
            pool, count = np.repeat(pools, size), np.tile(np.arange(size), len(pools))
            chances = self.curves.probability(pool, count).reshape(-1, size)
            is_spent = chances > 1 - _NEGLIGIBLE
            is_long = (size >= np.maximum(_DEEPEST_TAIL, self.stock[pools])) & (
                chances[:, size // 4] > 0.5
            )
            ends = is_spent[:, -1] | is_long | (size > 256 * _DEEPEST_TAIL)
            start[pools[ends]] = done + size * np.arange(ends.sum())
            depth[pools[ends]] = np.minimum((~is_spent[ends]).sum(axis=1), size - 1)
            parts.append(chances[ends].ravel())
            pools, size, done = pools[~ends], size * (2 if size < 32 else 4), done + parts[-1].size
        return start, depth, np.concatenate(parts)
