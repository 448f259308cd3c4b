"""`backtest`: a forecast of failures, scored on later records."""

from typing import Any, TypeAlias

from sparewise.pipelines import fitting, scopes, store
from sparewise.schemas import (
    BacktestSettings,
)

from ..acceptance import with_stored_acceptance
from .arguments import AnyPath, takes

BacktestResult: TypeAlias = fitting.BacktestResult


@takes(BacktestSettings)
def backtest(
    *, db: AnyPath | None = None, system: str | None = None, **options: Any
) -> fitting.BacktestResult:
    """Fit on the records before `split`, and score the forecast on those from then on."""
    path = store.store_path(db)
    system, settings = scopes.resolve(path, system, BacktestSettings, options)
    return with_stored_acceptance(fitting.backtest_system(path, system, settings), db, system)
