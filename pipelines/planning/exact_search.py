"""Finding a plan's list with the exact engine."""

from dataclasses import dataclass, replace

import numpy as np

from sparewise.models import (
    Allocation,
    BuyingPath,
    Floats,
    Ints,
    SparingProblem,
    Terms,
    chance_up,
    probability_lost_without,
)
from sparewise.schemas import Notice

from .allocation import endurance_requirement, find_list
from .system_model import SystemModel


@dataclass(frozen=True, eq=False)
class Search:
    """A list, with the paths to it and beyond it. No allocation means that none will do."""

    allocation: Allocation | None
    curve: BuyingPath
    buy_order: BuyingPath
    probability_lost: Floats
    best_probability: float | None = None
    reason: str | None = None
    cut_short: Notice | None = None

    @classmethod
    def out_of_reach(cls, curve: BuyingPath, ceiling: float | None, reason: str | None) -> "Search":
        nothing = BuyingPath(curve.changes[:0], curve.probability[:0])
        return cls(None, curve, nothing, np.zeros(curve.changes.shape[1]), ceiling, reason)


def least_list(model: SystemModel, terms: Terms) -> Allocation | None:
    """The list alone, for a comparison."""
    goal = endurance_requirement(model, model.system).goal
    return SparingProblem(model.system, [goal], terms).allocate()


def probability_by_stock_curves(model: SystemModel, added: Ints) -> float:
    """A list's chance as the search scores it. For deep stocks that is quicker than their lives."""
    goal = endurance_requirement(model, model.system).goal
    return chance_up(model.system, goal.chances(added), goal.ships)


def search_exactly(model: SystemModel, terms: Terms) -> Search:
    found = find_list(model, model.system, [endurance_requirement(model, model.system)], terms)
    if found.allocation is None:
        search = Search.out_of_reach(found.curve, found.best_probability, found.reason)
        return replace(search, cut_short=found.cut_short)
    added = found.allocation.added
    lost = probability_lost_without(model.system, model.pools, added, model.settings.hours)
    return Search(
        found.allocation, found.curve, found.problem.path(added), lost, cut_short=found.cut_short
    )
