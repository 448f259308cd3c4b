"""A fit to the dated records before a day, which is never stored."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl

from sparewise.schemas import EnduranceSettings

from ..store import Database
from .demand import fit_demand
from .evidence import Cutoff, gather_event_lives, gather_evidence
from .lives import screen_lives, with_lives
from .planned_draws import fit_planned_draws
from .results import RatePrior


@dataclass(frozen=True, kw_only=True, eq=False)
class EarlierFit:
    """The frames are as in `out`. `ages` and `planned_draws` are None if no setting uses them."""

    rates: pl.DataFrame
    prior: RatePrior | None
    fit_columns: dict[str, Any]
    ages: pl.DataFrame | None
    planned_draws: pl.DataFrame | None


def earlier_fit(
    database: Database, system: str, settings: EnduranceSettings, before: date
) -> EarlierFit:
    """Its evidence stays gathered."""
    tables = gather_evidence(database, system, settings.failures, Cutoff.dated_before(before))
    demand = fit_demand(database, system, settings.demand)
    rates = demand.rates(settings.asset)
    has_log, ages = "events" in tables, None
    if settings.life == "weibull":
        if has_log:
            gather_event_lives(database)
        rates = with_lives(
            rates,
            screen_lives(database, system, database.frame("rates/life_niins", with_unfailed=False)),
        )
        ages = database.frame("replay/present_ages")
    return EarlierFit(
        rates=rates,
        prior=demand.prior,
        fit_columns=demand.columns,
        ages=ages,
        planned_draws=fit_planned_draws(database, system) if settings.planned and has_log else None,
    )
