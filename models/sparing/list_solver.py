"""The best list among given options for each pool, as a knapsack."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.structure import Series, in_series
from .capped_knapsack import solve_capped_knapsack
from .marginal_allocation import relax
from .option_tables import FamilyOptions, OptionTable, OptionTableBuilder
from .stock_levels import Goal, PoolOptions
from .terms import Allocation, Cap, Terms
from .tradeoff import BuyingPath, efficient_path

_ROUGH_FRONT_SIZE = 200
_FULL_FRONT_SIZE = 2000
_FRONT_SIZE_FOR_A_PROOF = 50_000


@dataclass(frozen=True, eq=False)
class Prices:
    """The list of marginal allocation for the first goal, and what its price says of all others.

    An option's value is its spares times its pool's `per_spare`, plus its loss times `per_loss`.
    Its regret is that value over its pool's `least`. A list's regrets sum to at most the distance
    of its aim from `bound`. `is_whole` says that the bound takes in every choice.
    """

    added: Ints
    loss: float
    bound: float
    is_whole: bool
    per_spare: Floats
    per_loss: float
    least: Floats
    adds_alone: Flags

    def regret(self, options: PoolOptions) -> Floats:
        """Zero for a family's top and a pool inside a choice, whose losses do not simply add."""
        value = options.added * self.per_spare[options.pool] + options.loss[:, 0] * self.per_loss
        return np.where(self.adds_alone[options.pool], value - self.least[options.pool], 0.0)

    def slack(self, aim: float) -> float:
        """The most regret that a list as good as this may have, with room for rounding."""
        return max(aim - self.bound, 0.0) + 1e-11 * (abs(aim) + self.per_loss)


class ListSolver:
    """The aim is the total amount or, under a budget, the first goal's loss.

    The options of `families` take the place of their tops' own.
    """

    def __init__(self, system: Series, goals: Sequence[Goal], terms: Terms) -> None:
        self._system, self._goals, self._terms = system, goals, terms
        self.families: FamilyOptions | None = None
        budget = Cap(terms.unit_amounts, np.inf if terms.budget is None else terms.budget)
        self._caps = [_in_whole_units(cap) for cap in (budget, *terms.caps)]
        self._amounts = self._caps[0].unit_amounts
        self._limits = np.array([cap.limit for cap in self._caps])

    def solve(self, options: PoolOptions, seconds: float) -> Allocation | None:
        table = self._table(options, self._system, _ROUGH_FRONT_SIZE)
        rough = self._choose(table, seconds)
        if table.complete:
            return rough

        # A choice had too many options. The rough list bounds what is worth spending on one,
        # given the least that the pools in series need, and often leaves few enough for a proof.
        ceiling = np.inf
        if rough is not None and self._terms.budget is None:
            ceiling = self.total(rough.added)
            if len(self._system.pools):
                table = self._table(options, Series(self._system.pools), _ROUGH_FRONT_SIZE)
                series = self._choose(table, seconds)
                if series is not None and series.gap is not None:
                    ceiling -= self.total(series.added) * (1 - series.gap)
        full = self._table(options, self._system, _FULL_FRONT_SIZE, ceiling * (1 + 1e-12))
        return self._choose(full, seconds) or rough

    def path(self, options: PoolOptions) -> BuyingPath:
        return efficient_path(self._unlimited_table(options), self._terms.unit_amounts)

    def prices(self, options: PoolOptions, most_loss: float | None = None) -> Prices | None:
        """For the target or the budget, or else for `most_loss`. None where nothing fits."""
        table = self._unlimited_table(options)
        amount, loss = table.spares @ self._amounts, table.loss[:, 0]
        has_budget = self._terms.budget is not None and most_loss is None
        if has_budget:
            relaxed = relax(table.item, loss, amount, self._limits[0])
        else:
            relaxed = relax(table.item, amount, loss, most_loss or self._goals[0].most_loss)
        if relaxed is None:
            return None
        per_amount, per_loss = (relaxed.price, 1.0) if has_budget else (1.0, relaxed.price)
        values = amount[relaxed.chosen] * per_amount + loss[relaxed.chosen] * per_loss
        series, least = np.sort(self._system.pools), np.zeros(len(self._amounts))
        least[series] = values[: len(series)]
        adds_alone = in_series(self._system, len(least))
        if self.families is not None:
            adds_alone[self.families.top] = False
        return Prices(
            added=table.total_spares(relaxed.chosen),
            loss=float(loss[relaxed.chosen].sum()),
            # A choice's hull is made from its pools' hulls alone, so it may miss better options.
            bound=relaxed.bound - float(values[len(series) :].sum()),
            is_whole=not self._system.choices,
            per_spare=self._amounts * per_amount,
            per_loss=per_loss,
            least=least,
            adds_alone=adds_alone,
        )

    def total(self, added: Ints) -> float:
        return float(added @ self._amounts)

    def gap(self, aim: float, bound: float) -> float:
        """The distance to a bound, as a share of the total or of the probability."""
        excess = max(aim - bound, 0.0)
        return excess / (aim or 1.0) if self._terms.budget is None else float(-np.expm1(-excess))

    def _table(
        self,
        options: PoolOptions,
        system: Series,
        front_size: int,
        choice_ceiling: float = np.inf,
    ) -> OptionTable:
        largest = _FRONT_SIZE_FOR_A_PROOF if front_size == _FULL_FRONT_SIZE else 0
        first, *others = self._caps
        caps = [replace(first, limit=min(first.limit, choice_ceiling)), *others]
        builder = OptionTableBuilder(
            options, self._goals, caps, front_size, largest, families=self.families
        )
        return builder.table(system)

    def _unlimited_table(self, options: PoolOptions) -> OptionTable:
        caps = [Cap(self._terms.unit_amounts, np.inf)]
        builder = OptionTableBuilder(
            options, self._goals, caps, _ROUGH_FRONT_SIZE, families=self.families
        )
        return builder.table(self._system)

    def _choose(self, table: OptionTable, seconds: float) -> Allocation | None:
        columns = np.column_stack([table.loss, *(cap.totals(table.spares) for cap in self._caps)])
        limits = np.r_[[goal.most_loss for goal in self._goals], self._limits]
        total_column = len(self._goals)
        aim, tie_break = (total_column, 0) if self._terms.budget is None else (0, total_column)
        held = [tie_break, *(i for i in range(len(limits)) if i not in (aim, tie_break))]
        selection = solve_capped_knapsack(
            table.item, columns[:, aim], columns[:, held], limits[held], seconds
        )
        if selection is None:
            return None
        added = table.total_spares(selection.options)
        if not table.complete:
            return Allocation(added, False, None, selection.cut_short)
        reached = float(columns[selection.options, aim].sum())
        gap = 0.0 if selection.optimal else self.gap(reached, selection.bound)
        return Allocation(added, selection.optimal, gap, selection.cut_short)


def _in_whole_units(cap: Cap) -> Cap:
    """Scale decimal prices to whole numbers, so that equal totals compare as equal."""
    for digits in range(5):
        scaled = cap.unit_amounts * 10**digits
        if np.allclose(scaled, np.rint(scaled), rtol=1e-14, atol=0):
            return Cap(np.rint(scaled), np.floor(cap.limit * 10**digits * (1 + 1e-14)), cap.owned)
    return replace(cap, limit=cap.limit * (1 + 1e-14))
