"""The demand for a NIIN that several systems use, as the columns of one row of `out.rates`."""

import numpy as np
import polars as pl

from sparewise.models import Pools

from .forecasts import pool_demand

# `job_sizes` holds counts, so shares are written as parts of this many jobs.
_WHOLE_JOBS = 10**12


def summed_demand(uses: pl.DataFrame) -> pl.DataFrame:
    """One row for each NIIN of `uses`, whose rows have a rate and their `operating` units.

    Rates are for one unit, averaged over the units. A job's size is that of each system in
    proportion to its jobs. Uncertain rates add up to one gamma of the same mean and variance.
    """
    units, jobs = pl.col("operating"), pl.col("jobs_per_hour")
    rates = pl.col("point_rate_per_hour", "predictive_rate_per_hour")
    point, predictive = (_streams(uses, kind) for kind in ("point", "predictive"))
    shape = jobs.sum() ** 2 / (jobs**2 * pl.col("relative_variance")).sum()
    gamma = predictive.group_by("niin").agg(predictive_shape=pl.when(shape.is_finite()).then(shape))
    forecast = pl.struct(
        "units",
        "chances",
        weights=pl.lit([1.0]),
        ratios=pl.lit([1.0]),
        shapes=pl.concat_list(pl.col("predictive_shape").fill_null(0.0)),
    )
    forecasts = (
        _sizes(predictive)
        .group_by("niin")
        .all()
        .join(gamma, on="niin")
        .select(
            "niin",
            forecast=pl.when(pl.col("units").list.max() > 1).then(forecast.struct.json_encode()),
        )
    )
    seen = pl.struct("units", jobs=(pl.col("chances") * _WHOLE_JOBS).ceil().cast(pl.Int64))
    job_sizes = (
        _sizes(point)
        .group_by("niin")
        .agg(job_sizes="[" + seen.struct.json_encode().str.join(",") + "]")
    )
    summed = uses.group_by("niin").agg((rates * units).sum() / units.sum())
    for columns in (gamma, forecasts, job_sizes):
        summed = summed.join(columns, on="niin", how="left")
    return summed


def _streams(uses: pl.DataFrame, rates: str) -> pl.DataFrame:
    pools = Pools.of(installed=uses["operating"].to_numpy(), **pool_demand(uses, rates, "fitted"))
    return uses.select(
        "niin",
        jobs_per_hour=pl.Series(pools.operating * pools.rate_per_hour),
        relative_variance=pl.Series(pools.gammas.relative_variance),
        units=pl.Series(pools.sizes.units.astype(np.int64)).arr.to_list(),
        chances=pl.Series(pools.sizes.chances).arr.to_list(),
    )


def _sizes(streams: pl.DataFrame) -> pl.DataFrame:
    """One row for each NIIN and size of job, with its chance."""
    chances = pl.col("chances")
    return (
        streams.explode("units", "chances")
        .group_by("niin", "units", maintain_order=True)
        .agg((chances * pl.col("jobs_per_hour")).sum())
        .filter(chances > 0)
        .with_columns(chances / chances.sum().over("niin"))
    )
