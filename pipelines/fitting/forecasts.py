"""A NIIN's job sizes and gammas, between the models' arrays and the store's JSON columns.

`forecast` holds the chance of each size and, where the rate is a mixture, each gamma's weight,
mean over the whole mean, and shape. It is null for single units at a rate of one gamma.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from sparewise.models import Floats, JobSizes, demand

_LISTS = pl.List(pl.Float64)
_FORECAST = pl.Struct(
    {"units": pl.List(pl.Int64)} | dict.fromkeys(("chances", "weights", "ratios", "shapes"), _LISTS)
)
_JOB_SIZES = pl.List(pl.Struct({"units": pl.Int64, "jobs": pl.Int64}))


def forecast_column(sizes: demand.SizeChances, rates: demand.GammaMixture) -> pl.Series:
    """Of the first parts of `sizes`, one for each rate."""
    gammas = {
        "weights": rates.weights,
        "ratios": rates.class_rates_per_hour / rates.mean_per_hour[:, None],
        "shapes": rates.shapes,
    }
    frame = (
        pl.DataFrame({"part": sizes.part, "units": sizes.units, "chances": sizes.chance})
        .group_by("part", maintain_order=True)
        .all()
        .head(len(rates.shapes))
        .with_columns(pl.Series(name, each).arr.to_list() for name, each in gammas.items())
    )
    is_needed = (pl.col("units").list.max() > 1) | (rates.shapes.shape[1] > 1)
    as_json = pl.struct(pl.exclude("part")).struct.json_encode()
    return frame.select(forecast=pl.when(is_needed).then(as_json)).to_series()


def job_sizes_column(seen: demand.SizeCounts, parts: int) -> pl.Series:
    sizes = (
        pl.DataFrame({"part": seen.part, "units": seen.units, "jobs": seen.jobs})
        .group_by("part")
        .agg(job_sizes=pl.struct("units", "jobs").struct.json_encode().str.join(","))
    )
    every = pl.DataFrame({"part": np.arange(parts)})
    listed = every.join(sizes, on="part", how="left", maintain_order="left")["job_sizes"]
    return ("[" + listed.fill_null("") + "]").alias("job_sizes")


def with_typical_rates(niins: pl.DataFrame, fit: Mapping[str, Any]) -> pl.DataFrame:
    """Give the NIINs with no source the prior of a row of `out.fits`, if that has a mean."""
    if not (fit["prior"] and fit["prior"]["mean_rate_per_hour"]):
        return niins
    prior, forecast = fit["prior"], fit["typical_forecast"]
    typical = {
        "source": "prior",
        "point_rate_per_hour": 0.0,
        "predictive_rate_per_hour": prior["mean_rate_per_hour"],
        "predictive_shape": prior["shape"],
        "forecast": forecast and json.dumps(forecast),
    }
    return niins.with_columns(
        pl.when(pl.col("source").is_null()).then(pl.lit(value)).otherwise(name).alias(name)
        for name, value in typical.items()
    )


def pool_demand(niins: pl.DataFrame, rates: str, demand_kind: str) -> dict[str, Any]:
    """The arguments of `Pools.of` that describe demand, from columns of `out.rates`.

    The stored rates count units, and a pool's rate counts jobs.
    """
    units_per_hour = niins[f"{rates}_rate_per_hour"].to_numpy()
    if rates == "point":
        sizes = _sizes_seen(niins["job_sizes"]) if demand_kind == "fitted" else None
        mean_units = 1.0 if sizes is None else sizes.mean_units
        return {"rate_per_hour": units_per_hour / mean_units, "job_sizes": sizes}
    shape = niins["predictive_shape"].fill_null(np.inf).to_numpy()
    if not niins["forecast"].count():
        return {"rate_per_hour": units_per_hour, "rate_shape": shape}
    forecast = niins["forecast"].str.json_decode(_FORECAST).struct.unnest()
    sizes = _job_sizes(forecast["units"], forecast["chances"])
    shapes = _padded(forecast["shapes"])
    shapes[:, 0] = np.where(niins["forecast"].is_null().to_numpy(), shape, shapes[:, 0])
    return {
        "rate_per_hour": (units_per_hour / sizes.mean_units)[:, None] * _padded(forecast["ratios"]),
        "rate_shape": np.where(shapes > 0, shapes, np.inf),
        "rate_weights": _padded(forecast["weights"]),
        "job_sizes": sizes,
    }


def _sizes_seen(column: pl.Series) -> JobSizes | None:
    if not column.count():
        return None
    seen = column.str.json_decode(_JOB_SIZES)
    units, jobs = (seen.list.eval(pl.element().struct.field(name)) for name in ("units", "jobs"))
    return _job_sizes(units, jobs)


def _job_sizes(units: pl.Series, weights: pl.Series) -> JobSizes:
    chances = _padded(weights)
    return JobSizes.of(_padded(units), chances / chances.sum(1, keepdims=True))


def _padded(lists: pl.Series) -> Floats:
    """A row for each list, filled out with zeros. A null or empty list is taken as [1]."""
    lengths = lists.list.len().fill_null(0).to_numpy()
    rows = np.zeros((len(lists), max(lengths.max(initial=1), 1)))
    rows[lengths == 0, 0] = 1.0
    values = lists.filter(lengths > 0).explode().drop_nulls().to_numpy()
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = values
    return rows
