"""What a command is about: one system or a whole ship, and the settings that apply to it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from sparewise.schemas import (
    InputError,
    Settings,
    SparesSettings,
    UsageError,
    listed,
    settings_from,
)

from . import planning
from .fitting import fitted_store
from .store import WHOLE_SHIP, Database, choose_system, read_store

Chosen = TypeVar("Chosen", bound=Settings)
ForSpares = TypeVar("ForSpares", bound=SparesSettings)


@dataclass(frozen=True)
class Scope(Generic[ForSpares]):
    """Several `systems` are planned as one ship."""

    systems: tuple[str, ...]
    settings: ForSpares

    @property
    def name(self) -> str:
        return WHOLE_SHIP if self.systems[1:] else self.systems[0]

    def read_inputs(self, database: Database) -> planning.SystemInputs:
        """The systems' fits must be current."""
        if self.systems[1:]:
            return planning.read_ship_inputs(database, self.systems, self.settings)
        return planning.read_inputs(database, self.name, self.settings)


@contextmanager
def fitted_for(db: Path, scopes: Sequence[Scope[Any]]) -> Iterator[Database]:
    wanted = {system: scope.settings for scope in scopes for system in scope.systems}
    with fitted_store(db, wanted) as database:
        yield database


def scopes_of(
    database: Database,
    systems: Sequence[str] | None,
    model: type[ForSpares],
    options: Mapping[str, Any],
) -> list[Scope[ForSpares]]:
    """A scope for each system, or one for all under `together`.

    None stands for the store's only system or, under `together`, for all that have a parts list.
    Of several systems, those that the ship named by `asset` does not carry are left out.
    """
    with_parts = database.column("store/systems", table="parts")
    each = [resolved(database, name, model, options) for name in systems or with_parts or [None]]
    if each[1:]:
        each = [(name, own) for name, own in each if _is_aboard(database, name, own.asset)] or each
    if not any(settings.together for _, settings in each):
        chosen = each if systems else [resolved(database, None, model, options)]
        return [Scope((name,), settings) for name, settings in chosen]
    settings = each[0][1]
    if differing := [
        name
        for name in model.model_fields
        if name != "together" and any(getattr(x, name) != getattr(settings, name) for _, x in each)
    ]:
        raise InputError(
            f"The systems cannot be planned together, because their [plan] tables differ in "
            f"{listed(differing)}. Give those as flags, or make the tables agree."
        )
    return [Scope(tuple(name for name, _ in each), settings.model_copy(update={"together": True}))]


def _is_aboard(database: Database, system: str, asset: str | None) -> bool:
    return asset is None or system not in database.column("planning/systems_elsewhere", asset=asset)


def refuse_one_system_together(system: str | None, options: Mapping[str, Any]) -> None:
    if system is not None and options.get("together"):
        raise UsageError("--together plans all the systems as one ship. Drop it, or --system.")


def resolve(
    db: Path, system: str | None, model: type[Chosen], options: Mapping[str, Any]
) -> tuple[str, Chosen]:
    """The system meant, and its settings: the options over the defaults stored with its data."""
    with read_store(db) as database:
        return resolved(database, system, model, options)


def resolved(
    database: Database, system: str | None, model: type[Chosen], options: Mapping[str, Any]
) -> tuple[str, Chosen]:
    systems = database.column("store/systems", table=None)
    if system is None:
        # Records often cover more systems than the one that is being planned.
        systems = database.column("store/systems", table="parts") or systems
    system = choose_system(system, systems)
    return system, settings_from(model, options, database.value("store/defaults", system=system))
