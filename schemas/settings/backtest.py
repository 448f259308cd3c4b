"""The flags of `backtest`."""

from datetime import date
from typing import Self

from pydantic import Field, model_validator

from .flags import FailureSettings, RateSettings


class BacktestSettings(RateSettings, FailureSettings):
    split: date = Field(description="Fit on the records before this date, and score from it.")
    until: date | None = Field(
        None, description="Score up to the start of this date. By default, to the records' end."
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.until is not None and self.until <= self.split:
            raise ValueError("until must be later than split")
        return self
