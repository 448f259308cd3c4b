"""The stock levels that each member of a family may take, and some good lists among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.families import Stocked
from ..endurance.structure import safe_log
from ..indenture import Families
from .family_demand import FamilyDemand

_WIDEST_DEMAND = 512
_MOST_LEVELS = 160
_NEGLIGIBLE_LOSS = 1e-9
_PRICES_ON_A_CHAIN = np.r_[0, np.geomspace(1, 1e9, 28)]
_TOP_LEVELS_ON_A_CHAIN = 8
_DEAREST_TOP_IN_PRICES = 10


@dataclass(frozen=True, eq=False)
class FamilyLevels:
    """Families (rows) of one shape. The other arrays have a column for each member.

    There is a demand for each goal. `fewest` and `most` are whole packs. A member bears
    `cost_share` of the price of its pool's spares.
    """

    families: Families
    demands: Sequence[FamilyDemand]
    fewest: Ints
    most: Ints
    pack: Ints
    cost_share: Floats

    def take(self, rows: Ints | Flags) -> "FamilyLevels":
        fewest, most, pack = (each[rows] for each in (self.fewest, self.most, self.pack))
        families = self.families.take(rows)
        return FamilyLevels(families, self.demands, fewest, most, pack, self.cost_share[rows])

    @property
    def may_lose(self) -> int:
        """The most running assemblies that any of these families is followed through losing."""
        return int(self.demands[0].paths.may_lose[self.families.top].max())

    @property
    def has_running_redundancy(self) -> bool:
        indenture = self.demands[0].indenture
        return bool((indenture.operating > indenture.required)[self.families.top].any())

    @property
    def may_walk(self) -> bool:
        """Whether the smaller lists of any of these families are followed state by state."""
        return bool(self.demands[0].paths.followed.walk_limit[self.families.top].any())

    @property
    def in_job_order(self) -> bool:
        """Whether the chance of any of these families turns on the order of its jobs."""
        by_sets = self.demands[0].paths.by_sets[self.families.pool]
        return self.may_lose > 0 or self.may_walk or bool(by_sets.any())

    def at_best(self) -> "FamilyLevels":
        return replace(self, demands=[each.at_best for each in self.demands])

    def stocked(self, family: Ints, added: Ints) -> Stocked:
        """Lists (rows) of added spares, each for one of the families."""
        families, demand = self.families.take(family), self.demands[0]
        stock = demand.stock[families.pool] + added
        return Stocked(families, stock, demand.indenture.redundant[families.top])

    def losses(self, family: Ints, added: Ints) -> Floats:
        """Each list's loss for each goal (columns)."""
        lists = [self.stocked(family, added)]
        return -safe_log(np.column_stack([each.of_families(lists) for each in self.demands]))

    def walk_work(self, family: Ints, added: Ints) -> Floats:
        """That of valuing each list, or infinite where it is not walked for every goal."""
        lists = self.stocked(family, added)
        work: Floats = np.sum([each.paths.followed.work(lists) for each in self.demands], axis=0)
        return work

    @cached_property
    def grid(self) -> tuple[Ints, Floats, Flags]:
        """Each member's useful levels (last axis), the most that it can add to the loss at each,
        and whether those are all its useful levels.

        A family does no worse than if it failed whenever the member ran short.
        """
        pool, stock, deepest = self.families.pool, self._stock, self._deepest
        packs = np.clip(-((self.fewest + stock - deepest) // self.pack), 0, None)
        packs = np.minimum(packs, (self.most - self.fewest) // self.pack)
        count = int(min(packs.max() + 1, _MOST_LEVELS))
        even = np.minimum(np.arange(count), packs[..., None])
        widening = packs[..., None] ** (np.arange(count) / max(count - 1, 1))
        steps = np.where(packs[..., None] < count, even, np.maximum(even, widening.round()))
        steps[..., 0] = 0
        added = self.fewest[..., None] + steps.astype(np.int64) * self.pack[..., None]
        chances = np.min(
            [each.at_most(pool[..., None], stock[..., None] + added) for each in self.demands],
            axis=0,
        )
        for member, worst in enumerate(self._worst_demands):
            counts = np.minimum(stock[:, member, None] + added[:, member], len(worst) - 1)
            chances[:, member] = worst[counts, np.arange(len(pool))[:, None]]
        loss = -safe_log(chances) * self.demands[0].ships[pool[:, :1, None]]
        reaches_end = (loss[..., -1] < _NEGLIGIBLE_LOSS) | (added[..., -1] == self.most)
        return added, loss, reaches_end

    def chains(self, unit_amounts: Floats) -> tuple[Ints, Ints]:
        """Good lists, as their families and their added spares.

        Parts are stocked as if each stood alone, at a range of prices for loss, and each such list
        is tried with a range of stocks of the top. The poorest and the richest are among them.
        """
        added, loss, _ = self.grid
        amounts = unit_amounts[self.families.pool]
        costs, rows = added * amounts[..., None], np.arange(len(added))
        scale = amounts.min(axis=1)[:, None, None]
        # Lists that must be followed job by job are slow to value, so fewer are tried.
        paths = self.demands[0].paths
        is_slow = self.in_job_order or (paths.per_assembly[self.families.pool] > 1).any()
        prices = _PRICES_ON_A_CHAIN[:: 2 if is_slow else 1]
        best = [np.argmin(costs + price * scale * loss, axis=2) for price in prices]
        steps = np.stack([*best, np.full_like(best[0], added.shape[2] - 1)], axis=1)
        steps[:, :, 0] = 0
        is_new = np.ones(steps.shape[:2], dtype=bool)
        is_new[:, 1:] = (steps[:, 1:] != steps[:, :-1]).any(axis=2)
        family, steps = np.nonzero(is_new)[0], steps[is_new]
        worth = np.r_[prices[1:], prices[-1], prices[-1]] * _DEAREST_TOP_IN_PRICES * scale[:, 0]
        worth[:, 0] = worth[:, len(prices) // 2]
        worth = (worth / amounts[:, :1])[is_new] if is_slow else np.full(len(family), np.inf)
        lists = added[family[:, None], np.arange(added.shape[1]), steps]

        # More of the top is tried for as long as each level leaves a loss worth having.
        found, tops = [], np.arange(added.shape[2])
        if len(tops) > 2 * _TOP_LEVELS_ON_A_CHAIN:
            tops = np.unique(
                np.r_[0, np.geomspace(1, tops[-1], 3 * _TOP_LEVELS_ON_A_CHAIN).round()]
            )
        for step in tops.astype(np.int64).tolist():
            level = added[family, 0, step]
            rises = (level > lists[:, 0]) | (step == 0)
            family, lists = family[rises], np.column_stack([level, lists[:, 1:]])[rises]
            worth = worth[rises]
            if not len(family):
                break
            found.append((family, lists))
            least = np.maximum(_NEGLIGIBLE_LOSS * 1000, (step + 1) / worth)
            risky = self.losses(family, lists).max(axis=1) > least
            family, lists, worth = family[risky], lists[risky], worth[risky]
        found.append((rows, added[:, :, -1]))
        return np.concatenate([f for f, _ in found]), np.concatenate([each for _, each in found])

    def neighbours(self, family: Ints, added: Ints) -> Ints:
        """For each list, those with a pack more or less of one member (second axis)."""
        moves = np.vstack([sign * np.eye(added.shape[1], dtype=np.int64) for sign in (1, -1)])
        near = added[:, None] + moves * self.pack[family, None]
        return np.clip(near, self.fewest[family, None], self.grid[0][family, None, :, -1])

    def up_to(self, most: Ints) -> "FamilyLevels":
        return replace(self, most=np.clip(most[self.families.pool], self.fewest, self.most))

    @property
    def _stock(self) -> Ints:
        stock: Ints = self.demands[0].stock[self.families.pool]
        return stock

    @cached_property
    def _deepest(self) -> Ints:
        """For each member, a stock past which more is of no use, or is not looked at."""
        deepest: Ints = np.max([each.depth for each in self.demands], axis=0)[self.families.pool]
        for member, worst in enumerate(self._worst_demands):
            deepest[:, member] = (worst[:-1] < 1 - _NEGLIGIBLE_LOSS / 2).sum(axis=0)
        return deepest

    @cached_property
    def _worst_demands(self) -> list[Floats]:
        """The distribution of each assembly's demand when its parts have their fewest."""
        poorest, pool = self.stocked(np.arange(len(self.fewest)), self.fewest), self.families.pool
        width = 16
        while True:
            by_goal = [
                poorest.demands(each.at_most(pool, poorest.counts(width)), each.in_sets)
                for each in self.demands
            ]
            worst = np.min(by_goal, axis=0)
            if worst[:, -1].min() > 1 - _NEGLIGIBLE_LOSS / 2 or width >= _WIDEST_DEMAND:
                return list(worst)
            width *= 2
