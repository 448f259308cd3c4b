"""Random lengths of time, each given as its mean and the form of its distribution."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.random import Generator

from ..arrays import Floats


class Form(Protocol):
    """A distribution with a mean of 1."""

    @property
    def variation(self) -> float:
        """The standard deviation over the mean."""

    def draw(self, random: Generator, count: int) -> Floats: ...

    def draw_by_length(self, random: Generator, count: int) -> Floats:
        """Draw the length of the interval that a random instant falls in: density x f(x)."""


@dataclass(frozen=True)
class Weibull:
    """Weibull durations. A shape of 1 is the exponential."""

    shape: float = 1.0

    @property
    def variation(self) -> float:
        return math.sqrt(math.gamma(1 + 2 / self.shape) * self._scale**2 - 1)

    @property
    def _scale(self) -> float:
        return 1 / math.gamma(1 + 1 / self.shape)

    def draw(self, random: Generator, count: int) -> Floats:
        return self._scale * random.standard_exponential(count) ** (1 / self.shape)

    def draw_by_length(self, random: Generator, count: int) -> Floats:
        return self._scale * random.standard_gamma(1 + 1 / self.shape, count) ** (1 / self.shape)


@dataclass(frozen=True)
class Lognormal:
    """Lognormal durations. `sigma` is the standard deviation of the natural logarithm."""

    sigma: float

    @property
    def variation(self) -> float:
        return math.sqrt(math.expm1(self.sigma**2))

    def draw(self, random: Generator, count: int) -> Floats:
        return random.lognormal(-(self.sigma**2) / 2, self.sigma, count)

    def draw_by_length(self, random: Generator, count: int) -> Floats:
        return random.lognormal(self.sigma**2 / 2, self.sigma, count)


@dataclass(frozen=True, eq=False)
class Frequencies:
    """Values, and how often each occurs, in any unit."""

    values: Floats
    weights: Floats

    @property
    def chances(self) -> Floats:
        chances: Floats = self.weights / self.weights.sum()
        return chances

    @property
    def mean(self) -> float:
        return float(self.values @ self.chances)

    def draw(self, random: Generator, count: int) -> Floats:
        return random.choice(self.values, count, p=self.chances)


@dataclass(frozen=True)
class Empirical:
    observed: Frequencies

    @property
    def variation(self) -> float:
        deviations = self.observed.values / self.observed.mean - 1
        return math.sqrt(deviations**2 @ self.observed.chances)

    def draw(self, random: Generator, count: int) -> Floats:
        return self.observed.draw(random, count) / self.observed.mean

    def draw_by_length(self, random: Generator, count: int) -> Floats:
        values = self.observed.values / self.observed.mean
        return Frequencies(values, values * self.observed.chances).draw(random, count)


@dataclass(frozen=True)
class Duration:
    """A random duration of a given mean and shape. With an infinite mean it never ends."""

    mean_hours: float
    form: Form = Weibull()

    def draw(self, random: Generator, count: int) -> Floats:
        return self._in_hours(self.form.draw(random, count))

    def draw_remainder(self, random: Generator, count: int) -> Floats:
        """What is left of the current interval at a random instant of a long renewal process."""
        return self._in_hours(self.form.draw_by_length(random, count) * random.random(count))

    def _in_hours(self, draws: Floats) -> Floats:
        if math.isinf(self.mean_hours):
            return np.full(len(draws), np.inf)
        return self.mean_hours * draws
