"""The public functions that work on the store. Each is also a command of the same name.

`db` is the store: by default $SPAREWISE_DB, else `sparewise.duckdb`. `system` is needed only where
there are several. Bad input raises a `SparewiseError`, whose message gives the remedy.
"""

from datetime import date
from typing import Any, Literal, Unpack

from sparewise.pipelines import fitting, loading, planning, steps, store
from sparewise.schemas import (
    BacktestSettings,
    LoadSettings,
    UsageError,
    read_folder_defaults,
    settings_from,
)

from .options import AnyPath, EnduranceOptions, FitOptions, Paths, SparesOptions, flattened


def ingest(
    *paths: Paths,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
) -> loading.IngestResult:
    """Load and validate files and folders. A failed load leaves the store as it was."""
    settings_from(LoadSettings, {"max_rejects": max_rejects})
    found = flattened(paths)
    if not found:
        raise UsageError("Name at least one file or folder to load.")
    db = db or read_folder_defaults(found[0] if found[0].is_dir() else found[0].parent).db
    return loading.load_paths(found, store.store_path(db), system=system, max_rejects=max_rejects)


def fit(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[FitOptions]
) -> fitting.FitResult:
    """Estimate the failure rates of one system, or of all."""
    return steps.fit_systems(store.store_path(db), system, options)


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


def endurance(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[EnduranceOptions]
) -> planning.EnduranceResult:
    """Work out how long a system lasts on its stock on hand, with no resupply."""
    return steps.assess_system(store.store_path(db), system, options)


def spares(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[SparesOptions]
) -> planning.SparesResult:
    """Find the least spares that reach the target. One that is out of reach raises nothing."""
    path = store.store_path(db)
    plan_ids, errors = steps.plan_systems(path, [system], options)
    for error in errors.values():
        raise error
    (plan_id,) = plan_ids.values()
    with store.read_store(path) as database:
        return planning.read_plan(database, plan_id)


def query(sql: str, *, db: AnyPath | None = None) -> list[dict[str, Any]]:
    """Run one read-only SQL query on the store, and return its rows."""
    columns, rows = store.run_query(store.store_path(db), sql)
    return [dict(zip(columns, row, strict=True)) for row in rows]
