"""The stock that an audit must leave aboard, and why."""

import numpy as np
import polars as pl

from sparewise.models import Ints

from .. import planning
from .results import UnjudgedStock

_NOTABLE_PLANNED_UNITS = 0.05
_NO_RATE = "It has no failure records or MTBF."


def why_kept_whole(model: planning.SystemModel) -> pl.Series:
    """For each modelled NIIN, the reason that its need is not known, or null."""
    settings = model.settings
    planned = pl.Series(model.planned_per_hour * settings.hours)
    is_assembly = model.assemblies.indenture().is_assembly if model.assemblies else model.is_sealed
    reason = (
        pl.when(pl.col("niin").is_in(model.unrated_niins))
        .then(pl.lit(_NO_RATE))
        .when(pl.col(f"{settings.rates}_rate_per_hour") == 0, ~pl.Series(is_assembly))
        .then(pl.lit("It has no failure on record, so point rates take it as never failing."))
        .when((planned >= _NOTABLE_PLANNED_UNITS) & (not settings.planned))
        .then(pl.lit("It has planned use, which only --planned allows for."))
    )
    return model.niins.select(reason).to_series()


def unjudged_stock(
    model: planning.SystemModel, minimums: Ints, held: Ints
) -> tuple[UnjudgedStock, ...]:
    """`model` has the stock aboard. The arrays have an entry for each of its NIINs."""
    niin, on_hand = pl.col("niin"), model.niins["on_hand"].to_numpy()
    at_minimum = pl.Series((minimums > 0) & (np.minimum(held, on_hand) <= minimums))
    under_minimum = pl.format("It is held under a minimum of {}.", pl.Series(minimums))
    modelled = model.niins.select(
        "niin",
        "nomenclature",
        on_hand=pl.Series(np.minimum(held, on_hand)),
        reason=pl.coalesce(why_kept_whole(model), pl.when(at_minimum).then(under_minimum)),
    )
    columns = ("niin", "nomenclature", "on_hand")
    left_out = model.inputs.niins.join(model.niins, on="niin", how="anti").select(
        *columns,
        reason=pl.when(niin.is_in(model.screened_niins))
        .then(pl.lit("It is left out by --max-mdbcf."))
        .otherwise(pl.lit(_NO_RATE)),
    )
    unmodelled = model.inputs.unmodelled.select(
        *columns,
        reason=pl.when("is_listed")
        .then(pl.lit("It is not modelled: its impact is minor, or it is not fitted."))
        .otherwise(pl.lit("It is not in the parts list.")),
    )
    rows = pl.concat([modelled.drop_nulls("reason"), left_out, unmodelled]).sort("niin")
    return tuple(UnjudgedStock(**row) for row in rows.filter(pl.col("on_hand") > 0).to_dicts())
