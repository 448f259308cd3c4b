"""Preventive and no-fault draws, by NIIN: how many to expect, and how a list covers them.

`draws` is the system's rows of `out.planned_draws`. Each array has an entry for each of `niins`.
On a whole ship a NIIN may have such rows from several systems.
"""

import numpy as np
import polars as pl

from sparewise.models import Floats, Ints, JobSizes, Pools, regular_units, with_random_draws

_IS_REGULAR = pl.col("interval_hours").is_not_null()


def units_per_hour(niins: pl.DataFrame, draws: pl.DataFrame) -> Floats:
    """The units that one ship is expected to draw in an hour of running."""
    rates = draws.group_by("niin").agg(rate=(pl.col("units") / pl.col("exposure_hours")).sum())
    found = _for_each(niins, rates)
    return (found["rate"].fill_null(0.0) * niins["operating"]).to_numpy()


def scheduled_units(niins: pl.DataFrame, draws: pl.DataFrame, running_hours: Floats) -> Ints:
    """The most units that one ship's regular draws take in these hours."""
    rows = niins.select("niin").with_row_index("row").join(draws.filter(_IS_REGULAR), on="niin")
    row, mean_size = rows["row"].to_numpy(), (rows["units"] / rows["draws"]).to_numpy()
    units = regular_units(running_hours[row], rows["interval_hours"].to_numpy(), mean_size)
    return np.bincount(row, units, minlength=len(niins)).astype(np.int64)


def with_irregular_draws(
    pools: Pools, niins: pl.DataFrame, draws: pl.DataFrame, *, is_predictive: bool
) -> Pools:
    """One ship's pools, with the draws that keep no schedule as further jobs."""
    found = _irregular(niins, draws)
    if not found["draws"].count():
        return pools
    # Jeffreys' prior adds half a draw.
    count = found["draws"] + 0.5 * is_predictive
    return with_random_draws(
        pools,
        (count / found["exposure_hours"]).fill_null(0.0).to_numpy(),
        count.fill_null(np.inf).to_numpy() if is_predictive else np.full(len(pools), np.inf),
        JobSizes.from_lists(found["sizes"].to_list(), found["shares"].to_list()),
    )


def ample_irregular_units(niins: pl.DataFrame, draws: pl.DataFrame, running_hours: Floats) -> Ints:
    """Enough for one ship's irregular draws in all but 1 deployment in 100, each at its largest."""
    from scipy.stats import nbinom

    found = _irregular(niins, draws)
    figures = found.select("draws", "exposure_hours", pl.col("sizes").list.max())
    count, on_record, size = figures.fill_null(strategy="one").to_numpy().T
    ahead = running_hours * niins["operating"].to_numpy()
    most = nbinom.ppf(0.99, count + 0.5, on_record / (on_record + ahead)) * size
    return np.where(found["draws"].is_null(), 0, most).astype(np.int64)


def _irregular(niins: pl.DataFrame, draws: pl.DataFrame) -> pl.DataFrame:
    """Each NIIN's irregular draws, the exposure that gives their rate, and each size's share."""
    by_size = draws.filter(~_IS_REGULAR).explode("sizes", "draws_by_size")
    count = pl.col("draws_by_size")
    rate = count / pl.col("exposure_hours")
    return _for_each(
        niins,
        by_size.group_by("niin").agg(
            "sizes",
            draws=count.sum(),
            exposure_hours=count.sum() / rate.sum(),
            shares=rate / rate.sum(),
        ),
    )


def _for_each(niins: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    return niins.select("niin").join(rows, on="niin", how="left", maintain_order="left")
