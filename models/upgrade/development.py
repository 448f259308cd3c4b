"""What a development budget, time and number of tests yield (Gaver, Jacobs and Seglie 2005)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from .defects import DefectLaw


def missions_served(
    units: ArrayLike, missions_per_period: float, obsolescence_rate: float
) -> Floats:
    """The missions expected before single-use units run out or become obsolete.

    Unit k is used if k missions come first, which has the chance q^k, with q = L / (L + w). The
    sum to N is (L / w)(1 - q^N). That is equation 6; equation 7 should be the same sum.

    >>> round(0.4 * float(missions_served(2000, 100, 0.33)), 2)
    121.05
    """
    count, odds = np.asarray(units, dtype=np.float64), obsolescence_rate / missions_per_period
    return count if odds == 0 else -np.expm1(-count * np.log1p(odds)) / odds


@dataclass(frozen=True, kw_only=True)
class Growth:
    """The share of the goal that a budget M reaches when spent at the rate m. Equation 8.

    It is (1 - exp(-a1 M^alpha1)) exp(-a2 m^alpha2): money helps, and haste wastes it.
    """

    a1: float
    alpha1: float
    a2: float
    alpha2: float

    def share_of_goal(self, budget: float, spending_rate: float) -> float:
        funded = -np.expm1(-self.a1 * budget**self.alpha1)
        return float(funded * np.exp(-self.a2 * spending_rate**self.alpha2))


@dataclass(frozen=True, kw_only=True, eq=False)
class Fielding:
    """The arrays have an entry for each number of tests. The defects are expected numbers."""

    design_probability: float
    defects_introduced: float
    tests: Ints
    defects_removed: Floats
    budget_for_units: Floats
    units: Floats
    success_probability: Floats
    expected_successes: Floats


@dataclass(frozen=True, kw_only=True)
class Programme:
    """The next block, and the money to develop, test and buy it."""

    total_budget: float
    missions_per_period: float
    unit_cost: float
    test_cost: float
    defect_removal_cost: float
    goal_probability: float
    obsolescence_rate: float
    growth: Growth
    defects: DefectLaw
    alpha3: float
    defect_survives_test: float
    defect_survives_mission: float

    def field(self, budget: float, periods: float, tests: Ints) -> Fielding:
        """Equations 1, 2, 5, 7, 9 and 10. A test uses up a unit and removes the defects it shows.

        Removal is charged at the defect law's stated mean. For the pure stable law that is an
        allowance, since its expected cost is infinite. Units are not rounded.
        """
        spending_rate = budget / periods
        design = self.goal_probability * self.growth.share_of_goal(budget, spending_rate)
        defects_per_k = spending_rate**self.alpha3
        surviving = self.defect_survives_test ** tests.astype(np.float64)
        removed = self.defects.mean * defects_per_k * (1 - surviving)
        testing_cost = (self.unit_cost + self.test_cost) * tests
        left = self.total_budget - budget - testing_cost - self.defect_removal_cost * removed
        units = np.maximum(left, 0) / self.unit_cost
        striking_per_k = defects_per_k * surviving * (1 - self.defect_survives_mission)
        success = design * self.defects.laplace(striking_per_k)
        served = missions_served(units, self.missions_per_period, self.obsolescence_rate)
        return Fielding(
            design_probability=design,
            defects_introduced=self.defects.mean * defects_per_k,
            tests=tests,
            defects_removed=removed,
            budget_for_units=left,
            units=units,
            success_probability=success,
            expected_successes=success * served,
        )
