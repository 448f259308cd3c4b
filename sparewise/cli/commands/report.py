"""The command that writes a stored plan's files."""

from typing import Annotated

import typer

import sparewise

from ...reports import summaries
from ..declaration import Db, Json, Out, System, command
from ..outcome import answer


@command(example="sparewise report --plan 3 --out results")
def report(
    plan: Annotated[
        int | None,
        typer.Option(metavar="ID", help="A plan_id in out.plans.  [default: the latest]"),
    ] = None,
    system: System = None,
    out: Out = None,
    db: Db = None,
    json: Json = False,
) -> None:
    """Write the report, workbook and list of a stored plan."""
    answer(sparewise.report, summaries.of_report, json, plan=plan, system=system, out=out, db=db)
