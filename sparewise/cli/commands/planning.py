"""The commands that lead from files to a spares list."""

from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise.schemas import (
    BacktestSettings,
    EnduranceSettings,
    FitSettings,
    LoadSettings,
    SparesSettings,
)

from ..declaration import EXIT_FAULT, EXIT_UNREACHABLE, Dask, Db, Json, Out, System, command


@command(SparesSettings, LoadSettings, example="sparewise run records --days 120 --probability 0.9")
def run(
    folder: Annotated[Path, typer.Argument(help="The folder that holds the tables.")],
    out: Out = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
    prefect: Annotated[
        bool | None,
        typer.Option(help="Run as a Prefect flow. By default, only if PREFECT_API_URL is set."),
    ] = None,
    dask: Dask = None,
    **options: Any,
) -> None:
    """Load a folder, fit its rates and write each system's spares list."""
    from ..terminal import show, show_error, summaries

    result = sparewise.run(
        folder, out=out, db=db, system=system, prefect=prefect, dask=dask, **options
    )
    several = len(result.systems) + len(result.errors) > 1
    warnings = [
        f"{plan.system}: {warning}" if several else warning
        for plan in result.systems
        for warning in plan.warnings
    ]
    show(result, summaries.run, as_json=json, warnings=[*result.warnings, *warnings])
    for name, error in result.errors.items():
        show_error(f"{name} has no new plan. {error}")
    if result.errors:
        raise typer.Exit(EXIT_FAULT)
    if not all(plan.feasible for plan in result.systems):
        raise typer.Exit(EXIT_UNREACHABLE)


@command(LoadSettings, example="sparewise ingest records extra/march.xlsx")
def ingest(
    paths: Annotated[list[Path], typer.Argument(help="Files or folders.")],
    db: Db = None,
    system: Annotated[
        str | None, typer.Option(metavar="NAME", help="The system of rows that name none.")
    ] = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Load and validate tables. A failed load changes nothing."""
    from ..terminal import show, summaries

    show(sparewise.ingest(paths, db=db, system=system, **options), summaries.ingest, as_json=json)


@command(FitSettings, example="sparewise fit --failures all")
def fit(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Estimate each NIIN's failure rate and life."""
    from ..terminal import fits, show

    show(sparewise.fit(db=db, system=system, **options), fits.fit, as_json=json)


@command(BacktestSettings, example="sparewise backtest --split 2024-01-01 --until 2025-01-01")
def backtest(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Fit on the records before a date, and score the forecast from there."""
    from ..terminal import fits, show

    show(sparewise.backtest(db=db, system=system, **options), fits.backtest, as_json=json)


@command(EnduranceSettings, example="sparewise endurance --stock shelf.csv --days 60")
def endurance(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Work out how long a system lasts on its stock on hand."""
    from ..terminal import show, summaries

    show(sparewise.endurance(db=db, system=system, **options), summaries.endurance, as_json=json)


@command(SparesSettings, example="sparewise spares --ships 3 --pooled")
def spares(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Find the least spares that reach the target."""
    from ..terminal import show, summaries

    plan = sparewise.spares(db=db, system=system, **options)
    show(plan, summaries.spares, as_json=json)
    if not plan.feasible:
        raise typer.Exit(EXIT_UNREACHABLE)
