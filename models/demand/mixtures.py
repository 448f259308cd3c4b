"""Rates that are a mixture of a few gammas, which can follow distinct classes of part.

A gamma of shape a has the worth of a events seen in b hours. After r more in T hours it becomes
(a + r, b + T), and each gamma's weight is multiplied by the chance that it gave to that record.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import digamma, gammaln

from ..arrays import Floats, Ints
from ..rates.priors import LOG_SHAPES, PENALTY_PER_SHAPE, Prior

MOST_CLASSES = 3
_PARAMETERS_PER_CLASS = 3


@dataclass(frozen=True, eq=False)
class GammaMixture:
    """The last axis of each array is the class. Any before it are parts, or parts and periods."""

    weights: Floats
    shapes: Floats
    hours: Floats

    @classmethod
    def of(cls, prior: Prior) -> Self:
        hours = prior.shape / prior.mean_rate_per_hour if prior.mean_rate_per_hour else 0.0
        return cls(np.ones(1), np.array([prior.shape]), np.array([hours]))

    @property
    def class_rates_per_hour(self) -> Floats:
        return self.shapes / self.hours

    @property
    def mean_per_hour(self) -> Floats:
        return np.asarray((self.weights * self.class_rates_per_hour).sum(-1))

    @property
    def shape(self) -> Floats:
        """The shape of the one gamma that has the same mean and variance."""
        relative = self.class_rates_per_hour / self.mean_per_hour[..., None]
        variance = self.weights * (relative**2 / self.shapes + (relative - 1) ** 2)
        return np.asarray(1 / variance.sum(-1))

    def take(self, parts: Ints) -> Self:
        return type(self)(self.weights[parts], self.shapes[parts], self.hours[parts])

    def updated(self, events: Floats, exposure_hours: Floats) -> Self:
        """The posterior after these events in these hours.

        >>> rare_or_bad = GammaMixture(np.array([0.9, 0.1]), np.ones(2), np.array([1e6, 1e3]))
        >>> rare_or_bad.updated(np.array([0.0, 3.0]), np.full(2, 1e3)).weights.round(3).tolist()
        [[0.947, 0.053], [0.0, 1.0]]
        """
        shapes, hours = self.shapes + events[..., None], self.hours + exposure_hours[..., None]
        if self.weights.shape[-1] == 1:
            return type(self)(np.ones_like(shapes), shapes, hours)
        return type(self)(shares_of(self._log_joint(events, exposure_hours))[0], shapes, hours)

    def scaled(self, factor: Floats | float, relative_variance: Floats | float = 0.0) -> Self:
        """The rate times an independent factor, by matching each class's mean and variance."""
        variance = np.asarray(relative_variance)[..., None]
        shapes = self.shapes / (1 + variance * (1 + self.shapes))
        rates = self.class_rates_per_hour * np.asarray(factor)[..., None]
        return replace(self, shapes=shapes, hours=shapes / rates)

    def log_chance(self, events: Floats, exposure_hours: Floats) -> Floats:
        """Of these events in these hours, apart from a term that no rate affects."""
        return shares_of(self._log_joint(events, exposure_hours))[1]

    def _log_joint(self, events: Floats, exposure_hours: Floats) -> Floats:
        count, exposure = events[..., None], exposure_hours[..., None]
        return np.asarray(
            np.log(np.maximum(self.weights, 1e-300))
            + gammaln(self.shapes + count)
            - gammaln(self.shapes)
            - self.shapes * np.log1p(exposure / self.hours)
            - count * np.log(self.hours + exposure)
        )


def shares_of(log_terms: Floats) -> tuple[Floats, Floats]:
    """Each term's share of the sum along the last axis, and the logarithm of that sum."""
    top = log_terms.max(-1, keepdims=True)
    terms = np.exp(log_terms - top)
    total = terms.sum(-1, keepdims=True)
    return terms / total, (np.log(total) + top)[..., 0]


def fit_rate_mixture(prior: Prior, events: Floats, exposure_hours: Floats) -> GammaMixture:
    """Split a fitted prior into classes for as long as each new one earns its parameters (AIC)."""
    best = GammaMixture.of(prior)
    if prior.kind != "fitted":
        return best
    records, repeats = np.unique(events + 1j * exposure_hours, return_counts=True)
    counts, hours, parts = records.real.copy(), records.imag.copy(), repeats.astype(np.float64)
    least = _misfit(_packed(best), counts, hours, parts)[0]
    while len(best.weights) < MOST_CLASSES:
        misfit, mixture = _fitted_from(_with_top_class_split(best), counts, hours, parts)
        if misfit > least - _PARAMETERS_PER_CLASS:
            break
        least, best = misfit, mixture
    return best


def _with_top_class_split(mixture: GammaMixture) -> GammaMixture:
    """The class with most events gives way to its bulk and its upper tail."""
    top = int(np.argmax(mixture.weights * mixture.class_rates_per_hour))
    rest = np.arange(len(mixture.weights)) != top
    shape, rate = mixture.shapes[top], mixture.class_rates_per_hour[top]
    tail = min(1 + 1.5 / np.sqrt(shape), 6.0)
    shapes = np.full(2, 1 + 2 * shape)
    return GammaMixture(
        np.append(mixture.weights[rest], mixture.weights[top] * np.array([0.9, 0.1])),
        np.append(mixture.shapes[rest], shapes),
        np.append(mixture.hours[rest], shapes / (rate * np.array([(1 - 0.1 * tail) / 0.9, tail]))),
    )


def _fitted_from(
    start: GammaMixture, counts: Floats, hours: Floats, parts: Floats
) -> tuple[float, GammaMixture]:
    from scipy.optimize import minimize

    classes, packed = len(start.weights), _packed(start)
    log_rates = [(rate - 15, rate + 15) for rate in packed[-classes:]]
    bounds = [(-20.0, 20.0)] * classes + [LOG_SHAPES] * classes + log_rates
    best = minimize(
        _misfit, packed, (counts, hours, parts), jac=True, method="L-BFGS-B", bounds=bounds
    )
    return float(best.fun), _unpacked(best.x)


def _packed(mixture: GammaMixture) -> Floats:
    parameters = [mixture.weights, mixture.shapes, mixture.class_rates_per_hour]
    return np.asarray(np.log(np.concatenate(parameters)))


def _unpacked(packed: Floats) -> GammaMixture:
    weights, shapes, rates = np.exp(packed.reshape(3, -1))
    return GammaMixture(weights / weights.sum(), shapes, shapes / rates)


def _misfit(packed: Floats, counts: Floats, hours: Floats, parts: Floats) -> tuple[float, Floats]:
    """The penalised negative log likelihood, and its gradient."""
    mixture = _unpacked(packed)
    shares, log_chance = shares_of(mixture._log_joint(counts, hours))
    members = shares * parts[:, None]
    shapes, count = mixture.shapes, counts[:, None]
    expected = mixture.class_rates_per_hour * hours[:, None]
    by_rate = shapes * (count - expected) / (shapes + expected)
    by_shape = shapes * (digamma(shapes + count) - digamma(shapes) - np.log1p(expected / shapes))
    gradient = [
        mixture.weights * parts.sum() - members.sum(0),
        PENALTY_PER_SHAPE * shapes - (members * (by_shape - by_rate)).sum(0),
        -(members * by_rate).sum(0),
    ]
    # Against each part's own rate, so that the optimiser's relative tolerance suits any counts.
    saturated = counts * (np.log(np.maximum(counts, 1) / hours) - 1)
    misfit = PENALTY_PER_SHAPE * shapes.sum() - parts @ (log_chance - saturated)
    return float(misfit), np.concatenate(gradient)
