"""The commands that show the history of loads, and take one back."""

from typing import Annotated

import typer

import sparewise

from ..declaration import Db, Json, command


@command(example="sparewise loads")
def loads(db: Db = None, json: Json = False) -> None:
    """List the loads, and which of their files still count."""
    from ..terminal import history, show

    show(sparewise.loads(db=db), history.loads, as_json=json)


@command(example="sparewise forget 3\n  sparewise forget records/march.csv")
def forget(
    load_or_file: Annotated[
        str, typer.Argument(help="A number from 'sparewise loads', or a loaded file.")
    ],
    db: Db = None,
    json: Json = False,
) -> None:
    """Withdraw a load, or every version of a file."""
    from ..terminal import history, show

    what = int(load_or_file) if load_or_file.isdecimal() else load_or_file
    show(sparewise.forget(what, db=db), history.forget, as_json=json)
