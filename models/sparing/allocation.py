"""The least spares that reach a target, or the best that a budget buys."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Ints
from ..endurance.pools import Pools
from ..endurance.stock_curves import StockCurves
from ..endurance.structure import Series, as_evaluated, chance_up, in_series
from ..limits import TooLargeError
from .deep_stocks import DeepStocks
from .family_demand import FamilyDemand
from .family_optimiser import FamilyOptimiser, Knapsack
from .list_solver import ListSolver, Prices
from .option_tables import FamilyOptions
from .stock_levels import Goal, PoolOptions, pool_options
from .terms import Allocation, Terms
from .tradeoff import BuyingPath

_FEW_LEVELS = 50_000
_LEVELS_FOR_THE_CURVE = 1_000_000
_RISK_LEFT_BY_THE_CURVE = 1 / 15
_LEAST_RISK_TO_SHOW = 0.01
_MOST_STEPS_TO_A_LIST = 20_000
# Exact levels lose more than their stand-ins, which raises the price of loss a little.
_PRICE_TO_ALLOW_FOR = 1.03


def endurance_goal(system: Series, pools: Pools, hours: float, probability: float) -> Goal:
    """The goal of lasting `hours`. The pools' own spares are the stock on hand."""
    evaluated, ships = as_evaluated(system, pools), int(pools.ships.max(initial=1))
    families = FamilyDemand(evaluated, pools.indenture, hours) if pools.indenture else None
    return Goal.of(probability, StockCurves(evaluated, hours), ships, families)


def allocate(system: Series, goals: Sequence[Goal], terms: Terms) -> Allocation | None:
    """The best list within the terms; among equals, the most reliable. None if there is none.

    >>> pools = Pools.of(installed=[1, 1], rate_per_hour=[0.001, 0.0001])
    >>> system = Series(np.arange(2))
    >>> goal = endurance_goal(system, pools, hours=1000, probability=0.95)
    >>> allocate(system, [goal], Terms.counting(2)).added.tolist()
    [3, 1]
    """
    return SparingProblem(system, goals, terms).allocate()


class SparingProblem:
    """Works out each pool's options once, for the several questions asked of them.

    `given` are lists for groups of pools that were worked out elsewhere.
    """

    def __init__(
        self,
        system: Series,
        goals: Sequence[Goal],
        terms: Terms,
        given: FamilyOptions | None = None,
    ) -> None:
        self._system, self._goals, self._terms = system, goals, terms
        self._solver = ListSolver(system, goals, terms)
        self._solver.families = given
        fewest, self._most, pack = terms.in_whole_packs()
        self._is_in_series = in_series(system, len(fewest))
        self._families: FamilyOptimiser | None = None
        if demands := [goal.families for goal in goals if goal.families is not None]:
            self._families = FamilyOptimiser(demands, terms, self._is_in_series)
            members = np.flatnonzero(demands[0].indenture.uses)
            self._most[members] = fewest[members]
        self._deep: DeepStocks | None = None
        shallow = np.arange(len(fewest))
        if any(goal.bound is not None for goal in goals):
            self._deep = DeepStocks(goals, fewest, self._most, pack)
            shallow = np.flatnonzero(~self._deep.is_deep)
        self._shallow = pool_options(goals, shallow, fewest, self._most, pack)
        self._prices: Prices | None = None
        self._has_curve = False

    def allocate(self) -> Allocation | None:
        return self._allocate() if self._families is None else self._with_families[0]

    @property
    def family_options(self) -> FamilyOptions:
        """The lists for the families that were found on the way to the best."""
        return self._with_families[1]

    @cached_property
    def _with_families(self) -> tuple[Allocation | None, FamilyOptions]:
        assert self._families is not None

        def prices(families: FamilyOptions) -> Prices | None:
            self._solver.families, self._prices = families, None
            return self._relaxed(self._deep) if self._deep else self._solver.prices(self._shallow)

        def solve(families: FamilyOptions) -> Allocation | None:
            self._solver.families, self._prices = families, None
            return self._allocate()

        return self._families.optimise(Knapsack(prices, solve, self._aim, self._solver.gap))

    def _allocate(self) -> Allocation | None:
        if not len(self._most):
            return Allocation(self._terms.fewest, optimal=True, gap=0.0)
        if self._deep is None:
            return self._solver.solve(self._shallow, self._terms.seconds)
        return self._allocate_deep(self._deep)

    def path(self, most: Ints | None = None) -> BuyingPath:
        """Efficient lists from the least up to `most`, whatever the budget and the caps."""
        if self._families is not None:
            every = self._with_families[1]
            self._solver.families = every if most is None else self._families.up_to(most)
        return self._solver.path(self.options(most))

    def options(self, most: Ints | None = None) -> PoolOptions:
        """The exact options that an efficient list may use, up to `most`.

        Deep stocks go on to well past the target, as far as a fixed amount of work allows.
        """
        if (deep := self._deep) is None:
            return self._shallow if most is None else self._shallow.up_to(most)
        if most is None:
            self._deepen_for_the_curve(deep)
            return self._with_levels(deep, np.zeros(len(deep.hull().pool), dtype=bool))
        hull = deep.hull()
        is_past = hull.added > most[hull.pool]
        options = self._with_levels(deep, is_past & ~np.r_[True, is_past[:-1]], most).up_to(most)
        return _in_fewer_steps(options, deep.is_deep & self._is_in_series)

    def highest_probability(self) -> float:
        """The first goal's probability with as many spares as may be, whatever they cost."""
        most = self._most.copy()
        most[self._shallow.pool] = self._shallow.added
        goal = self._goals[0]
        chances = replace(goal, families=None).at_best(most)
        if self._families is not None:
            families = self._with_families[1]
            chances[families.top] = 0.0
            np.maximum.at(chances, families.top, np.exp(-families.loss[:, 0]))
        return chance_up(self._system, chances, goal.ships)

    def _allocate_deep(self, deep: DeepStocks) -> Allocation | None:
        """Find a good list on the hulls, then the best of the levels that could beat it."""
        if (prices := self._relaxed(deep)) is None:
            return None
        deadline = time.monotonic() + self._terms.seconds
        # Under caps a good list takes as long as the best, so it must save many levels to pay.
        starts_good = not self._terms.caps or deep.levels > _FEW_LEVELS
        good = self._on_the_hulls(deep) if starts_good else None
        while True:
            slack = np.inf if good is None else prices.slack(self._aim(good))
            hull, stand_ins = deep.hull(), deep.stand_ins()
            options = self._with_levels(deep, prices.regret(hull) <= slack)
            options = PoolOptions.merged(options, stand_ins)
            options = options.take(prices.regret(options) <= slack)
            best = self._solver.solve(options, deadline - time.monotonic())
            if best is not None and not deep.is_stand_in(best.added).any():
                if best.optimal or good is None or self._aim(best) <= self._aim(good):
                    return best
                break
            if best is None and good is None:
                return None
            if best is None or time.monotonic() > deadline or not deep.deepen(best.added):
                break
        good = good if starts_good else self._on_the_hulls(deep)
        if good is None:
            raise TooLargeError(
                "The search is past its limit of time or of stock levels, with no list found. "
                "Raise --time-limit, check the rates and their units, or lower the target."
            )
        gap = self._solver.gap(self._aim(good), prices.bound) if prices.is_whole else None
        return replace(good, optimal=False, gap=gap, cut_short=time.monotonic() > deadline)

    def _on_the_hulls(self, deep: DeepStocks) -> Allocation | None:
        corners = PoolOptions.merged(self._shallow, deep.hull())
        return self._solver.solve(corners, self._terms.seconds / 4)

    def _relaxed(self, deep: DeepStocks) -> Prices | None:
        """Deepen until marginal allocation wants no stand-in."""
        while self._prices is None:
            prices = self._solver.prices(self._outline(deep))
            if prices is None or not _deepened_at(prices, deep):
                self._prices = prices
                break
        return self._prices

    def _deepen_for_the_curve(self, deep: DeepStocks) -> None:
        if self._has_curve:
            return
        self._has_curve, prices = True, self._relaxed(deep)
        least = -np.log(self.highest_probability())
        planned = least if prices is None else prices.loss
        loss = least + max(planned - least, _LEAST_RISK_TO_SHOW) * _RISK_LEFT_BY_THE_CURVE
        while (prices := self._solver.prices(self._outline(deep), loss)) is not None:
            if not _deepened_at(prices, deep, _LEVELS_FOR_THE_CURVE):
                break

    def _outline(self, deep: DeepStocks) -> PoolOptions:
        return PoolOptions.merged(self._shallow, deep.hull(), deep.stand_ins())

    def _with_levels(
        self, deep: DeepStocks, corners: Flags, most: Ints | None = None
    ) -> PoolOptions:
        """The exact options: the hulls, and the levels beside these corners or inside a choice."""
        hull = deep.hull()
        between = deep.between_corners(corners | ~self._is_in_series[hull.pool], most)
        return PoolOptions.merged(self._shallow, hull, between)

    def _aim(self, allocation: Allocation) -> float:
        """What the optimiser minimises, for a list of exact levels."""
        goal, added = self._goals[0], allocation.added
        if self._terms.budget is None:
            return self._solver.total(added)
        return float(-np.log(chance_up(self._system, goal.chances(added), goal.ships)))


def _deepened_at(prices: Prices, deep: DeepStocks, at_most_levels: float = np.inf) -> bool:
    """Deepen until no stand-in is the best level at these prices. Returns whether any was."""
    if not deep.deepen(prices.added, at_most_levels):
        return False
    dearer = replace(prices, per_loss=prices.per_loss * _PRICE_TO_ALLOW_FOR)
    while True:
        options = PoolOptions.merged(deep.hull(), deep.stand_ins())
        regret, starts = dearer.regret(options), np.searchsorted(options.pool, deep.pools)
        least = np.zeros(len(prices.added))
        least[deep.pools] = np.minimum.reduceat(regret, starts)
        best = options.take(regret == least[options.pool])
        wanted = np.zeros_like(prices.added)
        wanted[best.pool[::-1]] = best.added[::-1]
        if not deep.deepen(wanted, at_most_levels):
            return True


def _in_fewer_steps(options: PoolOptions, may_thin: Flags) -> PoolOptions:
    """Where there are very many, keep only a pool's last level below each power of a base."""
    for base in (2, 4, 16):
        if may_thin[options.pool].sum() > _MOST_STEPS_TO_A_LIST:
            band = np.ceil(np.log(options.added + 1) / np.log(base))
            is_last = np.r_[(np.diff(band) != 0) | (np.diff(options.pool) != 0), True]
            is_first = np.diff(options.pool, prepend=-1) != 0
            options = options.take(is_first | is_last | ~may_thin[options.pool])
    return options
