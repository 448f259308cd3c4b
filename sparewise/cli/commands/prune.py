"""The command that makes the store smaller."""

from typing import Annotated, Any

import typer

import sparewise
from sparewise.schemas import PruneSettings

from ...reports import summaries
from ..declaration import Db, Json, command
from ..outcome import answer


@command(PruneSettings, example="sparewise prune --keep-days 90 --keep-plan 12 --dry-run")
def prune(
    keep_plan: Annotated[
        list[int] | None,
        typer.Option(metavar="ID", help="Keep this plan however old it is. May be repeated."),
    ] = None,
    db: Db = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Delete old results and replaced rows, and compact the store. It cannot be undone."""
    answer(sparewise.prune, summaries.of_prune, json, keep_plan=keep_plan or (), db=db, **options)
