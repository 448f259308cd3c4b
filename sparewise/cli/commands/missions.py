"""The commands that judge a system by its missions."""

from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise.schemas import missions

from ...reports import summaries
from ..declaration import Db, Json, Out, command
from ..outcome import answer

DefaultSystem = Annotated[
    str | None, typer.Option(metavar="NAME", help="The system of references that name none.")
]


@command(missions.MissionSettings, example="sparewise mission a.toml b.toml --min-reliability 0.8")
def mission(
    files: Annotated[list[Path], typer.Argument(help="A TOML file for each candidate.")],
    out: Out = None,
    db: Db = None,
    system: DefaultSystem = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Work out a phased mission's reliability and cost, and rank candidates."""
    options |= {"out": out, "db": db, "system": system}
    answer(sparewise.mission, summaries.of_mission, json, files, **options)


@command(missions.EffectivenessSettings, example="sparewise effectiveness gun.toml --seed 7")
def effectiveness(
    file: Annotated[Path, typer.Argument(help="The TOML file of the system and its missions.")],
    out: Out = None,
    db: Db = None,
    system: DefaultSystem = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Work out the chance that a mission starts, and ends in time with no failure."""
    options |= {"out": out, "db": db, "system": system}
    answer(sparewise.effectiveness, summaries.of_effectiveness, json, file, **options)
