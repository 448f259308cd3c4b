"""The least spares that reach a target, or the best that a budget buys."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.pools import Pools
from ..endurance.structure import Series, as_evaluated
from ..endurance.survival import pool_survival
from ..limits import MAX_SPARES
from .capped_knapsack import solve_capped_knapsack
from .option_tables import OptionTable, OptionTableBuilder
from .stock_levels import Goal, pool_options
from .tradeoff import BuyingPath, efficient_path

_ROUGH_FRONT_SIZE = 200
_FULL_FRONT_SIZE = 2000


@dataclass(frozen=True, eq=False)
class Cap:
    """A limit on a total, such as weight, given the amount of one spare of each pool."""

    unit_amounts: Floats
    limit: float


@dataclass(frozen=True, eq=False)
class Terms:
    """What one spare of each pool counts towards the total, and the limits on the list.

    `fewest` and `most` bound the spares added to each pool. With a `budget`, the first goal's
    probability is made as high as that total allows, whatever its target.
    """

    unit_amounts: Floats
    fewest: Ints
    most: Ints
    budget: float | None = None
    caps: tuple[Cap, ...] = ()
    seconds: float = 10.0

    @classmethod
    def counting(cls, pool_count: int) -> "Terms":
        none = np.zeros(pool_count, dtype=np.int64)
        return cls(np.ones(pool_count), none, none + MAX_SPARES)

    @property
    def limits(self) -> tuple[Cap, ...]:
        """The budget, if any, and the caps."""
        budget = () if self.budget is None else (Cap(self.unit_amounts, self.budget),)
        return (*budget, *self.caps)

    def for_highest_probability(self) -> "Terms":
        """The same limits, with one of them as the budget."""
        ample = Cap(self.unit_amounts, float(self.unit_amounts @ self.most) + 1)
        first, *others = self.limits or (ample,)
        return replace(
            self, unit_amounts=first.unit_amounts, budget=first.limit, caps=tuple(others)
        )


@dataclass(frozen=True, eq=False)
class Allocation:
    """The spares to add to each pool.

    `gap` is the distance to the proven bound, as a share of the total or, under a budget, of the
    probability. It is None where no bound is known.
    """

    added: Ints
    optimal: bool
    gap: float | None


def endurance_goal(system: Series, pools: Pools, hours: float, probability: float) -> Goal:
    """The goal of lasting `hours`. The pools' own spares are the stock on hand."""
    evaluated = as_evaluated(system, pools)
    return Goal(
        probability,
        lambda pool, added: pool_survival(evaluated.take(pool).adding(added), hours).alive[:, 0],
        ships=int(pools.ships.max(initial=1)),
    )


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
    """Works out each pool's options once, for the several questions asked of them."""

    def __init__(self, system: Series, goals: Sequence[Goal], terms: Terms) -> None:
        self._system, self._goals, self._terms = system, goals, terms
        self._options = pool_options(goals, terms.fewest, terms.most)
        budget = Cap(terms.unit_amounts, np.inf if terms.budget is None else terms.budget)
        caps = [_in_whole_units(cap) for cap in (budget, *terms.caps)]
        self._amounts = np.column_stack([cap.unit_amounts for cap in caps])
        self._limits = np.array([cap.limit for cap in caps])

    def allocate(self) -> Allocation | None:
        if not len(self._amounts):
            return Allocation(self._terms.fewest, optimal=True, gap=0.0)
        table = self._option_table(self._system, _ROUGH_FRONT_SIZE)
        rough = self._choose(table)
        if table.complete:
            return rough

        # A choice had too many options. The rough list bounds what is worth spending on one,
        # given the least that the pools in series need, and often leaves few enough for a proof.
        ceiling = np.inf
        if rough is not None and self._terms.budget is None:
            ceiling = float(rough.added @ self._amounts[:, 0])
            if len(self._system.pools):
                series = self._choose(
                    self._option_table(Series(self._system.pools), _ROUGH_FRONT_SIZE)
                )
                if series is not None and series.gap is not None:
                    ceiling -= float(series.added @ self._amounts[:, 0]) * (1 - series.gap)
        full = self._option_table(self._system, _FULL_FRONT_SIZE, ceiling * (1 + 1e-12))
        return self._choose(full) or rough

    def path(self, most: Ints | None = None) -> BuyingPath:
        """Efficient lists from the least up to `most`, whatever the budget and the caps."""
        options = self._options if most is None else self._options.up_to(most)
        unit_amounts = self._terms.unit_amounts
        builder = OptionTableBuilder(
            options, self._goals, unit_amounts[:, None], np.array([np.inf]), _ROUGH_FRONT_SIZE
        )
        return efficient_path(builder.table(self._system), unit_amounts)

    def _option_table(
        self, system: Series, front_size: int, choice_ceiling: float = np.inf
    ) -> OptionTable:
        ceilings = np.r_[min(self._limits[0], choice_ceiling), self._limits[1:]]
        builder = OptionTableBuilder(
            self._options, self._goals, self._amounts, ceilings, front_size
        )
        return builder.table(system)

    def _choose(self, table: OptionTable) -> Allocation | None:
        columns = np.hstack([table.loss, table.spares @ self._amounts])
        limits = np.r_[[-np.log(goal.target) for goal in self._goals], self._limits]
        total_column = len(self._goals)
        has_budget = self._terms.budget is not None
        aim, tie_break = (0, total_column) if has_budget else (total_column, 0)
        held = [tie_break, *(i for i in range(len(limits)) if i not in (aim, tie_break))]
        selection = solve_capped_knapsack(
            table.item, columns[:, aim], columns[:, held], limits[held], self._terms.seconds
        )
        if selection is None:
            return None
        added = table.total_spares(selection.options)
        if not table.complete:
            return Allocation(added, optimal=False, gap=None)
        if selection.optimal:
            return Allocation(added, optimal=True, gap=0.0)
        reached = float(columns[selection.options, aim].sum())
        excess = max(reached - selection.bound, 0.0)
        gap = -np.expm1(-excess) if has_budget else excess / (reached or 1.0)
        return Allocation(added, optimal=False, gap=float(gap))


def _in_whole_units(cap: Cap) -> Cap:
    """Scale decimal prices to whole numbers, so that equal totals compare as equal."""
    for digits in range(5):
        scaled = cap.unit_amounts * 10**digits
        if np.allclose(scaled, np.rint(scaled), rtol=1e-14, atol=0):
            return Cap(np.rint(scaled), np.floor(cap.limit * 10**digits * (1 + 1e-14)))
    return Cap(cap.unit_amounts, cap.limit * (1 + 1e-14))
