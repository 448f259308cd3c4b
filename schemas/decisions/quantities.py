"""The ranges of the decisions' figures. The far limits keep every formula within a float."""

from typing import Annotated

from pydantic import AfterValidator, Field

SMALLEST, LARGEST = 1e-9, 1e15
MAX_COUNT = 1_000_000


def _not_vanishing(value: float) -> float:
    if value < SMALLEST:
        raise ValueError(f"the least allowed is {SMALLEST:g}")
    return value


Positive = Annotated[float, Field(gt=0, le=LARGEST), AfterValidator(_not_vanishing)]
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Hours = Positive
Count = Annotated[int, Field(ge=0, le=MAX_COUNT)]
Faults = Annotated[int, Field(ge=1, le=1_000)]
Probability = Annotated[float, Field(ge=0, le=1)]
Requirement = Annotated[float, Field(gt=0, le=1), AfterValidator(_not_vanishing)]
Level = Annotated[float, Field(ge=0.000001, le=0.999999)]
Risk = Annotated[float, Field(ge=0.000001, le=0.5)]
