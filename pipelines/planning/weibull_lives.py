"""Weibull lives and present ages, for the NIINs whose fit rejects a constant rate."""

import numpy as np
import polars as pl

from sparewise.models import simulation
from sparewise.schemas import InputError, Notice, did_you_mean, listed, notices

from .system_model import CHANGES_WITH_AGE, SystemModel


def present_ages(model: SystemModel) -> dict[int, simulation.Ages]:
    """By pool. A ship with no ages of its own for a NIIN has those of the whole fleet."""
    by_niin = model.inputs.ages.partition_by("niin", as_dict=True)
    ages = {}
    for pool in np.flatnonzero(model.has_weibull_life).tolist():
        if (rows := by_niin.get((model.niins["niin"][pool],))) is None:
            continue
        hours = np.repeat(rows["age_hours"].to_numpy(), rows["copies"].to_numpy())
        hours = hours / model.settings.duty_cycle  # The simulator keeps calendar time.
        # The rows are in order of asset, so each ship's ages lie together.
        spans = rows.group_by("asset", maintain_order=True).agg(count=pl.col("copies").sum())
        spans = spans.with_columns(start=pl.col("count").cum_sum() - pl.col("count"))
        own = {asset: (start, count) for asset, count, start in spans.rows()}
        start, count = np.array([own.get(s, (0, len(hours))) for s in _ships(model) or [""]]).T
        ages[pool] = simulation.Ages(hours, start, count)
    return ages


def _ships(model: SystemModel) -> list[str]:
    """The ships of the fleet that a simulated ship may be."""
    wanted, assets = model.settings.asset, model.inputs.assets
    if wanted is None:
        return list(assets)
    found = [name for name in assets if name == wanted]
    found = found or [name for name in assets if name.casefold() == wanted.strip().casefold()]
    if not found:
        known = f"Ages are known for {listed(assets)}." if assets else "No ship has any."
        raise InputError(
            f"--asset {wanted!r} names no ship of {model.inputs.system} with parts of known age. "
            f"{known}{did_you_mean(wanted, assets) or ' Leave it out to use the whole fleet.'}"
        )
    return found[:1]


def life_notices(model: SystemModel) -> list[Notice]:
    """What the choice of life assumes. An unknown `--asset` is refused."""
    settings, kinds = model.settings, notices.planning
    if settings.life != "weibull":
        ageing = model.niins.filter(CHANGES_WITH_AGE)
        wearing = ageing.filter(life_pattern="wear_out")["niin"].to_list()
        young = ageing.filter(life_pattern="infant_mortality")["niin"].to_list()
        return [
            *kinds.WEAR_OUT_IGNORED.naming(wearing),
            *kinds.INFANT_MORTALITY_IGNORED.naming(young),
            *([kinds.ASSET_UNUSED()] if settings.asset and not _has_own_rates(model) else []),
        ]
    niins = model.niins.filter(model.has_weibull_life)
    if niins.is_empty():
        return [kinds.NO_WEIBULL_LIVES()]
    ships, ages = _ships(model), model.inputs.ages
    is_known = pl.col("niin").is_in(ages["niin"].implode())
    if ships:
        ages = ages.filter(pl.col("asset").is_in(ships))
    counts = ages.group_by("niin").agg(known=pl.col("copies").sum())
    too_few = (
        niins.filter(is_known)
        .join(counts, on="niin", how="left", maintain_order="left")
        .filter(pl.col("known").fill_null(0) < pl.col("installed") * max(len(ships), 1))
    )
    return [
        *kinds.UNITS_TAKEN_AS_NEW.naming(niins.filter(~is_known)["niin"].to_list()),
        *kinds.AGES_BORROWED.naming(too_few["niin"].to_list()),
    ]


def _has_own_rates(model: SystemModel) -> bool:
    """Whether an asset is planned from its own records."""
    settings, pattern = model.settings, model.inputs.fit["demand"]
    is_fitted = (settings.demand, settings.rates) == ("fitted", "predictive")
    return is_fitted and bool(pattern and pattern["assets"])
