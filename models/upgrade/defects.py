"""The design defects that development brings in (Gaver, Jacobs and Seglie 2005, section 2.1)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..arrays import Floats

Distribution = Literal["constant", "gamma", "stable", "truncated_stable"]


@dataclass(frozen=True)
class DefectLaw:
    """The law of K, where the defects are Poisson with mean K x (spending rate)^alpha3.

    `shape` is the gamma's shape or the stable law's order. The scale is mean / shape for all
    three random laws. The truncated law is the lesser of a stable variable and an exponential
    one, whose rate gives it the stated mean. The pure stable law's own mean is infinite.
    """

    distribution: Distribution
    mean: float
    shape: float = 1.0

    def __post_init__(self) -> None:
        if self.mean < 0 or self.shape <= 0:
            raise ValueError("A defect law needs a mean of at least 0 and a shape above 0.")
        if self.distribution in ("stable", "truncated_stable") and self.shape >= 1:
            raise ValueError("A stable law's order must be below 1.")

    def laplace(self, s: Floats) -> Floats:
        """E[exp(-s K)]: the chance of none, in a Poisson count of mean s K. Equations 3 and 4."""
        if self.distribution == "constant":
            return np.exp(-self.mean * s)
        scaled = s * self.mean / self.shape
        if self.distribution == "gamma":
            return np.exp(-self.shape * np.log1p(scaled))
        if self.distribution == "stable":
            return np.exp(-(scaled**self.shape))
        both = self.scaled_truncation_rate + scaled
        return 1 + scaled / both * np.expm1(-(both**self.shape))

    @cached_property
    def scaled_truncation_rate(self) -> float:
        """x = scale x kappa, where E[K] = (1 - exp(-x^shape)) / kappa equals the stated mean."""
        from scipy.optimize import brentq

        def excess(log_x: float) -> float:
            return float(np.log(-np.expm1(-np.exp(self.shape * log_x)) / self.shape) - log_x)

        return float(np.exp(brentq(excess, -100, 1 - np.log(self.shape), xtol=1e-14)))
