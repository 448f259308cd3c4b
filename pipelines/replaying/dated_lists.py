"""The lists that would have been made on a past date, and the chance that each window was given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np
import polars as pl

from sparewise.models import Floats, Ints
from sparewise.schemas import ReplaySettings

from .. import planning
from ..loading import part_numbers_of
from ..store import Database
from ..units import HOURS_PER_DAY
from .history import History

# Hours within this share of those planned for are taken as the same.
_SAME_HOURS = 0.05
_LEAST_DUTY = 1e-4
_RECENT_PERIODS = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class DatedList:
    """`windows` are those that it is played on, each with the chance `promised`."""

    planned_on: date
    duty_cycle: float | None
    spares: dict[str, int]
    total_cost: float | None
    windows: pl.DataFrame


def lists_on(
    database: Database,
    inputs: planning.SystemInputs,
    settings: ReplaySettings,
    history: History,
    windows: pl.DataFrame,
    most_lists: int,
) -> Iterator[Callable[[], DatedList]]:
    """Fit the records before these windows. Gives the work of each list, which needs no store.

    There is one for each duty, or for the whole fleet.
    """
    first_period = windows["period"][0]
    planned_on: date = history.periods["known_before"][first_period]
    planned_on = min(planned_on, settings.split or date.max)
    known = planning.inputs_before(database, inputs, settings, planned_on)
    if not known.niins["source"].count():
        return
    if history.basis != "assets":
        known, windows = _for_the_fleet(known, history, windows, settings)
        yield partial(_dated_list, known, settings, planned_on, None, windows)
        return
    windows = _with_planned_duty(windows, database.frame("replay/earlier_duty"), most_lists)
    for (duty,), alike in windows.group_by("planned_duty", maintain_order=True):
        alike = alike.with_columns(hours_ratio=pl.col("duty") / duty)
        yield partial(_dated_list, known, settings, planned_on, duty, alike)


def _with_planned_duty(windows: pl.DataFrame, earlier: pl.DataFrame, most: int) -> pl.DataFrame:
    """The duty that the assets table gives, corrected by the meter's earlier readings alone.

    Where there are more duties than `most`, near ones share a list.
    """
    given = pl.col("given_duty") * pl.col("pace").fill_null(1.0)
    duty = pl.coalesce(given, "earlier_duty", pl.lit(earlier["earlier_duty"].mean()), 1.0)
    windows = windows.join(earlier, on="asset_name", how="left", maintain_order="left")
    windows = windows.with_columns(planned_duty=duty.clip(_LEAST_DUTY, 1).round_sig_figs(2))
    planned = pl.col("planned_duty")
    if windows["planned_duty"].n_unique() <= most:
        return windows
    band = (planned.rank("min") - 1) * most // pl.len()
    return windows.with_columns(planned.median().over(band).round_sig_figs(2))


def _for_the_fleet(
    known: planning.SystemInputs, history: History, windows: pl.DataFrame, settings: ReplaySettings
) -> tuple[planning.SystemInputs, pl.DataFrame]:
    """Scale each NIIN from one system's hours to those that the fleet ran just before the date."""
    earlier = history.draws.filter(pl.col("period") < windows["period"][0])
    last = earlier.group_by("niin").agg(last_hours=pl.col("hours").tail(_RECENT_PERIODS).median())
    niins = known.niins.join(last, on="niin", how="left", maintain_order="left")
    one_system = pl.col("operating") * history.days * HOURS_PER_DAY
    systems = pl.col("last_hours") / one_system
    niins = niins.with_columns(systems=systems.fill_null(systems.median()).fill_null(1.0))

    rate = pl.col(f"{settings.rates}_rate_per_hour").fill_null(0.0)
    expected = niins.select((rate * pl.col("systems") * one_system).sum()).item()
    ran = history.draws.join(niins, on="niin", maintain_order="left")
    ratios = ran.group_by("window_id").agg(
        hours_ratio=(rate * pl.col("hours")).sum() / expected if expected else pl.lit(1.0)
    )
    scaled = niins.with_columns(
        pl.col("point_rate_per_hour", "predictive_rate_per_hour") * pl.col("systems"),
        pl.col("weibull_scale_hours") / pl.col("systems"),
    )
    return replace(known, niins=scaled), windows.join(ratios, on="window_id", maintain_order="left")


def _dated_list(
    known: planning.SystemInputs,
    settings: ReplaySettings,
    planned_on: date,
    duty: float | None,
    windows: pl.DataFrame,
) -> DatedList:
    settings = settings.model_copy(update={"duty_cycle": duty or 1.0})
    model = planning.build_model(known, settings)
    model, added = planning.quick_list(model, _limits_within(settings, model.niins))
    listed = (added + model.bought)[: len(model.niins)]
    # The records hold one ship's parts: neither the rest of a group nor other sources of failure.
    alone = replace(model.under(ships=1), other_rate_per_hour=None)
    promised = _promises(alone, added[: len(model.niins)], windows["hours_ratio"].to_numpy())
    return DatedList(
        planned_on=planned_on,
        duty_cycle=duty,
        spares={
            n: int(count) for n, count in zip(model.niins["niin"], listed, strict=True) if count
        },
        total_cost=planning.total(model.niins, listed, "cost"),
        windows=windows.with_columns(promised=promised),
    )


def _limits_within(settings: ReplaySettings, niins: pl.DataFrame) -> ReplaySettings:
    if not (settings.min_spares or settings.max_spares):
        return settings
    numbers, modelled = part_numbers_of(niins), set(niins["niin"])

    def within(limits: dict[str, int]) -> dict[str, int]:
        return {name: count for name, count in limits.items() if numbers.resolve(name) in modelled}

    kept = {"min_spares": within(settings.min_spares), "max_spares": within(settings.max_spares)}
    return settings.model_copy(update=kept)


def _promises(model: planning.SystemModel, added: Ints, hours_ratio: Floats) -> Floats:
    """The list's chance in each window, given the hours run over those planned for.

    Running harder than planned is no fault of the model's. The chance is worked out at a few
    ratios, between which the logarithm of the hazard is close to a straight line.
    """
    ratios = np.where(abs(hours_ratio - 1) <= _SAME_HOURS, 1.0, hours_ratio).clip(_LEAST_DUTY)
    known = np.unique(ratios)
    if len(known) > 5:
        known = np.unique([*np.quantile(ratios, [0, 0.1, 0.9, 1]), 1.0])
    duty = model.settings.duty_cycle
    chances = np.array(
        [planning.probability_of(model.under(duty_cycle=duty * each), added) for each in known]
    )
    log_hazards = np.log(-np.log(chances.clip(1e-300, 1 - 1e-15)))
    return np.asarray(np.exp(-np.exp(np.interp(np.log(ratios), np.log(known), log_hazards))))
