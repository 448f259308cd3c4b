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
    NoticeSettings,
    ReplaySettings,
    RunSettings,
    SparesSettings,
)

from ...reports import summaries
from ..declaration import Dask, Db, Json, Out, System, command
from ..outcome import answer


@command(
    SparesSettings,
    RunSettings,
    NoticeSettings,
    LoadSettings,
    example="sparewise run records --days 120 --probability 0.9",
)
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
    options |= {"out": out, "db": db, "system": system, "prefect": prefect, "dask": dask}
    answer(sparewise.run, summaries.of_run, json, folder, **options)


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
    answer(sparewise.ingest, summaries.of_ingest, json, paths, db=db, system=system, **options)


@command(FitSettings, example="sparewise fit --failures all")
def fit(
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write lives.html, with the probability plots, here."),
    ] = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Estimate each NIIN's failure rate and life."""
    answer(sparewise.fit, summaries.of_fit, json, out=out, db=db, system=system, **options)


@command(BacktestSettings, example="sparewise backtest --split 2024-01-01 --until 2025-01-01")
def backtest(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Fit on the records before a date, and score the forecast from there."""
    answer(sparewise.backtest, summaries.of_backtest, json, db=db, system=system, **options)


@command(EnduranceSettings, example="sparewise endurance --stock shelf.csv --days 60")
def endurance(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Work out how long a system lasts on its stock on hand."""
    answer(sparewise.endurance, summaries.of_endurance, json, db=db, system=system, **options)


@command(SparesSettings, NoticeSettings, example="sparewise spares --ships 3 --pooled")
def spares(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Find the least spares that reach the target."""
    answer(sparewise.spares, summaries.of_spares, json, db=db, system=system, **options)


@command(ReplaySettings, NoticeSettings, example="sparewise replay --split 2024-01-01 --days 60")
def replay(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Test a list's promise on the records' own past."""
    answer(sparewise.replay, summaries.of_replay, json, db=db, system=system, **options)
