"""Weibull and Kaplan-Meier fits to lives with censoring, late entry and counts."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, ndtri

from ..arrays import Floats, Ints
from .laws import fit_law
from .power_law import PowerLaws, fit_power_laws
from .samples import Sample

_ALPHA = 0.10
_MOST_ROUNDS = 3000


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
    """Every part's Weibull estimate and test of a constant rate, in one vectorised fit.

    A part with failures found at inspection has no such shortcut, and is fitted by itself.
    """
    failures = sample.units * sample.failed
    found = fit_power_laws(
        sample.part,
        sample.entry_hours,
        sample.age_hours,
        sample.units,
        np.bincount(sample.part, failures).astype(np.float64),
        np.bincount(sample.part, failures * np.log(sample.age_hours)).astype(np.float64),
    )
    for part in np.unique(sample.part[sample.is_interval]).tolist():
        lives = sample.of_part(part)
        weibull, constant = fit_law(lives, "weibull"), fit_law(lives, "constant")
        found.shape[part] = found.scale_hours[part] = found.p_value[part] = np.nan
        if weibull and constant:
            found.shape[part], found.scale_hours[part] = 1 / weibull.spread, weibull.scale_hours
            ratio = 2 * max(weibull.log_likelihood - constant.log_likelihood, 0)
            found.p_value[part] = chdtrc(1, ratio)
    return found


def fit_weibull(
    lives: Sample, shape: float, scale_hours: float
) -> tuple[Estimate, Estimate] | None:
    """The screen's shape and scale with their bounds. None if the likelihood has no clear peak.

    The bounds are normal in the logarithm, so they stay positive.
    """
    errors_of = _log_errors_with_inspections if lives.is_interval.any() else _log_errors
    with np.errstate(all="ignore"):
        spread = np.exp(ndtri(1 - _ALPHA / 2) * errors_of(lives, shape, scale_hours))
    if not np.isfinite(spread).all():
        return None
    fitted_shape, fitted_scale = (
        Estimate(value, value / factor, value * factor)
        for value, factor in zip((shape, scale_hours), spread.tolist(), strict=True)
    )
    return fitted_shape, fitted_scale


def _log_errors(lives: Sample, shape: float, scale_hours: float) -> Floats:
    """The standard errors of the logs of the shape and the scale, by the observed information.

    A late entry counts as a life of that age with a negative weight.
    """
    is_late, failures = lives.entry_hours > 0, lives.units @ lives.failed
    log_hazards = shape * np.log(np.r_[lives.age_hours, lives.entry_hours[is_late]] / scale_hours)
    hazards = np.r_[lives.units, -lives.units[is_late]] * np.exp(log_hazards)
    of_shape, shared = failures + hazards @ log_hazards**2, hazards @ log_hazards
    variances = np.array([failures, of_shape / shape**2]) / (of_shape * failures - shared**2)
    errors: Floats = np.sqrt(variances)
    return errors


def _log_errors_with_inspections(lives: Sample, shape: float, scale_hours: float) -> Floats:
    """The same by lifelines, started from the screen's estimate. NaN if it ends elsewhere."""
    from lifelines import WeibullFitter
    from lifelines.exceptions import ConvergenceError

    unknown = np.full(2, np.nan)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            fitter = WeibullFitter().fit_interval_censoring(
                lives.good_until_hours / scale_hours,
                np.where(lives.failed, lives.age_hours / scale_hours, np.inf),
                lives.failed & ~lives.is_interval,
                entry=lives.entry_hours / scale_hours,
                weights=lives.units,
                initial_point=np.array([1.0, shape]),
                timeline=[1.0],
            )
    except (ConvergenceError, ValueError, ArithmeticError):
        return unknown
    values = np.array([fitter.rho_, fitter.lambda_])
    errors: Floats = np.sqrt(np.diag(fitter.variance_matrix_.to_numpy()))[::-1] / values
    return errors if np.allclose(values, [shape, 1.0], rtol=1e-3) else unknown


def kaplan_meier(lives: Sample, most_steps: int) -> SurvivalSteps | None:
    """The product-limit curve by lifelines. None where late entry leaves nobody at risk."""
    if lives.is_interval.any():
        return _turnbull(lives, most_steps)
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
    # lifelines gives no value for an age at which no life has entered yet.
    survival = fitter.survival_function_.ffill().fillna(1.0).to_numpy()[:, 0]
    low, high = np.nan_to_num(fitter.confidence_interval_.to_numpy()).T
    return SurvivalSteps(ages, survival, np.minimum(low, survival), np.maximum(high, survival))


def _turnbull(lives: Sample, most_steps: int) -> SurvivalSteps:
    """Its counterpart for failures found at inspection (Turnbull 1976), which has no bounds.

    Each failure is shared among the steps of its interval as the curve so far would have it, and
    the product-limit curve of those shares is the next. That of lifelines takes no late entry.
    """
    good, failed, units = lives.good_until_hours, lives.failed, lives.units
    ages = np.unique(np.r_[0.0, lives.entry_hours, good, lives.age_hours])
    entry, first, last = (
        np.searchsorted(ages, x) for x in (lives.entry_hours, good, lives.age_hours)
    )

    def running_total(after: Ints, weights: Floats) -> Floats:
        return np.cumsum(np.bincount(after + 1, weights, len(ages) + 1), dtype=np.float64)[:-1]

    present = running_total(entry, units) - running_total(last[~failed], units[~failed])
    first, last, units = np.minimum(first, last - 1)[failed], last[failed], units[failed]
    survival: NDArray[Any] = np.linspace(1, 0.5, len(ages))
    for _ in range(_MOST_ROUNDS):
        pull = units / np.maximum(survival[first] - survival[last], 1e-12)
        failures = -np.diff(survival, prepend=1) * (
            running_total(first, pull) - running_total(last, pull)
        )
        at_risk = present - np.cumsum(failures) + failures
        before, survival = (
            survival,
            np.cumprod(1 - np.clip(failures / np.maximum(at_risk, 1e-9), 0, 1)),
        )
        if np.abs(survival - before).max() < 1e-8:
            break
    shown = np.unique(np.r_[0, last, len(ages) - 1])
    shown = shown[np.unique(np.linspace(0, len(shown) - 1, most_steps).round().astype(np.int64))]
    unknown = np.full(len(shown), np.nan)
    return SurvivalSteps(ages[shown], survival[shown], unknown, unknown)
