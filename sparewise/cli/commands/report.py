"""The command that writes a stored plan's files."""

from typing import Annotated

import typer

import sparewise

from ..declaration import Db, Json, Out, System, command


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
    from ..terminal import show, summaries

    result = sparewise.report(plan=plan, system=system, out=out, db=db)
    show(result, summaries.report, as_json=json)
