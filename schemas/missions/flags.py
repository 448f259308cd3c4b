"""The flags of `mission` and `effectiveness`."""

from typing import Literal

from pydantic import Field

from ..settings import Settings


class ReferenceSettings(Settings):
    rates: Literal["predictive", "point"] = Field(
        "predictive", description="Which of the store's rates a reference in the file stands for."
    )


class MissionSettings(ReferenceSettings):
    min_reliability: float | None = Field(
        None, ge=0, le=1, description="Rule out candidates whose mission reliability is lower."
    )
    min_availability: float | None = Field(
        None, ge=0, le=1, description="Rule out candidates whose availability is lower."
    )
    min_sustainment_mtbf_hours: float | None = Field(
        None, ge=0, description="Rule out candidates that call for maintenance more often."
    )
    max_life_cycle_cost: float | None = Field(
        None, ge=0, description="Rule out candidates that cost more."
    )


class EffectivenessSettings(ReferenceSettings):
    missions: int = Field(
        200_000, ge=1_000, le=2_000_000, description="About how many missions to simulate."
    )
    seed: int = Field(1, ge=0, lt=2**32, description="The same seed gives the same figures.")
    test_budget: float | None = Field(
        None, ge=0, le=10**15, description="Money to share among the file's [[test]] entries."
    )
