"""Demonstrating an MTBCF in a test of fixed length, where failures come at a constant rate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, gammainc, gammaincinv, pdtr

from ..arrays import Floats

MAX_FAILURES = 100_000


@dataclass(frozen=True)
class Evidence:
    """Failures in a number of hours. Both may be fractions, once weighted.

    From a flat prior, r failures in T hours leave the rate a gamma of shape r + 1 and rate T.
    That start makes the Bayesian figures equal the classical ones when there is no earlier
    evidence, so any hours saved come from the evidence and none from the choice of prior.
    """

    hours: float = 0.0
    failures: float = 0.0

    def __add__(self, other: "Evidence") -> "Evidence":
        return Evidence(self.hours + other.hours, self.failures + other.failures)

    def weighted(self, weight: float) -> "Evidence":
        """Discounted as a power prior: the likelihood is raised to the weight."""
        return Evidence(self.hours * weight, self.failures * weight)


NO_EVIDENCE = Evidence()


def confidence(evidence: Evidence, mtbf_hours: float) -> float:
    """The confidence that the MTBCF exceeds M: P(chi2(2r + 2) <= 2T / M). Serpa, equation 2-1.

    >>> round(confidence(Evidence(200, 2), 42.3), 4)
    0.8505
    """
    return float(gammainc(evidence.failures + 1, evidence.hours / mtbf_hours))


def mtbf_lower_bound(evidence: Evidence, level: float) -> float:
    """2T / chi2(level; 2r + 2), which is finite even with no failures."""
    return float(evidence.hours / gammaincinv(evidence.failures + 1, level))


def hours_needed(
    mtbf_hours: float, failures: int, level: float, prior: Evidence = NO_EVIDENCE
) -> float:
    """The test length at which so many failures still give the confidence `level`.

    >>> round(hours_needed(2300, 0, 0.8), 1)
    3701.7
    """
    in_all = mtbf_hours * float(gammaincinv(prior.failures + failures + 1, level))
    return max(in_all - prior.hours, 0.0)


def chance_of_as_many(prior: Evidence, observed: Evidence) -> float:
    """The prior's own forecast of at least the observed failures: a negative binomial tail."""
    if observed.failures == 0:
        return 1.0
    share = observed.hours / (observed.hours + prior.hours)
    return float(betainc(observed.failures, prior.failures + 1, share))


def series_evidence(failures: Floats, system_hours: Floats, known_rate_per_hour: float) -> Evidence:
    """Parts' records as one test of the series system, by Lindstrom and Madden's method.

    The system counts as tested only for as long as its least observed part, at the sum of the
    parts' observed rates and of any rate that is taken as known.

    >>> series_evidence(np.array([1.0, 6.0]), np.array([1000.0, 2000.0]), 0.0)
    Evidence(hours=1000.0, failures=4.0)
    """
    hours = float(system_hours.min())
    return Evidence(hours, hours * (float((failures / system_hours).sum()) + known_rate_per_hour))


def acceptance(hours: float, failures: int, true_mtbf_hours: ArrayLike) -> Floats:
    """The operating characteristic: the chance of at most so many failures, at each true MTBCF."""
    return np.asarray(pdtr(failures, hours / np.asarray(true_mtbf_hours)), dtype=np.float64)


def shortest_plan(ratio: float, producer_risk: float, consumer_risk: float) -> tuple[float, int]:
    """The shortest test within both risks: its length in lower MTBCFs, and the failures allowed.

    For each number allowed the consumer's risk sets the least length, which grows with that
    number. So the first number that also meets the producer's risk gives the shortest test.

    >>> length, failures = shortest_plan(3, 0.1, 0.1)
    >>> round(length, 2), failures
    (9.27, 5)
    """
    for most in (100, MAX_FAILURES):
        allowed = np.arange(most + 1)
        lengths = gammaincinv(allowed + 1, 1 - consumer_risk)
        (within,) = np.nonzero(gammainc(allowed + 1, lengths / ratio) <= producer_risk)
        if len(within):
            return float(lengths[within[0]]), int(within[0])
    raise ValueError(f"These risks need a test with more than {MAX_FAILURES:,} failures.")
