"""Preventive and no-fault draws in the log, and the interval of those that keep a schedule."""

import polars as pl

from sparewise.models import is_regular

from ..store import Database


def fit_planned_draws(database: Database, system: str) -> pl.DataFrame:
    """Rows for `out.planned_draws`, from the log that was just gathered."""
    draws = database.frame("rates/planned_draws")
    gap_variation = (draws["gap_sd_hours"] / draws["mean_gap_hours"]).fill_nan(1.0).fill_null(1.0)
    size_variation = draws["size_sd"] * draws["draws"] / draws["units"]
    is_even = is_regular(
        draws["gaps"].to_numpy(), gap_variation.to_numpy(), size_variation.to_numpy()
    )
    is_scheduled = (pl.col("action") == "preventive") & pl.Series(is_even, dtype=pl.Boolean)
    return draws.with_columns(
        system=pl.lit(system), interval_hours=pl.when(is_scheduled).then("mean_gap_hours")
    )
