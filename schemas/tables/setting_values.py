"""The values of a [[source]] block's settings that are more than text: conditions and units."""

import re
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_serializer, model_validator

from ..toml_files import StrictModel
from .text import code_key, is_blank_marker

_NEGATIVE = re.compile(r"^\s*[-(\u2212]\W*[0-9]|[0-9] ?-\s*$")


def _as_text(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, int | float | date) else value


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[
    list[Text],
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1),
]


class Condition(StrictModel):
    """Which cells pass under one header of `where`. A bare list stands for `any_of`.

    `without` are words that a cell may not contain, as in a status of several codes.
    """

    model_config = ConfigDict(populate_by_name=True)

    any_of: Texts | None = None
    all_but: Texts | None = Field(None, alias="not")
    without: Texts | None = None
    blank: bool | None = None
    sign: Literal["positive", "negative"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_a_list(cls, given: Any) -> Any:
        if given == {}:
            raise ValueError('give a list of values, { not = ["X"] } or { blank = false }')
        return given if isinstance(given, dict | cls) else {"any_of": given}

    @model_serializer
    def _as_written(self) -> Any:
        """A plain list stays one, so that a stored file's fingerprint still matches."""
        named = {
            "not": self.all_but,
            "without": self.without,
            "blank": self.blank,
            "sign": self.sign,
        }
        given = {name: value for name, value in named.items() if value is not None}
        if given and self.any_of:
            given["any_of"] = self.any_of
        return given or self.any_of

    def passing(self, cells: list[str]) -> list[str]:
        kept, dropped = ({*map(code_key, each or ())} for each in (self.any_of, self.all_but))
        words = {*map(code_key, self.without or ())}

        def passes(cell: str) -> bool:
            is_blank = is_blank_marker(cell)
            keys = {code_key(cell), ""} if is_blank else {code_key(cell)}
            return (
                self.blank in (None, is_blank)
                and self.sign in (None, "negative" if _NEGATIVE.search(cell) else "positive")
                and (not kept or bool(keys & kept))
                and not keys & dropped
                and not (words and words & {*keys, *map(code_key, re.findall(r"\w+", cell))})
            )

        return [cell for cell in cells if passes(cell)]


class UnitSetting(StrictModel):
    """The unit of one column: a `name`, or the header of a `column` that gives each row's.

    `total_for` says that a price is the value of as many items as that header counts.
    """

    name: Text | None = None
    column: Text | None = None
    total_for: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_a_name(cls, given: Any) -> Any:
        return given if isinstance(given, dict | cls) else {"name": given}

    @model_validator(mode="after")
    def _has_one(self) -> Self:
        if sum(each is not None for each in (self.name, self.column, self.total_for)) != 1:
            raise ValueError('give a unit such as "days", or { column = "HEADER" }')
        return self

    @model_serializer
    def _as_written(self) -> Any:
        return self.name or {name: value for name, value in self if value is not None}

    @property
    def header(self) -> str | None:
        return self.column or self.total_for


class Lookup(StrictModel):
    """Another file whose columns are added to each row that has the same key.

    `their_key` is the key's header in that file, if it differs.
    """

    file: str = Field(min_length=1)
    key: Text
    their_key: Text | None = None
    sheet: Text | None = None
