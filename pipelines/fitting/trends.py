"""Whether each asset's repairs are coming faster or slower."""

import numpy as np
import polars as pl

from sparewise.models import lives

from ..store import Database
from .lives import FEWEST_TO_FIT, FEWEST_TO_FLAG
from .results import Trend


def fit_trends(database: Database, system: str) -> list[Trend]:
    periods = database.frame("rates/asset_repairs")
    if periods.is_empty():
        return []
    assets = periods.unique("number", maintain_order=True)
    number, opens, closes = (
        periods[c].to_numpy() for c in ("number", "opens_hours", "closes_hours")
    )
    repairs = assets["repairs"].cast(pl.Float64).to_numpy()
    statistic, p_value = lives.laplace_test(
        number, opens, closes, repairs, assets["hours_sum"].to_numpy()
    )
    laws = lives.fit_power_laws(
        number, opens, closes, np.ones(len(number)), repairs, assets["log_hours_sum"].to_numpy()
    )
    can_tell = repairs >= FEWEST_TO_FLAG
    changing = lives.discoveries(np.where(can_tell, p_value, np.nan))
    trend = np.where(changing, np.where(statistic > 0, "rising", "falling"), "steady")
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
            trend=str(trend[i]) if can_tell[i] else None,
        )
        for i, asset in enumerate(assets["asset"])
    ]
