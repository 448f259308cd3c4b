"""The flags of the `testplan` commands. A field's description is its help text."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..settings import Settings
from .quantities import (
    LARGEST,
    MAX_COUNT,
    SMALLEST,
    Count,
    Faults,
    Hours,
    Level,
    Probability,
    Requirement,
    Risk,
)

RequiredMtbf = Annotated[Hours, Field(description="The required MTBCF, in hours.")]
TrueMtbf = Annotated[Hours, Field(description="The system's true MTBCF, in hours.")]
Length = Annotated[Hours, Field(description="The test's length, in operating hours.")]
Ratio = Annotated[
    float, Field(gt=1, le=1000, description="A good system's MTBCF over the required one.")
]


class PriorSettings(Settings):
    prior_hours: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="Hours of earlier testing, as a prior."
    )
    prior_failures: int | None = Field(
        None, ge=0, le=MAX_COUNT, description="Critical failures in those hours."
    )
    prior_niin: str | None = Field(None, description="Take the prior from this NIIN's records.")
    prior_system: bool = Field(False, description="Take the prior from the system's records.")
    prior_weight: float = Field(
        1.0, ge=0.000001, le=1, description="What a prior hour is worth, in test hours, up to 1."
    )

    @model_validator(mode="after")
    def _one_whole_prior(self) -> Self:
        if (self.prior_hours is None) != (self.prior_failures is None):
            raise ValueError("give prior_hours and prior_failures together")
        sources = (self.prior_hours is not None) + (self.prior_niin is not None) + self.prior_system
        if sources > 1:
            raise ValueError("give only one of prior_hours, prior_niin and prior_system")
        if not sources and self.prior_weight != 1:
            raise ValueError("prior_weight needs prior_hours, prior_niin or prior_system")
        return self


class _Demonstration(Settings):
    mtbf: RequiredMtbf
    failures: Count = Field(0, description="Critical failures in the test.")
    confidence: Level = Field(0.8, description="The confidence required, such as 0.8.")


class HoursSettings(PriorSettings, _Demonstration):
    pass


class _Timed(Settings):
    hours: Length
    step_hours: float | None = Field(
        None,
        ge=SMALLEST,
        le=LARGEST,
        description="Hours between the table's columns. By default a tenth of the test.",
    )


class ConfidenceSettings(HoursSettings, _Timed):
    pass


class PlanSettings(Settings):
    mtbf: RequiredMtbf
    ratio: Ratio = 2.0
    producer_risk: Risk = Field(0.2, description="The highest chance of failing a good system.")
    consumer_risk: Risk = Field(
        0.2, description="The highest chance of passing one that only equals the requirement."
    )


class RisksSettings(Settings):
    hours: Length
    mtbf: RequiredMtbf
    failures: Count = Field(0, description="The most critical failures that still pass.")
    ratio: Ratio = 2.0


class _Diagnostics(Settings):
    detection: Probability = Field(description="The chance that a fault is detected.")
    isolation: Probability = Field(description="The chance that a detected fault is isolated.")


class BitSettings(_Diagnostics):
    failure_probability: float | None = Field(
        None, ge=0, le=1, description="For a single event: the chance of a failure."
    )
    false_alarm_probability: Probability = Field(
        0.0, description="For a single event: the chance of an alarm with no failure."
    )
    hours: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="For a timed test: its operating hours."
    )
    mtbf: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="For a timed test: the true MTBF, in hours."
    )
    false_alarms_per_hour: float = Field(
        0.0, ge=0, le=1e6, description="For a timed test: the rate of false alarms."
    )

    @model_validator(mode="after")
    def _whole_cases(self) -> Self:
        if (self.hours is None) != (self.mtbf is None):
            raise ValueError("give hours and mtbf together")
        if self.false_alarms_per_hour and self.hours is None:
            raise ValueError("false_alarms_per_hour needs hours and mtbf")
        if self.false_alarm_probability and self.failure_probability is None:
            raise ValueError(
                "false_alarm_probability needs failure_probability; for a timed test, give "
                "false_alarms_per_hour"
            )
        if self.hours is None and self.failure_probability is None:
            raise ValueError(
                "give failure_probability for a single event, or hours and mtbf for a timed test"
            )
        return self


class DemoSettings(_Diagnostics):
    required: Requirement = Field(description="The share of faults that must be isolated.")
    faults: Faults = Field(25, description="Faults put into the system.")
    probability: float = Field(
        0.9, ge=0.5, le=0.999999, description="Find the faults needed to pass with this chance."
    )


class AvailabilitySettings(Settings):
    hours: Length
    mtbf: TrueMtbf
    mean_down_hours: Hours = Field(description="The mean down time of a failure, in hours.")
    required: Requirement = Field(description="The operational availability required.")
