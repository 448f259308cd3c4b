"""The operational availability that a test observes (Serpa 1994, chapter 4).

Test hours are operating hours. Failures are Poisson, and each adds one mean down time, MDT.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlogy

from ..arrays import Floats
from .outcomes import Outcomes

MAX_EXPECTED_FAILURES = 10_000


def observed_availability(hours: float, downtime_hours: ArrayLike) -> Floats:
    """MTBCF / (MTBCF + MDT), written as T / (T + r MDT) so that no failure gives 1."""
    return hours / (hours + np.asarray(downtime_hours, dtype=np.float64))


def mtbf_for_availability(availability: float, mean_down_hours: float) -> float:
    """MDT Ao / (1 - Ao). Equation 4-2.

    >>> round(mtbf_for_availability(0.95, 2.25), 2)
    42.75
    """
    return math.inf if availability == 1 else mean_down_hours * availability / (1 - availability)


def most_failures(expected: float) -> int:
    """A Poisson count past which less than 1e-16 of the probability lies."""
    if expected > MAX_EXPECTED_FAILURES:
        raise ValueError(
            f"The test would see about {expected:,.0f} failures, and the limit is "
            f"{MAX_EXPECTED_FAILURES:,}."
        )
    return math.ceil(expected + 9 * math.sqrt(expected) + 25)


def failure_chances(expected: ArrayLike, most: int) -> Floats:
    """Poisson probabilities of 0 to `most` failures, along a last axis."""
    mean, counts = np.asarray(expected)[..., None], np.arange(most + 1)
    chances: Floats = np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1))
    return chances


def availability_outcomes(hours: float, mtbf_hours: float, mean_down_hours: float) -> Outcomes:
    """The distribution of observed Ao.

    >>> round(availability_outcomes(50, 1 / 0.0236, 2.25).chance_of_at_least(0.95), 4)
    0.6699
    """
    most = most_failures(hours / mtbf_hours)
    values = observed_availability(hours, np.arange(most + 1) * mean_down_hours)
    return Outcomes.of(values, failure_chances(hours / mtbf_hours, most))
