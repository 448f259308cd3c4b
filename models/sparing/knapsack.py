"""The multiple-choice knapsack: one option for each item, at the least total within a capacity.

Marginal allocation solves the linear relaxation. A dynamic programme over the items that could
still change then finds the optimum and proves it. It works in plain floating point, with no solver
tolerance that could pass a plan just short of its target.
"""

import time
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .core_search import CoreSearch
from .marginal_allocation import relax

# Narrow searches come first. They find a selection so good that a full one has little left to try.
_SEARCH_WIDTHS = (32, 2000, None)


@dataclass(frozen=True, eq=False)
class Selection:
    """The option chosen for each item, and a total that no selection can go below.

    `cut_short` says that the time limit stopped a step, if only the choice among equals.
    """

    options: Ints
    bound: float
    optimal: bool
    cut_short: bool = False


def solve_knapsack(
    item: Ints, objective: Floats, load: Floats, capacity: float, seconds: float
) -> Selection | None:
    """Minimise the objective with the load within capacity; among equals, take the least load.

    `item` is sorted. Returns None where nothing fits.
    """
    deadline = time.monotonic() + seconds
    if (relaxed := relax(item, objective, load, capacity)) is None:
        return None
    # Where the last step costs the smallest possible amount, nothing lies between it and the
    # step before, which falls short. That is so for a count whose gains diminish.
    whole = np.all(objective == np.rint(objective)) and objective.max() < 2**53
    if not relaxed.outlay or (
        whole and relaxed.outlay == np.gcd.reduce(objective.astype(np.int64))
    ):
        return Selection(relaxed.chosen, float(objective[relaxed.chosen].sum()), optimal=True)

    search = CoreSearch(item, objective, load, capacity, relaxed, deadline)
    for width in _SEARCH_WIDTHS:
        if search.run(width, hull_only=width == _SEARCH_WIDTHS[0]):
            return Selection(search.chosen, float(objective[search.chosen].sum()), optimal=True)
    bound = float(objective[search.chosen].sum()) if search.is_least else search.bound
    return Selection(search.chosen, bound, search.is_least, cut_short=time.monotonic() > deadline)
