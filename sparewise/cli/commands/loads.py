"""The commands that show the history of loads, and take one back."""

from typing import Annotated

import typer

import sparewise

from ...reports import summaries
from ..declaration import Db, Json, command
from ..outcome import answer


@command(example="sparewise loads")
def loads(db: Db = None, json: Json = False) -> None:
    """List the loads, and which of their files still count."""
    answer(sparewise.loads, summaries.of_loads, json, db=db)


@command(example="sparewise forget 3\n  sparewise forget records/march.csv")
def forget(
    load_or_file: Annotated[
        str, typer.Argument(help="A number from 'sparewise loads', or a loaded file.")
    ],
    db: Db = None,
    json: Json = False,
) -> None:
    """Withdraw a load, or every version of a file."""
    what = int(load_or_file) if load_or_file.isdecimal() else load_or_file
    answer(sparewise.forget, summaries.of_forget, json, what, db=db)
