"""Availability, life-cycle cost and the choice among candidates (Tolentino, Tian and Stracener)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats


def steady_availability(failures_per_hour: float, mean_down_hours: float) -> float:
    """MTBF / (MTBF + MDT), written so that a rate of zero gives 1.

    >>> round(steady_availability(1 / 90, 10), 6)
    0.9
    """
    return 1 / (1 + failures_per_hour * mean_down_hours)


@dataclass(frozen=True, kw_only=True)
class LifeCycle:
    """Cost = acquisition + operations + malfunctions x the cost of each + disposal."""

    acquisition: float
    operations_per_year: float
    per_malfunction: float
    disposal: float
    years: float
    operating_hours_per_year: float
    malfunctions_per_hour: float

    @property
    def parts(self) -> dict[str, float]:
        malfunctions = self.years * self.operating_hours_per_year * self.malfunctions_per_hour
        return {
            "acquisition": self.acquisition,
            "operations": self.years * self.operations_per_year,
            "support": malfunctions * self.per_malfunction,
            "disposal": self.disposal,
        }

    @property
    def cost(self) -> float:
        return sum(self.parts.values())


def non_dominated(merits: Floats) -> Flags:
    """The rows that no other row equals on every merit and beats on one. Higher is better.

    >>> non_dominated(np.array([[1.0, 1.0], [2.0, 1.0], [0.0, 3.0]])).tolist()
    [False, True, True]
    """
    own, other = merits[:, None], merits[None, :]
    tied = np.isclose(other, own, rtol=1e-12, atol=0)
    better = (other > own) & ~tied
    beaten: Flags = np.any((better | tied).all(axis=2) & better.any(axis=2), axis=1)
    return ~beaten
