"""Prices for several capacities at once, which make the knapsack's items independent."""

import numpy as np

from ..arrays import Floats, Ints
from .solver_output import solver_silenced

_MOST_ROUNDS = 200
_TOLERANCE = 1e-9
_HIGHEST_PRICE = 1e9


def shadow_prices(
    item: Ints, objective: Floats, loads: Floats, capacities: Floats
) -> Floats | None:
    """The prices that give about the highest Lagrangian bound. None where nothing can fit.

    The bound is concave in the prices, and the best selection at each trial gives a plane above
    it. The next trial is the highest point under all the planes (Kelley's method), within a box
    that grows while trials reach its edge.
    """
    from scipy.optimize import linprog

    starts = np.flatnonzero(np.diff(item, prepend=-1))
    dearest = float(np.maximum.reduceat(objective, starts).sum())
    scale = max(dearest, 1e-300) / np.where(capacities > 0, capacities, 1.0)
    trial, box = np.zeros(len(capacities)), 1e-3
    planes, heights, best, highest = [], [], trial, -np.inf
    for _ in range(_MOST_ROUNDS):
        value = objective + loads @ (trial * scale)
        is_least = np.flatnonzero(value == np.minimum.reduceat(value, starts)[item])
        chosen = is_least[np.diff(item[is_least], prepend=-1) > 0]
        heights.append(objective[chosen].sum() / max(dearest, 1e-300))
        planes.append((loads[chosen].sum(axis=0) - capacities) * scale / max(dearest, 1e-300))
        if (bound := heights[-1] + planes[-1] @ trial) > highest:
            best, highest = trial, bound
        if highest > 1 + 1e-6:
            return None
        box = min(box * 10, _HIGHEST_PRICE) if trial.max() > 0.9 * box else box
        size = max(highest, 1e-9)
        with solver_silenced():
            top = linprog(
                np.r_[-1.0, np.zeros(len(trial))],
                A_ub=np.column_stack([np.ones(len(planes)), -np.array(planes)]),
                b_ub=np.array(heights) / size,
                bounds=[(None, None)] + [(0, box / size)] * len(trial),
            )
        if top.x is None:
            break
        trial = np.maximum(top.x[1:], 0.0) * size
        if top.x[0] - highest / size < _TOLERANCE and trial.max() <= 0.9 * box:
            break
    prices: Floats = best * scale
    return prices
