"""The file of `testplan suitability`, `design` and `score`. Each reads the tables that it needs."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ..settings import Settings
from .quantities import Amount, Count, Faults, Hours, Level, Probability, Requirement

MAX_LENGTHS = 5_000


class Required(Settings):
    availability: Requirement
    bit_effectiveness: Requirement
    confidence: Level = 0.8


class Behaviour(Settings):
    mtbf_hours: Hours
    mean_down_hours: Hours
    detection: Probability
    isolation: Probability


class Trial(Settings):
    hours: Hours
    faults: Faults


class Search(Settings):
    probability: Level
    consumer_risk: Level = 0.2
    cost_per_hour: Amount
    cost_per_fault: Amount
    min_hours: Hours | None = None
    max_hours: Hours = 1000.0
    step_hours: Hours = 1.0
    min_faults: Faults = 1
    max_faults: int = Field(100, ge=1, le=300)

    @property
    def first_hours(self) -> float:
        return self.min_hours or self.step_hours

    @property
    def lengths(self) -> int:
        return int((self.max_hours - self.first_hours) / self.step_hours + 1e-9) + 1

    @model_validator(mode="after")
    def _a_grid_to_search(self) -> Self:
        if self.first_hours > self.max_hours:
            raise ValueError(f"raise max_hours to at least {self.first_hours:g}")
        if self.min_faults > self.max_faults:
            raise ValueError(f"raise max_faults to at least {self.min_faults}")
        if self.lengths > MAX_LENGTHS:
            raise ValueError(
                f"at most {MAX_LENGTHS:,} lengths are compared, so raise step_hours or lower "
                "max_hours"
            )
        return self


class Observed(Settings):
    name: str = Field(min_length=1, max_length=100)
    hours: Hours
    failures: Count
    downtime_hours: Amount | None = None
    faults: int = Field(ge=1, le=1_000_000)
    detected: Count
    isolated: Count

    @model_validator(mode="after")
    def _possible_counts(self) -> Self:
        if not self.isolated <= self.detected <= self.faults:
            raise ValueError("isolated cannot exceed detected, nor detected exceed faults")
        if self.failures and self.downtime_hours is None:
            raise ValueError("add downtime_hours, the total for all the failures")
        if self.downtime_hours and not self.failures:
            raise ValueError("downtime_hours is for critical failures, and there are none")
        return self


class SuitabilityFile(Settings):
    form: Literal["multiplicative", "additive"] = "multiplicative"
    weight: Probability = 0.5
    requirement: Required
    system: Behaviour | None = None
    poor_system: Behaviour | None = None
    test: Trial | None = None
    design: Search | None = None
    result: tuple[Observed, ...] = Field((), max_length=100)

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        if len({each.name for each in self.result}) < len(self.result):
            raise ValueError("give each [[result]] a name of its own")
        return self
