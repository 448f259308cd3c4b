"""The command that shows how files would be read."""

from pathlib import Path
from typing import Annotated

import typer

import sparewise

from ...reports import summaries
from ..declaration import Json, command
from ..outcome import answer


@command(example="sparewise inspect exports --write")
def inspect(
    paths: Annotated[list[Path], typer.Argument(help="Files or folders.")],
    write: Annotated[
        bool, typer.Option("--write", help="Write the drafts as the folder's sparewise.toml.")
    ] = False,
    json: Json = False,
) -> None:
    """Show how files would be read, and draft their mappings."""
    answer(sparewise.inspect, summaries.of_inspect, json, paths, write=write)
