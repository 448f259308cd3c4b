"""Weibull and Kaplan-Meier fits to lives with censoring, late entry and counts."""

import warnings
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from ..arrays import Flags, Floats, Ints
from .power_law import PowerLaws, fit_power_laws

_ALPHA = 0.10


@dataclass(frozen=True, eq=False)
class Sample:
    """Lives of several parts, numbered from 0. Each has `entry_hours` below `age_hours`."""

    part: Ints
    entry_hours: Floats
    age_hours: Floats
    failed: Flags
    units: Floats

    def of_part(self, part: int) -> Self:
        """One part's lives, with those alike merged, in an order that does not vary."""
        rows = self.part == part
        lives = np.column_stack([self.entry_hours[rows], self.age_hours[rows], self.failed[rows]])
        distinct, which = np.unique(lives, axis=0, return_inverse=True)
        units = np.bincount(which, self.units[rows]).astype(np.float64)
        entry, age, failed = distinct.T
        return type(self)(np.zeros(len(units), dtype=np.int64), entry, age, failed > 0, units)


@dataclass(frozen=True)
class Estimate:
    """A value with two-sided 90% bounds."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class SurvivalSteps:
    age_hours: Floats
    survival: Floats
    low: Floats
    high: Floats


def screen_lives(sample: Sample) -> PowerLaws:
    """Every part's Weibull estimate and test of a constant rate, in one vectorised fit."""
    failures = sample.units * sample.failed
    return fit_power_laws(
        sample.part,
        sample.entry_hours,
        sample.age_hours,
        sample.units,
        np.bincount(sample.part, failures).astype(np.float64),
        np.bincount(sample.part, failures * np.log(sample.age_hours)).astype(np.float64),
    )


def fit_weibull(
    lives: Sample, shape: float, scale_hours: float
) -> tuple[Estimate, Estimate] | None:
    """The shape and the scale by lifelines, started from the screen's. None if that fails.

    The screen has shown that an estimate exists, which lifelines does not check. The bounds are
    normal in the logarithm, so they stay positive.
    """
    from lifelines import WeibullFitter
    from lifelines.exceptions import ConvergenceError

    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            fitter = WeibullFitter().fit(
                lives.age_hours / scale_hours,
                lives.failed,
                entry=lives.entry_hours / scale_hours,
                weights=lives.units,
                initial_point=np.array([1.0, shape]),
                timeline=[1.0],
            )
            values = np.array([fitter.rho_, fitter.lambda_])
            errors = np.sqrt(np.diag(fitter.variance_matrix_.to_numpy()))[::-1]
            spread = np.exp(ndtri(1 - _ALPHA / 2) * errors / values)
    except (ConvergenceError, ValueError, ArithmeticError):
        return None
    if not (np.isfinite(spread).all() and np.allclose(values, [shape, 1.0], rtol=1e-3)):
        return None
    fitted_shape, fitted_scale = (
        Estimate(value, value / factor, value * factor)
        for value, factor in zip((values * [1, scale_hours]).tolist(), spread.tolist(), strict=True)
    )
    return fitted_shape, fitted_scale


def kaplan_meier(lives: Sample, most_steps: int) -> SurvivalSteps | None:
    """The product-limit curve by lifelines. None where late entry leaves nobody at risk."""
    from lifelines import KaplanMeierFitter
    from lifelines.exceptions import StatError

    ages = np.unique(np.r_[0.0, lives.age_hours[lives.failed], lives.age_hours.max()])
    ages = ages[np.unique(np.linspace(0, len(ages) - 1, most_steps).round().astype(np.int64))]
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            fitter = KaplanMeierFitter(alpha=_ALPHA).fit(
                lives.age_hours,
                lives.failed,
                entry=lives.entry_hours if lives.entry_hours.any() else None,
                weights=lives.units,
                timeline=ages,
            )
    except (StatError, ValueError):
        return None
    survival = fitter.survival_function_.to_numpy()[:, 0]
    low, high = np.nan_to_num(fitter.confidence_interval_.to_numpy()).T
    return SurvivalSteps(ages, survival, np.minimum(low, survival), np.maximum(high, survival))
