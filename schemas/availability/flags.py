"""The flags of `availability`."""

from typing import Literal

from pydantic import Field

from ..settings import (
    DeploymentSettings,
    FitSettings,
    GroupSettings,
    ListSettings,
    OtherSourceSettings,
    RateSettings,
    RecordSettings,
    ResupplySettings,
)


class _DemandFlags(OtherSourceSettings, RateSettings, RecordSettings, ResupplySettings):
    pass


class AvailabilityFlags(DeploymentSettings, GroupSettings, ListSettings, _DemandFlags):
    with_endurance: bool = Field(
        False, description="Make the one list also last --days with --probability, unresupplied."
    )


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
