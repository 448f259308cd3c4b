"""Whether repairs are coming faster or slower, on each asset and on the fleet."""

import numpy as np
import polars as pl

from sparewise.models import Floats, Ints, lives

from ..store import Database
from .life_results import FleetTrend, Trend
from .life_samples import FEWEST_TO_FIT, FEWEST_TO_FLAG

_CURVE_STEPS = 100
_MOST_EXACT_REPAIRS = 200_000


def fit_trends(database: Database, system: str) -> None:
    """Store each repaired asset's trend, the fleet's, and the fleet's mean cumulative function."""
    periods = database.frame("rates/asset_repairs")
    repaired = periods.filter(pl.col("repairs") > 0)
    if repaired.is_empty():
        return
    database.append_records("out.trends", _asset_trends(system, repaired))
    fleet = _fleet_trend(system, periods, repaired)
    database.append_records("out.fleet_trends", [fleet])

    number, opens, closes = _spans(periods)
    step_hours = closes.max() / 1000 if fleet.repairs > _MOST_EXACT_REPAIRS else 0.0
    events = database.frame("rates/repair_hours", step_hours=float(step_hours))
    keys = np.unique(periods["asset_key"].to_numpy())
    owner = np.searchsorted(keys, events["asset_key"].to_numpy())
    curve = lives.mean_cumulative(
        (number, opens, closes),
        (owner, events["hours"].to_numpy(), events["repairs"].to_numpy()),
        _CURVE_STEPS,
    )
    steps = {"repairs": curve.repairs, "repairs_low": curve.low, "repairs_high": curve.high}
    rows = pl.DataFrame({"system": system, "age_hours": curve.hours, **steps})
    database.append("out.cumulative_repairs", rows.fill_nan(None))


def _spans(periods: pl.DataFrame) -> tuple[Ints, Floats, Floats]:
    """Each period's asset, numbered from 0, and its first and last hour."""
    number = np.unique(periods["asset_key"].to_numpy(), return_inverse=True)[1]
    return number, periods["opens_hours"].to_numpy(), periods["closes_hours"].to_numpy()


def _tallies(periods: pl.DataFrame) -> tuple[Floats, Floats, Floats]:
    """Each asset's repairs, and the sums of their hours and of the logs of those."""
    assets = periods.unique("asset_key", maintain_order=True)
    repairs = assets["repairs"].cast(pl.Float64).to_numpy()
    return repairs, assets["hours_sum"].to_numpy(), assets["log_hours_sum"].to_numpy()


def _asset_trends(system: str, periods: pl.DataFrame) -> list[Trend]:
    (number, opens, closes), (repairs, hours_sum, log_sum) = _spans(periods), _tallies(periods)
    statistic, p_value = lives.laplace_test(number, opens, closes, repairs, hours_sum)
    laws = lives.fit_power_laws(number, opens, closes, np.ones(len(number)), repairs, log_sum)
    can_tell = repairs >= FEWEST_TO_FLAG
    changing = lives.discoveries(np.where(can_tell, p_value, np.nan))
    has_fit = (repairs >= FEWEST_TO_FIT) & ~np.isnan(laws.shape)
    hours = np.bincount(number, closes - opens)
    return [
        Trend(
            system=system,
            asset=asset,
            repairs=int(repairs[i]),
            hours=float(hours[i]),
            laplace_statistic=float(statistic[i]),
            p_value=float(p_value[i]),
            shape=float(laws.shape[i]) if has_fit[i] else None,
            scale_hours=float(laws.scale_hours[i]) if has_fit[i] else None,
            trend=_direction(statistic[i], changing[i]) if can_tell[i] else None,
        )
        for i, asset in enumerate(periods["asset"].unique(maintain_order=True))
    ]


def _fleet_trend(system: str, periods: pl.DataFrame, repaired: pl.DataFrame) -> FleetTrend:
    """An asset with no repair tells nothing of when they come, but its hours count in the law."""
    repairs, hours_sum, log_sum = _tallies(repaired)
    statistic, p_value = lives.laplace_test(*_spans(repaired), repairs, hours_sum, pooled=True)
    number, opens, closes = _spans(periods)
    totals = repairs.sum(keepdims=True), log_sum.sum(keepdims=True)
    law = lives.fit_power_laws(number * 0, opens, closes, np.ones(len(number)), *totals)
    shape, scale, count = float(law.shape[0]), float(law.scale_hours[0]), int(repairs.sum())
    has_fit, hours = count >= FEWEST_TO_FIT and not np.isnan(shape), float((closes - opens).sum())
    last_ages = closes[np.r_[np.diff(number) > 0, True]]
    latest_per_hour = np.mean(shape / scale * (last_ages / scale) ** (shape - 1))
    changes = bool(lives.discoveries(p_value)[0])
    return FleetTrend(
        system=system,
        assets=len(last_ages),
        repairs=count,
        hours=hours,
        laplace_statistic=float(statistic[0]),
        p_value=float(p_value[0]),
        shape=shape if has_fit else None,
        scale_hours=scale if has_fit else None,
        trend=_direction(statistic[0], changes) if count >= FEWEST_TO_FLAG else None,
        latest_to_average=float(latest_per_hour * hours / count) if has_fit else None,
    )


def _direction(statistic: float, changes: bool) -> str:
    return ("rising" if statistic > 0 else "falling") if changes else "steady"
