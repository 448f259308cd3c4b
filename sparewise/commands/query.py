"""The command that runs a user's SQL."""

from typing import Annotated

import typer

from .app import Db, Json, command


@command(example='sparewise query "SELECT niin, mdbcf_days FROM out.rates ORDER BY 2 LIMIT 5"')
def query(
    sql: Annotated[str, typer.Argument(help="One SELECT statement.")],
    db: Db = None,
    json: Json = False,
) -> None:
    """Run read-only SQL on the store."""
    from sparewise.pipelines import store

    from ..terminal import show, table

    columns, rows = store.run_query(store.store_path(db), sql)
    records = [dict(zip(columns, row, strict=True)) for row in rows]
    show(records, lambda _: [table(columns, rows)], as_json=json)
