"""The command for readiness with resupply."""

from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise import schemas

from ...reports import summaries
from ..declaration import Db, Json, Out, System, command
from ..outcome import answer


@command(
    schemas.availability.AvailabilityFlags,
    example="sparewise availability --target 0.95 --lead-time-days 60",
)
def availability(
    echelons: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A TOML file of a depot and bases to split stock among."),
    ] = None,
    out: Out = None,
    db: Db = None,
    system: System = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Work out availability with resupply, and the least stock for a target."""
    options |= {"out": out, "db": db, "system": system}
    answer(sparewise.availability, summaries.of_availability, json, echelons=echelons, **options)
