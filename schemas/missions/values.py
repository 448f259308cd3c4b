"""The kinds of value in mission and effectiveness files: numbers, and references to the store."""

import math
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    StringConstraints,
    TypeAdapter,
    WrapValidator,
    field_validator,
    model_validator,
)

from ..toml_files import StrictModel

# Far beyond any real figure, and low enough that no product of them overflows.
LARGEST = 10**15
SHORTEST_HOURS = 0.000001


def _no_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("give a number, not true or false")
    return value


NOT_A_SWITCH = BeforeValidator(_no_switch)
IN_ANY_CASE = BeforeValidator(lambda word: word.strip().lower() if isinstance(word, str) else word)

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Amount = Annotated[float, Field(ge=0, le=LARGEST), NOT_A_SWITCH]
Positive = Annotated[float, Field(gt=0, le=LARGEST), NOT_A_SWITCH]
Duration = Annotated[float, Field(ge=SHORTEST_HOURS, le=LARGEST), NOT_A_SWITCH]
Share = Annotated[float, Field(ge=0, le=1), NOT_A_SWITCH]


class Reference(StrictModel):
    """A system, or a block or a NIIN of one, whose records stand in for a number."""

    system: Name | None = None
    block: Name | None = None
    niin: Name | None = None

    @field_validator("*", mode="before")
    @classmethod
    def _digits_are_a_name(cls, value: Any) -> Any:
        return str(value) if type(value) is int else value

    @model_validator(mode="after")
    def _names_one_thing(self) -> Self:
        if not (self.system or self.block or self.niin):
            raise ValueError("name a system, a block or a niin, or give a number")
        if self.block and self.niin:
            raise ValueError("name a block or a niin, not both")
        return self


# These choose a union's member by the value's form. Left to itself, pydantic would report one
# mistake once for each member.


def or_reference(number: Any, *, may_be_infinite: bool = False) -> WrapValidator:
    numbers = TypeAdapter(number)

    def validate(value: Any, _: Any) -> Any:
        if isinstance(value, dict | Reference):
            return Reference.model_validate(value)
        return value if may_be_infinite and value == math.inf else numbers.validate_python(value)

    return WrapValidator(validate)


def or_list(item: Any) -> WrapValidator:
    one, several = TypeAdapter(item), TypeAdapter(list[item])
    return WrapValidator(
        lambda value, _: (several if isinstance(value, list) else one).validate_python(value)
    )


AmountOrReference = Annotated[float | Reference, or_reference(Amount)]
