"""The command for readiness with resupply."""

from pathlib import Path
from typing import Annotated, Any

import typer

import sparewise
from sparewise import schemas

from ..declaration import EXIT_UNREACHABLE, Db, Json, Out, System, command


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
    from ..terminal import availability as summaries
    from ..terminal import show

    options |= {"out": out, "db": db, "system": system}
    if echelons is not None:
        show(sparewise.availability(echelons=echelons, **options), summaries.network, as_json=json)
        return
    result = sparewise.availability(echelons=None, **options)
    show(result, summaries.ship, as_json=json)
    if not result.feasible:
        raise typer.Exit(EXIT_UNREACHABLE)
