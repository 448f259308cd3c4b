"""The command that weighs an upgrade."""

from pathlib import Path
from typing import Annotated

import typer

import sparewise

from ...reports import summaries
from ..declaration import Db, Json, Out, System, command
from ..outcome import answer


@command(example="sparewise upgrade upgrade.toml")
def upgrade(
    file: Annotated[Path, typer.Argument(help="An upgrade file, in TOML.")],
    out: Out = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
) -> None:
    """Weigh developing the next block against buying this one."""
    answer(sparewise.upgrade, summaries.of_decision, json, file, out=out, db=db, system=system)
