"""Built-in-test effectiveness, BE: the chance that the test decides correctly (Serpa 1994).

`found` is d x i: the chance that a fault is both detected and isolated.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtrc, gammaln, rel_entr, xlog1py, xlogy

from ..arrays import Floats, Ints
from .outcomes import TIE, Outcomes

MAX_FAULTS_SEARCHED = 200_000


def single_event_effectiveness(
    found: float, failure_probability: ArrayLike, false_alarm_probability: float
) -> Floats:
    """P(no failure) (1 - FAR) + P(failure) d i. Equation 3-3."""
    failure = np.asarray(failure_probability, dtype=np.float64)
    return (1 - failure) * (1 - false_alarm_probability) + failure * found


def faultless_effectiveness(
    found: float, hours: ArrayLike, mtbf_hours: float, false_alarms_per_hour: float
) -> Floats:
    """Approach 1, no miss and no false alarm: exp(-(mu + (1 - d i) lambda) t). Equation 3-4."""
    errors_per_hour = false_alarms_per_hour + (1 - found) / mtbf_hours
    return np.exp(-errors_per_hour * np.asarray(hours, dtype=np.float64))


def proportional_effectiveness(found: float, hours: ArrayLike, mtbf_hours: float) -> Floats:
    """Approach 2, the mean share of failures isolated, or 1 if there is none. Equation 3-7.

    It is exp(-lambda t) + (1 - exp(-lambda t)) d i, and has no place for false alarms.
    """
    return found + (1 - found) * np.exp(-np.asarray(hours, dtype=np.float64) / mtbf_hours)


def demo_outcomes(found: float, faults: int) -> Outcomes:
    """The share of a maintenance demonstration's faults that are isolated.

    Equation 4-1 sums over the number detected, which leaves a binomial in d x i.

    >>> round(demo_outcomes(0.95 * 0.95, 5).chance_of_at_least(0.8), 4)
    0.9222
    """
    isolated = np.arange(faults + 1)
    missed = faults - isolated
    ways = gammaln(faults + 1) - gammaln(isolated + 1) - gammaln(missed + 1)
    chances = np.exp(ways + xlogy(isolated, found) + xlog1py(missed, -found))
    return Outcomes.of(isolated / faults, chances)


def demo_pass_chances(found: float, required: float, faults: Ints) -> Floats:
    """P(BE >= required) for each size of demonstration."""
    fewest = np.ceil((required - TIE) * faults).astype(np.int64)
    return np.asarray(bdtrc(fewest - 1, faults, found), dtype=np.float64)


def faults_needed(found: float, required: float, probability: float) -> int | None:
    """The least size from which every larger demonstration also passes with this probability.

    The chance is a sawtooth in the size, so a small size can reach it by luck. Chernoff's bound,
    P(fail) <= exp(-n KL(required, d i)), says how far to look. None if the mean is not above the
    requirement, or so little above that the search would pass `MAX_FAULTS_SEARCHED`.
    """
    if found == 1:
        return 1
    divergence = rel_entr(required, found) + rel_entr(1 - required, 1 - found)
    if found <= required or -math.log1p(-probability) > divergence * MAX_FAULTS_SEARCHED:
        return None
    sizes = np.arange(1, math.ceil(-math.log1p(-probability) / divergence) + 1)
    short = sizes[demo_pass_chances(found, required, sizes) < probability - TIE]
    return int(short.max(initial=0)) + 1
