"""The commands that hand the store's contents to an analyst."""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from sparewise.schemas import UsageError

from .app import Db, Json, command

_ROWS_SHOWN = 1000


@command(example='sparewise query "SELECT * FROM current_plan" --csv')
def query(
    sql: Annotated[str, typer.Argument(help="One SELECT statement.")],
    db: Db = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    json: Json = False,
) -> None:
    """Run read-only SQL on the store."""
    from sparewise.pipelines import store

    from ..outputs import csv_text
    from ..terminal import Block, show, table

    if csv and json:
        raise UsageError("Give --csv or --json, not both.")
    columns, rows = store.run_query(store.store_path(db), sql)
    if json:
        records = [dict(zip(columns, map(_as_number, row), strict=True)) for row in rows]
        show(records, lambda _: [], as_json=True)
    elif not csv:
        blocks: list[Block] = [table(columns, map(_rounded, rows[:_ROWS_SHOWN]))]
        if rows[_ROWS_SHOWN:]:
            blocks.append(f"... and {len(rows) - _ROWS_SHOWN:,} more rows, in --csv and --json.")
        show(rows, lambda _: blocks, as_json=False)
    elif sys.stdout.isatty():
        show(rows, lambda _: csv_text(columns, rows).split("\r\n")[:-1], as_json=False)
    else:
        # As bytes, since Windows would double the line ends and narrow the characters.
        sys.stdout.buffer.write(csv_text(columns, rows).encode())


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
    from .. import exporting, terminal

    terminal.show(
        exporting.export(folder, table=table or (), db=db),
        lambda done: [terminal.table(["File", "Rows"], ([t.file, t.rows] for t in done.tables))],
        as_json=json,
    )


def _as_number(value: Any) -> Any:
    """JSON would get a decimal as text."""
    return float(value) if isinstance(value, Decimal) else value


def _rounded(row: tuple[Any, ...]) -> list[Any]:
    """Ten digits hide the noise in the last bits. CSV and JSON keep them all."""
    return [float(f"{value:.10g}") if isinstance(value, float) else value for value in row]
