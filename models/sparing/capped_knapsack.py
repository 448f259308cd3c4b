"""The multiple-choice knapsack with several capacities, as an integer programme for HiGHS."""

import time
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from .knapsack import Selection, solve_knapsack
from .shadow_prices import shadow_prices
from .solver_output import solver_silenced

# HiGHS's tolerances are absolute, and would swallow unscaled losses.
_SCALE = 1e6
_INFEASIBLE = 2
_FEW_OPTIONS = 300


def solve_capped_knapsack(
    item: Ints, objective: Floats, loads: Floats, capacities: Floats, seconds: float
) -> Selection | None:
    """As `solve_knapsack`, with a column of `loads` for each capacity. Ties go by the first."""
    deadline = time.monotonic() + seconds
    bound = 0.0
    # Usually one capacity alone decides, and the quicker method then settles everything.
    for column, capacity in enumerate(capacities):
        share = max(deadline - time.monotonic(), 0.0) / (1 if len(capacities) == 1 else 4)
        relaxed = solve_knapsack(item, objective, loads[:, column], capacity, share)
        if relaxed is None:
            return None
        bound = max(bound, relaxed.bound)
        if column == 0 and np.all(loads[relaxed.options].sum(axis=0) <= capacities):
            return relaxed

    if len(item) > _FEW_OPTIONS:
        return _among_promising(item, objective, loads, capacities, bound, deadline)
    best = _integer_programme(item, objective, loads, capacities, bound, deadline)
    if best is None or not best.optimal:
        return best
    return _with_ties_broken(
        best, np.arange(len(item)), item, objective, loads, capacities, deadline
    )


def _among_promising(
    item: Ints, objective: Floats, loads: Floats, capacities: Floats, bound: float, deadline: float
) -> Selection | None:
    """Give HiGHS only the options of least regret, and more until no other could do better.

    At any prices for the loads, a selection's regrets sum to at most its distance from the bound
    that those prices give.
    """
    if (prices := shadow_prices(item, objective, loads, capacities)) is None:
        return None
    value = objective + loads @ prices
    least = np.minimum.reduceat(value, np.flatnonzero(np.diff(item, prepend=-1)))
    regret, floor = value - least[item], float(least.sum() - prices @ capacities)
    bound, rounding = max(bound, floor), 1e-12 * float(np.abs(least).sum())
    ranked, extra = np.sort(regret), _FEW_OPTIONS
    best: Selection | None = None
    while True:
        slack = ranked[min(len(least) + extra, len(ranked) - 1)]
        if best is not None:
            slack = min(slack, objective[best.options].sum() - floor + rounding)
        kept = np.flatnonzero(regret <= slack)
        try:
            found = _integer_programme(
                item[kept], objective[kept], loads[kept], capacities, bound, deadline
            )
        except TooLargeError:
            if best is None:
                raise
            return Selection(best.options, bound, optimal=False, cut_short=True)
        is_all = len(kept) == len(item)
        if found is not None:
            total, left_out = (
                objective[kept[found.options]].sum(),
                np.inf if is_all else floor + slack,
            )
            if best is None or total <= objective[best.options].sum():
                best = replace(found, options=kept[found.options])
            bound = max(bound, min(found.bound, left_out))
            if not found.optimal:
                return Selection(best.options, bound, optimal=False, cut_short=True)
            if total <= left_out:
                rivals = np.flatnonzero(regret <= total - floor + rounding)
                return _with_ties_broken(best, rivals, item, objective, loads, capacities, deadline)
        elif is_all:
            return None
        extra *= 4


def _with_ties_broken(
    best: Selection,
    rivals: Ints,
    item: Ints,
    objective: Floats,
    loads: Floats,
    capacities: Floats,
    deadline: float,
) -> Selection:
    """Of the selections as good as the best, the lightest. `rivals` has all of their options."""
    rivals, total = np.union1d(rivals, best.options), objective[best.options].sum()
    with_total = np.column_stack([loads, objective])[rivals], np.r_[capacities, total * (1 + 1e-13)]
    try:
        tied = _integer_programme(item[rivals], loads[rivals, 0], *with_total, 0.0, deadline)
    except TooLargeError:
        return replace(best, cut_short=True)
    best = replace(best, cut_short=tied is not None and tied.cut_short)
    if tied is None or loads[rivals[tied.options], 0].sum() >= loads[best.options, 0].sum():
        return best
    return replace(best, options=rivals[tied.options])


def _integer_programme(
    item: Ints, objective: Floats, loads: Floats, capacities: Floats, bound: float, deadline: float
) -> Selection | None:
    """Items with one option are settled first, since most have only one in a large system."""
    is_open = np.bincount(item)[item] > 1
    settled, free = np.flatnonzero(~is_open), np.flatnonzero(is_open)
    if not len(free):
        fits = np.all(loads.sum(axis=0) <= capacities)
        return Selection(settled, float(objective.sum()), optimal=True) if fits else None
    base, numbered = float(objective[settled].sum()), np.unique(item[free], return_inverse=True)[1]
    room = capacities - loads[settled].sum(axis=0)
    found = _by_highs(numbered, objective[free], loads[free], room, bound - base, deadline)
    if found is None:
        return None
    options = np.sort(np.r_[settled, free[found.options]])
    return replace(found, options=options, bound=found.bound + base)


def _by_highs(
    item: Ints, objective: Floats, loads: Floats, capacities: Floats, bound: float, deadline: float
) -> Selection | None:
    from scipy.optimize import Bounds, LinearConstraint, milp

    options = np.flatnonzero(np.all(loads <= capacities, axis=1))
    if len(np.unique(item[options])) <= item[-1]:
        return None
    one_each = csr_array(
        (np.ones(len(options)), (item[options], np.arange(len(options)))),
        shape=(item[-1] + 1, len(options)),
    )
    row_scale = _SCALE / np.where(capacities > 0, capacities, 1.0)
    constraints = [
        LinearConstraint(one_each, 1, 1),
        LinearConstraint((loads[options] * row_scale).T, ub=capacities * row_scale),
    ]
    scale = _SCALE / max(bound, 1e-6 * objective.max(), 1e-9)
    while True:
        with solver_silenced():
            result = milp(
                objective[options] * scale,
                constraints=constraints,
                integrality=np.ones(len(options)),
                bounds=Bounds(0, 1),
                options={"mip_rel_gap": 0, "time_limit": max(deadline - time.monotonic(), 0.1)},
            )
        if result.status == _INFEASIBLE:
            return None
        if result.x is None:
            raise TooLargeError(
                "The time limit passed before any list was found that meets every limit. "
                "Raise --time-limit, or loosen a limit."
            )
        taken = result.x > 0.5
        chosen = options[taken]
        if np.all(loads[chosen].sum(axis=0) <= capacities):
            if result.success:
                return Selection(chosen, float(objective[chosen].sum()), optimal=True)
            bound = max(bound, result.mip_dual_bound / scale)
            return Selection(chosen, bound, optimal=False, cut_short=True)
        # It fitted only within the solver's tolerance. Rule it out, which keeps the proof.
        constraints.append(LinearConstraint(taken.astype(float), ub=len(chosen) - 1))
