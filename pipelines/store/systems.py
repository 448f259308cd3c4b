"""Finding the system that a user means."""

from collections.abc import Sequence

from sparewise.schemas import InputError, did_you_mean

WHOLE_SHIP = "Whole ship"
"""Stands for the system in the results of several that were planned together."""


def match_system(wanted: str, systems: Sequence[str]) -> str:
    """The system's name as stored, whatever case it was typed in."""
    for system in systems:
        if system.casefold() == wanted.strip().casefold():
            return system
    raise InputError(
        f"There is no system {wanted!r}.{did_you_mean(wanted, systems)} "
        f"The systems are: {', '.join(systems) or 'none'}."
    )


def choose_system(wanted: str | None, systems: Sequence[str]) -> str:
    if wanted is not None:
        return match_system(wanted, systems)
    if not systems:
        raise InputError("The store has no data yet. Load some with 'sparewise ingest FOLDER'.")
    if len(systems) > 1:
        raise InputError(
            f"There are several systems. Name one with --system: {', '.join(systems)}."
        )
    return systems[0]
