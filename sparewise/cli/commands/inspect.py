"""The command that shows how files would be read."""

from pathlib import Path
from typing import Annotated

import typer

import sparewise

from ..declaration import Json, command


@command(example="sparewise inspect exports/work_orders.xlsx")
def inspect(
    paths: Annotated[list[Path], typer.Argument(help="Files or folders.")], json: Json = False
) -> None:
    """Show how files would be read, and draft their mappings."""
    from ..terminal import show
    from ..terminal.inspection import summary

    show(sparewise.inspect(paths), summary, as_json=json)
