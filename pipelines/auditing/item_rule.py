"""The usual item-by-item rule, scored on the same model as the audit."""

from dataclasses import replace

import numpy as np

from sparewise.models import Floats, Ints, Pools, chance_up, matching_protection, units_quantile
from sparewise.schemas import Measure

from .. import planning
from .results import ItemRule
from .shelf import Shelf


class Scorer:
    """The system's chance with each stock. Stocks scored in turn differ in few pools."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._stock = np.full(len(shelf.aboard), -1)
        self._chances: Floats = np.zeros(len(shelf.aboard))

    def of(self, stock: Ints) -> tuple[float, float | None]:
        """The probability, and its standard error if it is simulated."""
        shelf = self.shelf
        if shelf.is_simulated:
            return planning.simulated_probability(shelf.emptied, stock)
        if shelf.goal.families is not None:
            return chance_up(
                shelf.emptied.system, shelf.goal.chances(stock), shelf.goal.ships
            ), None
        changed = np.flatnonzero(stock != self._stock)
        if len(changed):
            self._chances[changed] = shelf.goal.pool_probability(changed, stock[changed])
        self._stock = stock.copy()
        return chance_up(shelf.emptied.system, self._chances, shelf.goal.ships), None


def item_rules(
    scorer: Scorer, measure: Measure, protection: float, probability: float
) -> tuple[ItemRule, Ints, ItemRule | None]:
    """The rule at `protection`, what it holds, and the rule that reaches `probability`."""
    model = scorer.shelf.emptied
    pools, hours = _as_the_crew_draws(model), model.settings.hours

    names = model.niins["niin"]

    def probability_of(stock: Ints) -> float:
        return scorer.of(model.for_each_pool(stock))[0]

    def rule(level: float, stock: Ints) -> ItemRule:
        held = stock + model.reserved
        return ItemRule(
            protection=level,
            spares=dict(zip(names.filter(held > 0), held[held > 0].tolist(), strict=True)),
            total_spares=int(held.sum()) * model.lists,
            total_cost=planning.total(model.niins, held, "cost", model.lists),
            total=planning.total(model.niins, held, measure, model.lists) or 0.0,
            probability=probability_of(stock),
        )

    stock = units_quantile(pools, hours, protection)
    matching = matching_protection(pools, hours, probability * (1 - 1e-12), probability_of)
    return rule(protection, stock), stock + model.reserved, matching and rule(*matching)


def _as_the_crew_draws(model: planning.SystemModel) -> Pools:
    """Each NIIN's own demand, with that of a sealed part moved to the assembly swapped for it."""
    pools = model.pools.take(np.arange(len(model.niins)))
    if not model.is_sealed.any():
        return pools
    sizes = pools.sizes.mean_units
    units = np.bincount(
        model.swapped_for, pools.operating * pools.rate_per_hour * sizes, len(pools)
    )
    return replace(pools, rate_per_hour=units / (pools.operating * sizes))
