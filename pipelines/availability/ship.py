"""One ship as the resupply model sees it: its pools, their lead times and their repair times."""

from collections.abc import Collection, Container
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from sparewise.models import Floats, Pools, Series, has_exact_form
from sparewise.models import availability as resupply
from sparewise.schemas import EnduranceSettings, InputError, Notice, listed, notices
from sparewise.schemas import availability as accepted

from .. import planning
from ..fitting import fitted_store
from ..units import HOURS_PER_DAY


@dataclass(frozen=True, kw_only=True, eq=False)
class Ship:
    """Row i of `niins` is pool i: the model's row, with its demands and its logged downtime.

    Other sources of failure are one more pool, which needs no part and has `other_repair_hours`.
    """

    model: planning.SystemModel
    system: Series
    niins: pl.DataFrame
    other_repair_hours: float = 0.0
    notices: tuple[Notice, ...] = ()

    @property
    def pools(self) -> Pools:
        return self.model.pools.at_full_strength()

    @property
    def shared_niins(self) -> list[str]:
        """Those that serve a branch of a choice and something else too."""
        return self.niins["niin"].gather(self.model.layout.shared_pools).to_list()

    @property
    def cautious_families(self) -> list[str]:
        """More than without resupply, since here every unit keeps running and waits on its own."""
        if (assemblies := self.model.assemblies) is None:
            return []
        return self.niins["niin"].gather(assemblies.cautious_tops(self.pools)).to_list()

    @property
    def has_loose_bound(self) -> bool:
        """Whether the choices under children_required are followed only by a lower bound."""
        return bool(self.shared_niins) or not has_exact_form(self.system, self.pools)

    def covering_planned_use(self) -> "Ship":
        return replace(self, model=self.model.covering_planned_use())

    @property
    def lead_hours(self) -> Floats:
        return (self.niins["lead_time_days"].fill_null(0.0) * HOURS_PER_DAY).to_numpy()

    @property
    def repair_hours(self) -> Floats:
        return self.niins["repair_hours"].fill_null(0.0).to_numpy()

    @property
    def pool_hours(self) -> tuple[Floats, Floats]:
        """Each pool's lead time and repair time."""
        for_each = self.model.for_each_pool
        return for_each(self.lead_hours), for_each(self.repair_hours, self.other_repair_hours)

    @property
    def other_repair_load(self) -> float:
        """The hours that other sources stop one system, for each hour that it runs."""
        return (self.model.other_rate_per_hour or 0.0) * self.other_repair_hours

    def with_other_repairs(self, hours: float | None, niins: pl.DataFrame) -> "Ship":
        """Other sources take these hours to repair, or else the mean of these NIINs'."""
        if self.model.other_rate_per_hour is None:
            return self
        hours = (
            (_mean_repair_hours(niins, pl.col("repair_hours")) or 0.0) if hours is None else hours
        )
        notice = notices.availability.OTHER_REPAIR_TIME(hours=f"{hours:,.1f}")
        return replace(self, other_repair_hours=hours, notices=(notice,))


def read_ship(db: Path, system: str, settings: accepted.DemandSettings) -> Ship:
    """The ship with only the times that its records give."""
    shared = settings.model_dump(include=set(EnduranceSettings.model_fields))
    endurance = EnduranceSettings.model_validate(shared)
    with fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(database, system, endurance)
        model = planning.build_model(inputs, endurance)
        series = resupply.with_pools_in_series(model.system, model.layout.shared_pools)
        failing = model.under(planned=False).pools.at_full_strength()
        count = len(model.niins)
        niins = model.niins.with_columns(
            demands_per_hour=resupply.units_per_hour(failing)[:count],
            stops=resupply.stops_at_each_failure(series, model.pools)[:count],
        )
        logged = database.frame(
            "planning/logged_downtime",
            system=system,
            as_of=settings.as_of,
            count_all=settings.failures == "all",
            modelled=niins.select("niin", "stops"),
        )
    niins = niins.join(logged, on="niin", how="left", maintain_order="left")
    return Ship(model=model, system=series, niins=niins)


def with_all_times(
    ship: Ship, settings: accepted.AvailabilitySettings, given: Collection[str]
) -> tuple[Ship, list[Notice]]:
    """Fill in the blank times, and say what was assumed.

    A part that the crew cannot change has the times of the assembly that is swapped for it.
    """
    swapped = ship.model.swapped_for
    own = pl.col("lead_time_days", "repair_hours", "logged_hours", "longest_job_hours")
    if ship.model.other_rate_per_hour is not None:
        given = {*given} - {"repair_hours"}
    niins, found = with_times(ship.niins.with_columns(own.gather(swapped)), settings, given)
    needed = niins.with_columns(pl.col("niin").gather(swapped))
    if lacking := sorted(set(_failing(needed, pl.col("lead_time_days").is_null()))):
        raise InputError(
            f"These NIINs of {ship.model.inputs.system} have no lead time: {listed(lacking)}. "
            "Fill in lead_time_days in the parts list, or give --lead-time-days for the blanks."
        )
    niins = niins.with_columns(lead_time_days=_longest_lead_days(ship, niins["lead_time_days"]))
    ship = replace(ship, niins=niins).with_other_repairs(settings.repair_hours, niins)
    # Regular draws are always on order for a lead time.
    reserve_hours = np.maximum(ship.lead_hours, ship.model.settings.hours * settings.with_endurance)
    return replace(ship, model=replace(ship.model, reserve_hours=reserve_hours)), found


def _longest_lead_days(ship: Ship, days: pl.Series) -> pl.Series:
    """A part that is sealed in several assemblies takes the longest of their lead times."""
    if (uses := ship.model.assemblies) is None:
        return days
    longest, sealed = days.to_numpy().copy(), uses.is_sealed[uses.part]
    part, assembly = uses.part[sealed], uses.assembly[sealed]
    while (longest[assembly] > longest[part]).any():
        np.fmax.at(longest, part, longest[assembly])
    return pl.Series(longest, nan_to_null=True)


def with_times(
    niins: pl.DataFrame, settings: accepted.DemandSettings, given: Container[str]
) -> tuple[pl.DataFrame, list[Notice]]:
    """The flags only fill blanks. Of one that was `given`, say where it had no effect."""
    has_own = {
        "lead_time_days": niins["lead_time_days"].is_not_null(),
        "repair_hours": niins["repair_hours"].is_not_null() | niins["logged_hours"].is_not_null(),
    }
    unused = [
        notices.availability.FLAG_FILLS_BLANKS(
            flag=f"--{name.replace('_', '-')}",
            which="any NIIN"
            if own.all()
            else f"these NIINs: {listed(niins['niin'].filter(own).to_list())}",
        )
        for name, own in has_own.items()
        if name in given and own.any()
    ]
    lead_time_days = pl.coalesce("lead_time_days", pl.lit(settings.lead_time_days, pl.Float64))
    niins, found = _with_repair_times(niins.with_columns(lead_time_days), settings.repair_hours)
    return niins, [*unused, *found]


def _mean_repair_hours(niins: pl.DataFrame, known: pl.Expr) -> float | None:
    weight = pl.col("demands_per_hour").filter(known.is_not_null())
    mean = (known.drop_nulls().dot(weight) / weight.sum()).fill_nan(None)
    hours: float | None = niins.select(mean).item()
    return hours


def _with_repair_times(
    niins: pl.DataFrame, default_hours: float | None
) -> tuple[pl.DataFrame, list[Notice]]:
    """Take the parts list's, else the log's, else the flag's, else the mean of the other NIINs."""
    typical = _mean_repair_hours(niins, pl.coalesce("repair_hours", "logged_hours"))
    sources = {
        "parts": pl.col("repair_hours"),
        "events": pl.col("logged_hours"),
        "flag": pl.lit(default_hours, pl.Float64),
        "typical": pl.lit(typical, pl.Float64),
    }
    niins = niins.with_columns(
        repair_hours=pl.coalesce(sources.values()),
        repair_source=pl.coalesce(
            pl.when(hours.is_not_null()).then(pl.lit(name)) for name, hours in sources.items()
        ),
    )
    source = pl.col("repair_source")
    waited = pl.col("longest_job_hours") >= pl.col("lead_time_days") * HOURS_PER_DAY
    kinds, is_logged = notices.availability, source == "events"
    return niins, [
        *kinds.NO_REPAIR_TIME.naming(_failing(niins, source.is_null())),
        *kinds.TYPICAL_REPAIR_TIME.naming(
            _failing(niins, source == "typical"), hours=f"{typical or 0:,.1f}"
        ),
        *kinds.DOWNTIME_AS_REPAIR_TIME.naming(_failing(niins, is_logged)),
        *kinds.DOWNTIME_INCLUDES_WAIT.naming(
            _failing(niins, is_logged & waited & (pl.col("lead_time_days") > 0))
        ),
    ]


def _failing(niins: pl.DataFrame, condition: pl.Expr) -> list[str]:
    return niins.filter(condition, pl.col("demands_per_hour") > 0)["niin"].to_list()
