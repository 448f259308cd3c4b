"""From each NIIN's counts and exposure to its rates, with each unit failing alone."""

import numpy as np
import polars as pl

from sparewise.models import Prior, fit_mtbf_weight, fit_prior, posterior_rates, rate_bounds

from ..units import HOURS_PER_DAY


def estimate_rates(evidence: pl.DataFrame) -> tuple[pl.DataFrame, Prior | None]:
    """Add the rate columns. There is no prior where every rate is a given MTBF."""
    failures, hours, mtbf, weight = (
        evidence[name].cast(pl.Float64).to_numpy()
        for name in ("failures", "exposure_hours", "given_mtbf_hours", "prior_weight_failures")
    )
    observed = ~np.isnan(hours)
    rate = np.where(observed, failures / hours, 1 / mtbf)
    low, high = rate_bounds(failures, hours)
    prior, predictive, shape = None, rate, np.full(len(rate), np.nan)
    if observed.any():
        # Parts that cannot stop the system have few critical failures, and would dilute the prior.
        peers = observed & evidence["is_modelled"].to_numpy()
        prior = fit_prior(failures[peers], hours[peers])
        judged = observed & ~np.isnan(mtbf) & np.isnan(weight)
        usual_weight = fit_mtbf_weight(failures[judged], hours[judged], mtbf[judged])
        mean, shape = posterior_rates(
            prior, failures, hours, mtbf, np.where(np.isnan(weight), usual_weight, weight)
        )
        predictive = np.where(observed, mean, rate)

    columns = {
        "rate_per_hour": rate,
        "rate_low": low,
        "rate_high": high,
        "predictive_rate_per_hour": predictive,
        "predictive_shape": shape,
    }
    rates = evidence.hstack(pl.DataFrame(columns, nan_to_null=True))
    return rates.with_columns(
        # A given MTBF stands until the part has a failure of its own.
        point_rate_per_hour=pl.coalesce(
            pl.when(pl.col("failures") == 0).then(1 / pl.col("given_mtbf_hours")), "rate_per_hour"
        ),
        mdbcf_days=_mean_days("rate_per_hour"),
        mdbcf_low_days=_mean_days("rate_high"),
        mdbcf_high_days=_mean_days("rate_low"),
    ), prior


def _mean_days(rate: str) -> pl.Expr:
    return pl.when(pl.col(rate) > 0).then(1 / (pl.col(rate) * HOURS_PER_DAY))
