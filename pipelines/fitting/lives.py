"""Weibull lives: a quick fit of every NIIN, then bounds and rival laws for the most important."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import polars as pl

from sparewise.models import Ints, lives
from sparewise.schemas import FitSettings

from .. import progress
from ..store import Database
from .failure_modes import pattern_of, planned_hazard, screen_modes
from .life_results import LifeFit, WeibullFit
from .life_samples import CHANGING, FEWEST_TO_FIT, estimates, part_samples, samples

_MOST_REFITS = 20
_MOST_LIVES_REFITTED = 200_000
_CURVE_STEPS = 100

Fit = TypeVar("Fit", bound=WeibullFit)


def fit_lives(
    database: Database, system: str, rates: pl.DataFrame, settings: FitSettings
) -> list[LifeFit]:
    """Store and return a fit, or the reason for none, for each NIIN that has failed.

    A stated shape also gives a bound for those that have not.
    """
    niins = database.frame("rates/life_niins", with_unfailed=settings.shape is not None)
    fits = screen_lives(database, system, niins)
    chosen = _parts_to_refit(fits, niins["row_count"].to_numpy(), settings.all_lives)
    curves = list[pl.DataFrame]()
    with progress.stage(f"Fitting lives for {system}") as advance:
        for done, (part, sample) in enumerate(part_samples(database, niins, chosen), 1):
            curves += _curve(fits[part], sample)
            fits[part] = _in_detail(fits[part], sample)
            advance(done / len(chosen))
    if curves:
        database.append("out.kaplan_meier", pl.concat(curves).fill_nan(None))
    if settings.shape is not None:
        for part, sample in part_samples(database, niins, np.arange(niins.height)):
            scale, low = lives.scale_for_shape(sample, settings.shape)
            fits[part] = replace(
                fits[part],
                stated_shape=settings.shape,
                stated_scale_hours=scale,
                stated_scale_low_hours=low,
            )

    ageless = rates.filter(pl.col("failures") > 0).join(niins, on="niin", how="anti")["niin"]
    reason = "no failure has a known age, which takes a serial, a position or a single unit"
    fits += [
        LifeFit(system=system, niin=niin, lives=0, failures=0, no_estimate_reason=reason)
        for niin in ageless
    ]
    database.append_records("out.lives", fits)
    return fits


def with_lives(rates: pl.DataFrame, fits: Sequence[LifeFit]) -> pl.DataFrame:
    def modes(fit: LifeFit) -> str | None:
        if not pattern_of(fit.modes) or (hazard := planned_hazard(fit)) is None:
            return None
        return json.dumps([hazard.shapes.tolist(), hazard.scales_hours.tolist()])

    schema = {
        "niin": pl.String,
        "weibull_shape": pl.Float64,
        "weibull_scale_hours": pl.Float64,
        "life_pattern": pl.String,
        "weibull_modes": pl.String,
    }
    rows = [(fit.niin, fit.shape, fit.scale_hours, fit.pattern, modes(fit)) for fit in fits]
    found = pl.DataFrame(rows, schema, orient="row")
    return rates.join(found, on="niin", how="left", maintain_order="left")


def screen_lives(database: Database, system: str, niins: pl.DataFrame) -> list[LifeFit]:
    """A quick fit, without bounds, for each row of `rates/life_niins`. Nothing is stored."""
    failures, found = niins["failures"].to_numpy(), np.full((3, len(niins)), np.nan)
    for parts, sample in samples(database, niins, np.flatnonzero(failures >= FEWEST_TO_FIT)):
        laws = lives.screen_lives(sample)
        found[:, parts] = laws.shape, laws.scale_hours, laws.p_value
    rows = niins.select("niin", "lives", "failures").iter_rows(named=True)
    fits = [
        LifeFit(system=system, **row, **fields)
        for row, fields in zip(rows, estimates(failures, found), strict=True)
    ]
    for part, modes in screen_modes(database, niins).items():
        pooled = fits[part].pattern
        fits[part] = replace(
            fits[part], modes=modes, pattern=pooled and (pattern_of(modes) or pooled)
        )
    return fits


def _parts_to_refit(fits: Sequence[LifeFit], row_counts: Ints, all_lives: bool) -> Ints:
    """The parts to give bounds: first those whose rate changes with age, then the most failed."""
    failures = np.array([fit.failures for fit in fits], dtype=np.int64)
    ranked = np.lexsort((-failures, np.array([fit.pattern not in CHANGING for fit in fits])))
    ranked = ranked[failures[ranked] > 0].astype(np.int64)
    if all_lives:
        return np.sort(ranked)
    ranked = ranked[:_MOST_REFITS]
    earlier_rows = np.cumsum(row_counts[ranked]) - row_counts[ranked]
    return np.sort(ranked[earlier_rows < _MOST_LIVES_REFITTED])


def _curve(fit: LifeFit, sample: lives.Sample) -> list[pl.DataFrame]:
    """The rows of `out.kaplan_meier`, if there is a curve."""
    if (curve := lives.kaplan_meier(sample, _CURVE_STEPS)) is None:
        return []
    steps = {
        "age_hours": curve.age_hours,
        "survival": curve.survival,
        "survival_low": curve.low,
        "survival_high": curve.high,
    }
    return [pl.DataFrame({"system": fit.system, "niin": fit.niin, **steps})]


def _in_detail(fit: LifeFit, sample: lives.Sample) -> LifeFit:
    """Add the bounds, of the part and of its modes, and the comparison of laws."""
    modes = tuple(_with_bounds(mode, sample.of_mode(i)) for i, mode in enumerate(fit.modes))
    fit = replace(_with_bounds(fit, sample), modes=modes)
    if fit.shape is None or (weibull := lives.fit_law(sample, "weibull")) is None:
        return fit
    lognormal, constant = lives.fit_law(sample, "lognormal"), lives.fit_law(sample, "constant")
    return replace(
        fit,
        supported_laws=tuple(lives.supported_laws([*filter(None, [weibull, lognormal, constant])])),
        weibull_aic=weibull.aic,
        constant_aic=constant.aic if constant else None,
        lognormal_aic=lognormal.aic if lognormal else None,
        lognormal_median_hours=lognormal.scale_hours if lognormal else None,
        lognormal_sigma=lognormal.spread if lognormal else None,
    )


def _with_bounds(fit: Fit, sample: lives.Sample) -> Fit:
    """If lifelines fails, the quick fit stands."""
    if fit.shape is None or fit.scale_hours is None:
        return fit
    if (found := lives.fit_weibull(sample, fit.shape, fit.scale_hours)) is None:
        return fit
    shape, scale = found
    return replace(
        fit,
        shape=shape.value,
        shape_low=shape.low,
        shape_high=shape.high,
        scale_hours=scale.value,
        scale_low_hours=scale.low,
        scale_high_hours=scale.high,
    )
