"""The commands that say where a plan's numbers come from."""

from typing import Annotated

import typer

import sparewise

from ...reports import summaries
from ..declaration import Db, Json, System, command
from ..outcome import answer


@command(example="sparewise explain 00-985-8983")
def explain(
    niin: Annotated[str, typer.Argument(help="A NIIN, an NSN or a part number.")],
    plan: Annotated[
        int | None, typer.Option(metavar="ID", help="The plan.  [default: the latest]")
    ] = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
) -> None:
    """Trace a line of the plan to its pool, rate, files and rows."""
    answer(sparewise.explain, summaries.of_explain, json, niin, plan=plan, system=system, db=db)


@command(example="sparewise diff 3 5")
def diff(
    before: Annotated[
        int | None, typer.Argument(help="A plan's id. By default the last but one.")
    ] = None,
    after: Annotated[int | None, typer.Argument(help="A plan's id. By default the last.")] = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
) -> None:
    """Show what changed between two plans."""
    answer(sparewise.diff, summaries.of_diff, json, before, after, system=system, db=db)
