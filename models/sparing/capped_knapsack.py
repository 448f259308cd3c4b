"""The multiple-choice knapsack with several capacities, as an integer programme for HiGHS."""

import time
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from .knapsack import Selection, solve_knapsack
from .solver_output import solver_silenced

# HiGHS's tolerances are absolute, and would swallow unscaled losses.
_SCALE = 1e6
_INFEASIBLE = 2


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

    best = _integer_programme(item, objective, loads, capacities, bound, deadline)
    if best is None or not best.optimal:
        return best
    total = objective[best.options].sum()
    with_total = np.column_stack([loads, objective]), np.r_[capacities, total * (1 + 1e-13)]
    try:
        tied = _integer_programme(item, loads[:, 0], *with_total, 0.0, deadline)
    except TooLargeError:
        return replace(best, cut_short=True)
    best = replace(best, cut_short=tied is not None and tied.cut_short)
    if tied is None or loads[tied.options, 0].sum() >= loads[best.options, 0].sum():
        return best
    return replace(best, options=tied.options)


def _integer_programme(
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
