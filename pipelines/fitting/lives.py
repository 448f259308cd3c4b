"""Weibull lives: a quick fit of every NIIN, then bounds from lifelines for the most important."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from sparewise.models import Ints, lives

from .. import progress
from ..store import Database
from .results import LifeFit

FEWEST_TO_FIT = 3
# The likelihood-ratio test rejects too readily on fewer.
FEWEST_TO_FLAG = 5
_MOST_REFITS = 20
_MOST_LIVES_REFITTED = 200_000
_LIVES_AT_ONCE = 1_000_000
_CURVE_STEPS = 100


def fit_lives(
    database: Database, system: str, rates: pl.DataFrame, all_lives: bool
) -> list[LifeFit]:
    """Store and return a fit, or the reason for none, for each NIIN that has failed."""
    niins = database.frame("rates/life_niins")
    fits = screen_lives(database, system, niins)
    chosen = _parts_to_refit(fits, niins["row_count"].to_numpy(), all_lives)
    with progress.stage(f"Fitting lives for {system}") as advance:
        done = 0
        for parts, sample in _samples(database, niins, chosen):
            for number, part in enumerate(parts):
                fits[part] = _refit_with_bounds(database, fits[part], sample.of_part(number))
                done += 1
                advance(done / len(chosen))

    ageless = rates.filter(pl.col("failures") > 0).join(niins, on="niin", how="anti")["niin"]
    reason = "no failure has a known age, which takes a serial, a position or a single unit"
    fits += [
        LifeFit(system=system, niin=niin, lives=0, failures=0, no_estimate_reason=reason)
        for niin in ageless
    ]
    database.append_records("out.lives", fits)
    return fits


def with_lives(rates: pl.DataFrame, fits: Sequence[LifeFit]) -> pl.DataFrame:
    schema = {
        "niin": pl.String,
        "weibull_shape": pl.Float64,
        "weibull_scale_hours": pl.Float64,
        "life_pattern": pl.String,
    }
    rows = [(fit.niin, fit.shape, fit.scale_hours, fit.pattern) for fit in fits]
    found = pl.DataFrame(rows, schema, orient="row")
    return rates.join(found, on="niin", how="left", maintain_order="left")


def screen_lives(database: Database, system: str, niins: pl.DataFrame) -> list[LifeFit]:
    """A quick fit, without bounds, for each row of `rates/life_niins`. Nothing is stored."""
    failures = niins["failures"].to_numpy()
    shape, scale, p_value = np.full((3, len(niins)), np.nan)
    for parts, sample in _samples(database, niins, np.flatnonzero(failures >= FEWEST_TO_FIT)):
        found = lives.screen_lives(sample)
        shape[parts], scale[parts], p_value[parts] = found.shape, found.scale_hours, found.p_value
    flagged = lives.discoveries(np.where(failures >= FEWEST_TO_FLAG, p_value, np.nan))

    fits = []
    for part, row in enumerate(niins.select("niin", "lives", "failures").iter_rows(named=True)):
        fit = LifeFit(system=system, **row)
        if fit.failures < FEWEST_TO_FIT:
            fit = replace(
                fit, no_estimate_reason=f"fewer than {FEWEST_TO_FIT} failures of known age"
            )
        elif np.isnan(shape[part]):
            fit = replace(fit, no_estimate_reason="the failure ages fix no believable shape")
        else:
            changing = "wear_out" if shape[part] > 1 else "infant_mortality"
            fit = replace(
                fit,
                shape=float(shape[part]),
                scale_hours=float(scale[part]),
                constant_rate_p_value=float(p_value[part]),
                pattern=changing if flagged[part] else "constant",
            )
        fits.append(fit)
    return fits


def _parts_to_refit(fits: Sequence[LifeFit], row_counts: Ints, all_lives: bool) -> Ints:
    """The parts to give bounds: first those whose rate changes with age, then the most failed."""
    ranked = np.lexsort(
        ([-fit.failures for fit in fits], [fit.pattern in (None, "constant") for fit in fits])
    ).astype(np.int64)
    if all_lives:
        return np.sort(ranked)
    ranked = ranked[:_MOST_REFITS]
    earlier_rows = np.cumsum(row_counts[ranked]) - row_counts[ranked]
    return np.sort(ranked[earlier_rows < _MOST_LIVES_REFITTED])


def _samples(
    database: Database, niins: pl.DataFrame, parts: Ints
) -> Iterator[tuple[Ints, lives.Sample]]:
    """The lives of these parts, a bounded number at a time, each batch numbered from 0."""
    batch = np.cumsum(niins["row_count"].to_numpy()[parts]) // _LIVES_AT_ONCE
    for number in np.unique(batch):
        some = parts[batch == number]
        rows = database.frame("rates/lives", parts=some.tolist())
        yield (
            some,
            lives.Sample(
                part=np.searchsorted(some, rows["part"].to_numpy()),
                entry_hours=rows["entry_hours"].to_numpy(),
                age_hours=rows["age_hours"].to_numpy(),
                failed=rows["failed"].to_numpy(),
                units=rows["units"].cast(pl.Float64).to_numpy(),
            ),
        )


def _refit_with_bounds(database: Database, fit: LifeFit, sample: lives.Sample) -> LifeFit:
    """Add the bounds and store the Kaplan-Meier curve. If lifelines fails, the quick fit stands."""
    if curve := lives.kaplan_meier(sample, _CURVE_STEPS):
        steps = {
            "age_hours": curve.age_hours,
            "survival": curve.survival,
            "survival_low": curve.low,
            "survival_high": curve.high,
        }
        database.append(
            "out.kaplan_meier", pl.DataFrame({"system": fit.system, "niin": fit.niin, **steps})
        )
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
