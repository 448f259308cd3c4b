"""The exact distribution of a figure that a test will observe."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats

# A result that equals its requirement passes, though 12 / 15 and 0.8 may differ in the last bit.
TIE = 1e-12
_NEGLIGIBLE = 1e-16


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Distinct values in rising order, and the probability of each."""

    values: Floats
    probabilities: Floats

    @classmethod
    def of(cls, values: Floats, probabilities: Floats) -> Self:
        """Merge equal values, and drop those too unlikely to change a sum."""
        kept = probabilities > _NEGLIGIBLE
        order = np.argsort(values[kept])
        values, probabilities = values[kept][order], probabilities[kept][order]
        starts = np.flatnonzero(np.diff(values, prepend=-np.inf) > TIE / 1000)
        return cls(values[starts], np.add.reduceat(probabilities, starts) / probabilities.sum())

    @property
    def mean(self) -> float:
        return float(self.values @ self.probabilities)

    def chance_of_at_least(self, value: float) -> float:
        return min(float(self.probabilities[self.values >= value - TIE].sum()), 1.0)

    def floor(self, level: float) -> float:
        """The highest value that is reached or beaten with a probability of at least `level`."""
        reached = np.cumsum(self.probabilities[::-1])
        return float(self.values[::-1][np.searchsorted(reached, level - TIE)])

    def central_interval(self, level: float) -> tuple[float, float]:
        """The narrowest ends that leave out at most (1 - level) / 2 on each side."""
        one_sided = (1 + level) / 2
        high = self.values[np.searchsorted(np.cumsum(self.probabilities), one_sided - TIE)]
        return self.floor(one_sided), float(high)
