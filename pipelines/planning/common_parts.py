"""NIINs that several systems use, as one pool each."""

import polars as pl

from sparewise.models import rate_bounds
from sparewise.schemas import MEASURE_COLUMNS, EnduranceSettings, Notice, notices

from ..fitting import CHANGING, summed_demand
from ..units import HOURS_PER_DAY

_SUMMED = ("installed", "required", "operating", "on_hand")
_HIGHEST = (*MEASURE_COLUMNS.values(), "pack_size", "lead_time_days", "repair_hours")
_UNLIKE_RATES = 2.0


def merged_niins(uses: pl.DataFrame) -> pl.DataFrame:
    """`uses` has each system's rows of `planning/niins`, with typical rates filled in.

    A system with no rate of its own for a common part takes that of the others. Minimums and
    maximums add up, like the stock.
    """
    is_common = uses["niin"].is_duplicated()
    common = uses.filter(is_common).sort(
        "niin", "exposure_hours", descending=[False, True], nulls_last=True, maintain_order=True
    )
    if common.is_empty():
        return uses.sort("niin")
    rated = _best_rated(common)
    most = pl.col("max_spares")
    totals = common.group_by("niin").agg(
        pl.col(*_SUMMED, "min_spares").sum(),
        pl.col(_HIGHEST).max(),
        pl.when(most.is_not_null().all()).then(most.sum()),
        pl.col("nomenclature").drop_nulls().first(),
        pl.col("former_niins").explode().drop_nulls().unique(maintain_order=True),
    )
    # What does not add up, such as a Weibull life, is that of the system with the most exposure.
    merged = pl.concat([rated, common]).unique("niin", keep="first", maintain_order=True)
    for columns in (totals, *([summed_demand(rated), _evidence(rated)] if rated.height else [])):
        merged = merged.update(columns, on="niin", include_nulls=True)
    return pl.concat([uses.filter(~is_common), merged], how="vertical_relaxed").sort("niin")


def _best_rated(common: pl.DataFrame) -> pl.DataFrame:
    """Each NIIN's rows with a rate of their own or, if there are none, with a typical one."""
    is_own = pl.col("source") != "prior"
    return common.drop_nulls("source").filter(is_own | ~is_own.any().over("niin"))


def _evidence(rated: pl.DataFrame) -> pl.DataFrame:
    sums = (
        rated.drop_nulls("exposure_hours")
        .group_by("niin")
        .agg(pl.col("failures", "exposure_hours").sum())
    )
    low, high = rate_bounds(sums["failures"].to_numpy(), sums["exposure_hours"].to_numpy())
    rates = {
        "mdbcf_days": sums["failures"] / sums["exposure_hours"],
        "mdbcf_low_days": pl.Series(high),
        "mdbcf_high_days": pl.Series(low),
    }
    return sums.with_columns(
        pl.when(rate > 0).then(1 / rate / HOURS_PER_DAY).alias(name) for name, rate in rates.items()
    )


def common_part_notices(uses: pl.DataFrame, settings: EnduranceSettings) -> list[Notice]:
    """Names the common parts whose one pool is not exactly the sum of their uses."""
    rate = pl.col(f"{settings.rates}_rate_per_hour")
    is_uncertain = pl.col("predictive_shape").is_not_null() & (settings.rates == "predictive")
    # With a unit missing or ageing, the pool's rate depends on which system has which units.
    by_unit = (pl.col("installed") > pl.col("required")) | (not settings.cannibalize)
    ages = pl.col("life_pattern").is_in(CHANGING) & (settings.life == "weibull")
    common = (
        _best_rated(uses.filter(uses["niin"].is_duplicated()))
        .group_by("niin")
        .agg(
            is_several=pl.len() > 1,
            is_uncertain=is_uncertain.any(),
            spread=pl.when(by_unit.any()).then(rate.max() / rate.min()).fill_nan(1).fill_null(1),
            ages=ages.any(),
        )
        .filter("is_several")
        .sort("niin")
    )
    is_rough = (pl.col("spread") > _UNLIKE_RATES) | pl.col("ages")
    is_close = pl.col("is_uncertain") | (pl.col("spread") > 1 + 1e-9)
    return [
        *notices.planning.COMMON_PARTS_UNLIKE.naming(common.filter(is_rough)["niin"].to_list()),
        *notices.planning.COMMON_PARTS_APPROXIMATE.naming(
            common.filter(is_close, ~is_rough)["niin"].to_list()
        ),
    ]
