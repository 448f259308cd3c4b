"""The flags of `replay`, and the one that turns it off in `run`."""

from datetime import date
from typing import Self

from pydantic import Field, model_validator

from .base import Settings
from .flags import SparesSettings


class ReplaySettings(SparesSettings):
    split: date | None = Field(
        None, description="Plan once, from the records before this date. By default it moves on."
    )
    until: date | None = Field(
        None, description="Play up to the start of this date. By default, to the records' end."
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.split and self.until and self.until <= self.split:
            raise ValueError("until must be later than split")
        return self


class RunSettings(Settings):
    replay: bool = Field(True, description="Check the promise against the records' own past.")
