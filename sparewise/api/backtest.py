"""`backtest`: a forecast of failures, scored on later records."""

from datetime import date
from typing import Literal, TypeAlias

from sparewise.pipelines import fitting, steps, store
from sparewise.schemas import (
    BacktestSettings,
)

from .arguments import AnyPath

BacktestResult: TypeAlias = fitting.BacktestResult


def backtest(
    *,
    split: date | str,
    until: date | str | None = None,
    failures: Literal["critical", "all"] | None = None,
    rates: Literal["predictive", "point"] | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
) -> fitting.BacktestResult:
    """Fit on the records before `split`, and score the forecast on those from then on."""
    path = store.store_path(db)
    options = {"split": split, "until": until, "failures": failures, "rates": rates}
    return fitting.backtest_system(path, *steps.resolve(path, system, BacktestSettings, options))
