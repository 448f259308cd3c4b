"""A life that ends with the first of several Weibull failure modes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats

_LOG_HAZARDS = np.arange(-25.0, 4.0, 0.25)


@dataclass(frozen=True, eq=False)
class Hazard:
    """The cumulative hazard is the sum over the modes of (age / scale) ^ shape."""

    shapes: Floats
    scales_hours: Floats

    @classmethod
    def of(cls, shapes: ArrayLike, scales_hours: ArrayLike) -> Self:
        return cls(np.array(shapes, float, ndmin=1), np.array(scales_hours, float, ndmin=1))

    def cumulative(self, age_hours: ArrayLike) -> Floats:
        ages = np.asarray(age_hours, dtype=np.float64)
        total = np.zeros(ages.shape)
        with np.errstate(over="ignore"):
            for shape, scale in zip(self.shapes, self.scales_hours, strict=True):
                total += (ages / scale) ** shape
        return total

    def age_at(self, cumulative: ArrayLike) -> Floats:
        """The inverse of `cumulative`.

        In logarithms the hazard is convex, so Newton's method cannot overshoot if it starts from
        the age at which one mode alone gets there.

        >>> Hazard.of([1, 2], [10, 10]).age_at(6).round(9).item()
        20.0
        """
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            target = np.log(np.asarray(cumulative, dtype=np.float64))
            log_scales = np.log(self.scales_hours)
            log_age = (log_scales + target[..., None] / self.shapes).min(axis=-1)
            for _ in range(50 * (len(self.shapes) > 1)):
                terms = np.exp(self.shapes * (log_age[..., None] - log_scales) - target[..., None])
                total = terms.sum(axis=-1)
                step = np.nan_to_num(np.log(total) * total / (terms @ self.shapes))
                log_age = log_age - step
                if np.all(np.abs(step) < 1e-12):
                    break
            ages: Floats = np.exp(log_age)
        return ages

    def life_left(self, age_hours: Floats | None, more_hazard: Floats) -> Floats:
        """The time in which a unit, new or of this age, takes on so much more hazard."""
        if age_hours is None:
            return self.age_at(more_hazard)
        return np.maximum(self.age_at(self.cumulative(age_hours) + more_hazard) - age_hours, 0)

    def times(self, factor: float) -> Self:
        """The life whose hazard is this one's times a factor."""
        return type(self)(self.shapes, self.scales_hours * factor ** (-1 / self.shapes))

    @cached_property
    def mean_and_sd_hours(self) -> tuple[float, float]:
        """For several modes, by the trapezoid rule in the log of the cumulative hazard."""
        if len(self.shapes) == 1:
            shape, scale = float(self.shapes[0]), float(self.scales_hours[0])
            first, second = math.gamma(1 + 1 / shape), math.gamma(1 + 2 / shape)
            return scale * first, scale * math.sqrt(second - first**2)
        ages = self.age_at(np.exp(_LOG_HAZARDS))
        weights = np.exp(_LOG_HAZARDS - np.exp(_LOG_HAZARDS))
        weights /= weights.sum()
        mean = weights @ ages
        return float(mean), float(np.sqrt(weights @ (ages - mean) ** 2))
