"""The age at which to change a part before it fails (Barlow and Hunter 1960)."""

from dataclasses import dataclass

import numpy as np

from ..hazards import Hazard

_LEAST_SAVING = 1e-4


@dataclass(frozen=True)
class Replacement:
    """Costs are in planned changes. No age means that running to failure is as cheap."""

    age_hours: float | None
    cost_per_hour: float
    saving: float
    failed_share: float


def best_replacement(hazard: Hazard, cost_ratio: float) -> Replacement:
    """Minimise (1 + (ratio - 1) F(age)) over the mean time to a change of either kind.

    >>> best = best_replacement(Hazard.of(2.5, 1000), cost_ratio=5)
    >>> round(best.age_hours, 3), round(best.cost_per_hour, 8)
    (493.047, 0.00346204)
    """
    from scipy.integrate import cumulative_trapezoid, quad
    from scipy.optimize import minimize_scalar

    def alive(age: float) -> float:
        return float(np.exp(-hazard.cumulative(age)))

    # With several modes the cost may dip more than once, so a grid finds the right dip first.
    ages = hazard.age_at(np.geomspace(1e-9 / max(cost_ratio, 1), 30, 2000))
    survival = np.exp(-hazard.cumulative(ages))
    served = ages[0] + cumulative_trapezoid(survival, ages, initial=0)
    near = int(np.argmin((cost_ratio - (cost_ratio - 1) * survival) / served))
    low, high = ages[max(near - 2, 0)], ages[min(near + 2, len(ages) - 1)]
    before = quad(alive, 0, low, epsabs=0, epsrel=1e-9, limit=200, full_output=1)[0]

    def cost_per_hour(age: float) -> float:
        hours = float(before + quad(alive, low, age)[0])
        return (1 + (cost_ratio - 1) * -float(np.expm1(-hazard.cumulative(age)))) / hours

    best = minimize_scalar(cost_per_hour, bounds=(low, high), options={"xatol": 1e-9 * high})
    to_failure = cost_ratio / hazard.mean_and_sd_hours[0]
    if (saving := float(1 - best.fun / to_failure)) < _LEAST_SAVING:
        return Replacement(None, to_failure, 0.0, 1.0)
    return Replacement(float(best.x), float(best.fun), saving, 1 - alive(best.x))
