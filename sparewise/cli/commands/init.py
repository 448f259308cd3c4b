"""The command that writes a sample."""

from pathlib import Path
from typing import Annotated

import typer

import sparewise

from ...api.init import sample_names
from ...reports import summaries
from ..declaration import Json, command
from ..outcome import show


@command(example="sparewise init demo --sample radar")
def init(
    folder: Annotated[Path, typer.Argument(help="The folder to write to.")],
    sample: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(sample_names())}.")
    ] = "fleet",
    json: Json = False,
) -> None:
    """Write a sample folder to start from."""

    result = sparewise.init(folder, sample=sample)
    line = f"Wrote {len(result.files)} files to {folder}. Its README.md says what to run."
    show(result, summaries.Summary(answer=line), json)
