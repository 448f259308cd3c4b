"""The commands that hand the store's contents to an analyst."""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise.schemas import UsageError

from ...reports import summaries
from ..declaration import Db, Json, command
from ..outcome import answer


@command(example='sparewise query "SELECT * FROM current_plan" --csv')
def query(
    sql: Annotated[str, typer.Argument(help="One SELECT statement.")],
    db: Db = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    json: Json = False,
) -> None:
    """Run read-only SQL on the store."""
    from sparewise.pipelines import store

    from ...reports.csv_text import csv_text
    from ..terminal import show_bytes, show_json, show_summary

    if csv and json:
        raise UsageError("Give --csv or --json, not both.")
    columns, rows = store.run_query(store.store_path(db), sql)
    if json:
        show_json([dict(zip(columns, map(_as_number, row), strict=True)) for row in rows])
    elif not csv:
        show_summary(summaries.of_query(columns, rows))
    elif sys.stdout.isatty():
        show_summary(summaries.Summary(body=csv_text(columns, rows).split("\r\n")[:-1]))
    else:
        show_bytes(csv_text(columns, rows).encode())


@command(example="sparewise export parquet --table current_plan --table core.events")
def export(
    folder: Annotated[Path, typer.Argument(help="The folder to write to.")],
    table: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only this table or view. May be repeated."),
    ] = None,
    db: Db = None,
    json: Json = False,
) -> None:
    """Write the store's views and tables as Parquet files."""
    answer(sparewise.export, summaries.of_export, json, folder, table=table or (), db=db)


def _as_number(value: Any) -> Any:
    """JSON would get a decimal as text."""
    return float(value) if isinstance(value, Decimal) else value
