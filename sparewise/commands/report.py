"""The command that writes a stored plan's files."""

from typing import Annotated

import typer

from .app import Db, Json, Out, System, command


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
    from .. import reporting
    from ..terminal import show

    show(
        reporting.report(plan=plan, system=system, out=out, db=db),
        lambda result: [
            *(f"{name}: plan {plan_id}." for name, plan_id in result.plan_ids.items()),
            *(f"Wrote {path}" for path in result.files),
        ],
        as_json=json,
    )
