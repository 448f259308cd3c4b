"""The file that describes one candidate for a phased mission."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..errors import did_you_mean
from ..toml_files import StrictModel
from .values import IN_ANY_CASE, NOT_A_SWITCH, Amount, AmountOrReference, Name, Share, or_list

MAX_INSTALLED = 1_000
MAX_UNIT_PHASES = 250_000
_HOURS_IN_A_LEAP_YEAR = 8_784

Redundancy = Annotated[Literal["active", "standby"], IN_ANY_CASE]


class Phase(StrictModel):
    name: Name
    hours: Amount
    needs: dict[Name, Annotated[int, Field(ge=0), NOT_A_SWITCH]]


class System(StrictModel):
    name: Name
    installed: Annotated[int, Field(ge=1, le=MAX_INSTALLED), NOT_A_SWITCH] = 1
    redundancy: Annotated[Redundancy | list[Redundancy], or_list(Redundancy)] = "active"
    failures_per_hour: Annotated[
        AmountOrReference | list[AmountOrReference], or_list(AmountOrReference)
    ]
    malfunctions_per_hour: AmountOrReference | None = None


class Cost(StrictModel):
    acquisition: Amount
    operations_per_year: Amount
    per_malfunction: Amount
    disposal: Amount = 0.0
    years: Amount
    operating_hours_per_year: Annotated[float, Field(ge=0, le=_HOURS_IN_A_LEAP_YEAR), NOT_A_SWITCH]


class Requirements(StrictModel):
    """`checks` holds the requirements of form, fit and function, each met or not."""

    min_reliability: Share | None = None
    min_availability: Share | None = None
    min_sustainment_mtbf_hours: Amount | None = None
    max_life_cycle_cost: Amount | None = None
    checks: dict[Name, bool] = Field(default_factory=dict)


class MissionFile(StrictModel):
    name: Name | None = None
    mean_down_hours: AmountOrReference | None = None
    cost: Cost | None = None
    requirements: Requirements = Requirements()
    phase: list[Phase] = Field(min_length=1)
    system: list[System] = Field(min_length=1)

    @model_validator(mode="after")
    def _within_the_limit(self) -> Self:
        units = sum(system.installed for system in self.system)
        if len(self.phase) * units > MAX_UNIT_PHASES:
            raise ValueError(
                f"{len(self.phase):,} phases times {units:,} installed units is past the limit of "
                f"{MAX_UNIT_PHASES:,}. Join phases that have the same needs and rates, or give "
                "units that are all needed as one, with the sum of their rates."
            )
        return self

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if mistakes := [*self._repeats(), *self._unmeetable_needs(), *self._incomplete_systems()]:
            raise ValueError("\n  ".join(mistakes))
        return self

    def _repeats(self) -> Iterator[str]:
        counts = Counter(system.name for system in self.system)
        for name in (name for name, count in counts.items() if count > 1):
            yield f"system.name = {name!r} stands more than once. Give each system its own name."

    def _unmeetable_needs(self) -> Iterator[str]:
        installed = {system.name: system.installed for system in self.system}
        for number, phase in enumerate(self.phase, start=1):
            for name, needed in phase.needs.items():
                setting = f"phase[{number}].needs.{name} = {needed}"
                if name not in installed:
                    yield (
                        f"{setting}: no [[system]] has that name.{did_you_mean(name, installed)} "
                        f"The systems are: {', '.join(installed)}."
                    )
                elif needed > installed[name]:
                    yield f"{setting}: it can be at most the {installed[name]} installed."

    def _incomplete_systems(self) -> Iterator[str]:
        is_sustained = (
            self.cost is not None
            or self.mean_down_hours is not None
            or any(system.malfunctions_per_hour is not None for system in self.system)
        )
        for number, system in enumerate(self.system, start=1):
            for key, values in system.model_dump(exclude_none=True).items():
                if isinstance(values, list) and len(values) != len(self.phase):
                    yield (
                        f"system[{number}].{key} = {values}: give one value, or a list with one "
                        f"for each of the {len(self.phase)} phases."
                    )
            if is_sustained and system.malfunctions_per_hour is None:
                yield (
                    f"system[{number}].malfunctions_per_hour is missing. Availability and cost "
                    "need it for every system. Add it; 0 is allowed."
                )
