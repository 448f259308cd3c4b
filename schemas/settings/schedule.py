"""The flags that say when and where `schedule` runs."""

from typing import Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from ..limits import MAX_DAYS
from .base import Settings

_YEAR_SECONDS = 366 * 24 * 3600


class ScheduleSettings(Settings):
    cron: str | None = Field(None, description='When to run, such as "0 2 * * *" for 02:00 daily.')
    every: float | None = Field(
        None, ge=1, le=_YEAR_SECONDS, description="Seconds between runs, in place of --cron."
    )
    timezone: str = Field("UTC", description="The time zone of --cron, such as Europe/London.")
    port: int = Field(4200, ge=1, le=65535, description="The port of the server and its UI.")
    work_pool: str | None = Field(
        None, description="Deploy to this pool of the server at PREFECT_API_URL, and exit."
    )
    silence_days: float = Field(
        7.0, gt=0, le=MAX_DAYS, description="Emit an event after this long with no new records."
    )

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError) as error:
            raise ValueError("give a zone such as Europe/London or America/New_York") from error
        return name

    @model_validator(mode="after")
    def _one_schedule(self) -> Self:
        if (self.cron is None) == (self.every is None):
            raise ValueError("give either cron or every")
        return self
