"""The flags of `availability`. Those that it shares with `spares` keep their ranges and help."""

from datetime import date
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from ..settings import EnduranceSettings, FitSettings, ListSettings, ResupplySettings


def _as_for_endurance(name: str) -> Any:
    return EnduranceSettings.model_fields[name]


class _DemandFlags(ResupplySettings):
    rates: Literal["predictive", "point"] = _as_for_endurance("rates")
    failures: Literal["critical", "all"] = _as_for_endurance("failures")
    as_of: date | None = _as_for_endurance("as_of")


class AvailabilityFlags(ListSettings, _DemandFlags):
    stock: Path | None = _as_for_endurance("stock")
    with_endurance: bool = Field(
        False, description="Make the one list also last --days with --probability, unresupplied."
    )
    days: float = _as_for_endurance("days")
    probability: float = _as_for_endurance("probability")
    policy: Literal["replace", "hold"] = _as_for_endurance("policy")


class DemandSettings(_DemandFlags, FitSettings):
    """What one ship and a network share. The fit's other stored settings keep that fit current."""


class AvailabilitySettings(AvailabilityFlags, DemandSettings):
    @property
    def wants_a_list(self) -> bool:
        return self.target is not None or self.budget is not None


class EchelonSettings(DemandSettings):
    minimize: Literal["count", "cost"] | None = None
    budget: float | None = Field(None, ge=0)
    time_limit: float = Field(10.0, gt=0)
