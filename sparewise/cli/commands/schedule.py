"""The command that repeats `run` unattended."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise.schemas import (
    LoadSettings,
    NoticeSettings,
    RunSettings,
    ScheduleSettings,
    SparesSettings,
)

from ...reports import summaries
from ..declaration import Dask, Db, Json, Out, System, command
from ..outcome import show


@command(
    ScheduleSettings,
    SparesSettings,
    RunSettings,
    NoticeSettings,
    LoadSettings,
    example='sparewise schedule records --cron "0 2 * * *" --days 120',
)
def schedule(
    folder: Annotated[Path, typer.Argument(help="The folder that holds the tables.")],
    out: Out = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
    dask: Dask = None,
    **options: Any,
) -> None:
    """Repeat 'run' on a schedule, under a Prefect server."""

    def announce(result: sparewise.ScheduleResult) -> None:
        runner = (
            f"The workers of {result.work_pool} will run it."
            if result.work_pool
            else "It runs until you press Ctrl-C."
        )
        where = result.ui_url or result.api_url
        lines = [
            f"Scheduled {result.deployment}. {runner}",
            "Its next runs are:",
            *(f"  {time:%a %Y-%m-%d %H:%M:%S %Z}" for time in result.next_runs),
            f"Watch it at {where}",
        ]
        show(result, summaries.Summary(body=lines, folds_notices=False), json)
        sys.stdout.flush()

    sparewise.schedule(
        folder, out=out, db=db, system=system, dask=dask, on_ready=announce, **options
    )
