"""Notices about the choice between Weibull lives and constant rates."""

import polars as pl

from sparewise.schemas import Notice, notices

from .ageing_parts import ships_with_ages
from .system_model import CHANGES_WITH_AGE, SystemModel

_NOTABLE_UNITS_TO_A_BURST = 1.1


def life_notices(model: SystemModel) -> list[Notice]:
    """What the choice of life assumes. An unknown `--asset` is refused."""
    settings, kinds = model.settings, notices.planning
    if settings.life != "weibull":
        ageing = model.niins.filter(~model.has_short_lives_in_bursts).filter(CHANGES_WITH_AGE)
        wearing = ageing.filter(life_pattern="wear_out")["niin"].to_list()
        young = ageing.filter(life_pattern="infant_mortality")["niin"].to_list()
        return [
            *kinds.WEAR_OUT_IGNORED.naming(wearing),
            *kinds.INFANT_MORTALITY_IGNORED.naming(young),
            *([kinds.ASSET_UNUSED()] if settings.asset and not _has_own_rates(model) else []),
        ]
    niins = model.niins.filter(model.has_weibull_life)
    in_bursts = model.niins.filter(model.has_short_lives_in_bursts)["niin"].to_list()
    kept_as_bursts = kinds.SHORT_LIVES_PLANNED_AS_BURSTS.naming(in_bursts)
    if niins.is_empty():
        return [*kept_as_bursts] or [kinds.NO_WEIBULL_LIVES()]
    ships, ages = ships_with_ages(model.inputs, settings), model.inputs.ages
    is_known = pl.col("niin").is_in(ages["niin"].implode())
    if ships:
        ages = ages.filter(pl.col("asset").is_in(ships))
    counts = ages.group_by("niin").agg(known=pl.col("copies").sum())
    too_few = (
        niins.filter(is_known)
        .join(counts, on="niin", how="left", maintain_order="left")
        .filter(pl.col("known").fill_null(0) < pl.col("installed") * max(len(ships), 1))
    )
    bursts = pl.coalesce("bursts", "jobs")
    batched = niins.filter(pl.col("failures") > _NOTABLE_UNITS_TO_A_BURST * bursts)
    return [
        *kinds.BATCHES_PLANNED_BY_AGE.naming(batched["niin"].to_list()),
        *kept_as_bursts,
        *kinds.UNITS_TAKEN_AS_NEW.naming(niins.filter(~is_known)["niin"].to_list()),
        *kinds.AGES_BORROWED.naming(too_few["niin"].to_list()),
    ]


def _has_own_rates(model: SystemModel) -> bool:
    """Whether an asset is planned from its own parts or records."""
    settings, pattern = model.settings, model.inputs.fit["demand"]
    is_fitted = (settings.demand, settings.rates) == ("fitted", "predictive")
    return model.inputs.ships_differ or (is_fitted and bool(pattern and pattern["assets"]))
