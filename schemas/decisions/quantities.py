"""The ranges of the decisions' figures. The far limits keep every formula within a float."""

from typing import Annotated

from pydantic import AfterValidator, Field

_SMALLEST = 1e-9


def _not_vanishing(value: float) -> float:
    if value < _SMALLEST:
        raise ValueError(f"the least allowed is {_SMALLEST:g}")
    return value


Positive = Annotated[float, Field(gt=0, le=1e15), AfterValidator(_not_vanishing)]
Amount = Annotated[float, Field(ge=0, le=1e15)]
Hours = Positive
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Faults = Annotated[int, Field(ge=1, le=1_000)]
Probability = Annotated[float, Field(ge=0, le=1)]
Requirement = Annotated[float, Field(gt=0, le=1), AfterValidator(_not_vanishing)]
Level = Annotated[float, Field(ge=0.000001, le=0.999999)]
Risk = Annotated[float, Field(ge=0.000001, le=0.5)]
