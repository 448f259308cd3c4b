"""Maximum likelihood for one part's life under rival laws, whatever its kinds of censoring.

Each law is of z = (log age - location) / spread. For a Weibull life the location is the log of
the scale and the spread is one over the shape. A constant rate is that with a spread of 1.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtri, log_ndtr

from ..arrays import Floats
from .power_law import HIGHEST_SHAPE, LOWEST_SHAPE
from .samples import Sample

Law = Literal["weibull", "lognormal", "constant"]

# Burnham and Anderson: a law within this of the least AIC keeps some support.
_AIC_OF_A_RIVAL = 4.0
_LEAST_INFORMATION = 1e-2


@dataclass(frozen=True)
class LawFit:
    law: Law
    location: float
    spread: float
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * (1 if self.law == "constant" else 2) - 2 * self.log_likelihood

    @property
    def scale_hours(self) -> float:
        """The Weibull scale, the lognormal median or the constant rate's mean."""
        return float(np.exp(self.location))


def fit_law(lives: Sample, law: Law) -> LawFit | None:
    """None where the likelihood has no clear peak at a believable shape."""
    from scipy.optimize import minimize

    likelihood, failures = _Likelihood(lives, law), float(lives.units @ lives.failed)
    if not failures:
        return None
    exposure = lives.units @ ((lives.age_hours + lives.good_until_hours) / 2 - lives.entry_hours)
    location, count = np.log(exposure / failures), 1 if law == "constant" else 2

    def misfit(parameters: Floats) -> tuple[float, Floats]:
        value, slope = likelihood.at(*np.append(parameters, 0.0)[:2])
        if not np.isfinite([value, *slope]).all():
            return 1e12, np.zeros(count)
        return -value / failures, -slope[:count] / failures

    found = minimize(misfit, [location, 0.0][:count], jac=True, options={"gtol": 1e-8})
    location, log_spread = np.append(found.x, 0.0)[:2]
    # In units of the spread, so that a narrow law does not pass for a well-known one.
    steps = 1e-4 * np.array([np.exp(log_spread), 1.0])[:count]
    bends = [(misfit(found.x + s)[1] - misfit(found.x - s)[1]) * steps for s in np.diag(steps)]
    information = np.linalg.eigvalsh(np.array(bends) * failures / 2e-8)
    is_peak = np.abs(found.jac * steps).max() < 1e-8 and information.min() > _LEAST_INFORMATION
    if not (is_peak and LOWEST_SHAPE <= np.exp(-log_spread) <= HIGHEST_SHAPE and location < 200):
        return None
    return LawFit(law, float(location), float(np.exp(log_spread)), float(-found.fun * failures))


def supported_laws(fits: list[LawFit]) -> list[Law]:
    """The laws that the lives cannot tell apart from the best, which comes first.

    A Weibull life always fits as well as a constant rate, so alone it is no rival to that.
    """
    ranked = sorted(fits, key=lambda fit: fit.aic)
    laws = [fit.law for fit in ranked if fit.aic <= ranked[0].aic + _AIC_OF_A_RIVAL]
    return laws[:1] if laws == ["constant", "weibull"] else laws


def scale_for_shape(lives: Sample, shape: float) -> tuple[float | None, float]:
    """Given the Weibull shape, the scale and its lower 95% bound, which needs no failure.

    Ages to the power of the shape are exponential (Nelson 1985). A failure found at an inspection
    is put at its last good time, which is cautious.

    >>> sound = Sample(*np.array([[0], [0], [1000], [0], [30]], dtype=float))
    >>> scale, low = scale_for_shape(sound, 2)
    >>> scale, round(low)
    (None, 3165)
    """
    longest, failures = lives.age_hours.max(), lives.units @ lives.failed
    ends, starts = (each / longest for each in (lives.good_until_hours, lives.entry_hours))
    total = lives.units @ (ends**shape - starts**shape)
    low = longest * (2 * total / chdtri(2 * failures + 2, 0.05)) ** (1 / shape)
    return float(longest * (total / failures) ** (1 / shape)) if failures else None, float(low)


class _Likelihood:
    def __init__(self, lives: Sample, law: Law) -> None:
        self._is_normal = law == "lognormal"
        is_interval, good = lives.is_interval, lives.good_until_hours
        is_exact, is_late = lives.failed & ~is_interval, lives.entry_hours > 0
        with np.errstate(divide="ignore"):
            # Age zero is so far down that no law has any hazard there.
            log_good = np.maximum(np.log(good), -1e4)
        self._outlasted = np.r_[log_good, np.log(lives.entry_hours[is_late])]
        self._outlasting = np.r_[lives.units, -lives.units[is_late]]
        self._exact, self._exact_units = log_good[is_exact], lives.units[is_exact]
        self._ends = np.array([log_good[is_interval], np.log(lives.age_hours[is_interval])])
        self._interval_units = lives.units[is_interval]

    def at(self, location: float, log_spread: float) -> tuple[float, Floats]:
        """The log-likelihood, and its slopes in these two."""
        with np.errstate(all="ignore"):
            spread = np.exp(log_spread)
            outlasted, exact, ends = (
                (logs - location) / spread for logs in (self._outlasted, self._exact, self._ends)
            )
            cumulative, hazard = self._hazards(outlasted)
            value = -self._outlasting @ cumulative
            pulls = [(outlasted, -self._outlasting * hazard)]

            hazard = self._hazards(exact)[1]
            log_hazard = -(exact**2) / 2 - np.log(2 * np.pi) / 2 - log_ndtr(-exact)
            log_hazard = log_hazard if self._is_normal else exact
            value += self._exact_units @ (log_hazard - log_spread - self._exact)
            pulls.append((exact, self._exact_units * (hazard - exact if self._is_normal else 1)))

            cumulative, hazard = self._hazards(ends)
            rise = cumulative[1] - cumulative[0]
            value += self._interval_units @ np.log(-np.expm1(-rise))
            odds = self._interval_units / np.expm1(rise)
            pulls += [(ends[1], odds * hazard[1]), (ends[0], -odds * hazard[0])]

            by_location = -sum(pull.sum() for _, pull in pulls) / spread
            by_spread = -sum(z @ pull for z, pull in pulls) - self._exact_units.sum()
        return float(value), np.array([by_location, by_spread])

    def _hazards(self, z: Floats) -> tuple[Floats, Floats]:
        """The cumulative hazard, and its slope in z."""
        if not self._is_normal:
            both = np.exp(np.minimum(z, 200))
            return both, both
        cumulative = -log_ndtr(-z)
        return cumulative, np.exp(cumulative - z**2 / 2) / np.sqrt(2 * np.pi)
