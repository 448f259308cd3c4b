"""When a deployment runs."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sparewise.schemas import UsageError

_RUNS_SHOWN = 3
_CRON_FIELDS = 5
_CRON_ADVICE = (
    'Give the minute, hour, day, month and weekday in quotes, such as --cron "0 2 * * *" for 02:00 '
    "each day."
)


@dataclass(frozen=True, kw_only=True)
class Timetable:
    """By `cron` in `timezone`, or at once and then `every` so many seconds."""

    cron: str | None
    every: float | None
    timezone: str

    def __post_init__(self) -> None:
        # Prefect reads a sixth field as the seconds, and other schedulers the first.
        if self.cron and len(self.cron.split()) > _CRON_FIELDS:
            raise UsageError(f"{self.cron!r} has more than five fields. {_CRON_ADVICE}")
        self.next_runs()

    def for_prefect(self) -> Any:
        from prefect.client.schemas.schedules import CronSchedule, IntervalSchedule

        if self.every is not None:
            return IntervalSchedule(interval=timedelta(seconds=self.every))
        try:
            return CronSchedule(cron=self.cron or "", timezone=self.timezone)
        except ValueError as error:
            raise UsageError(f"{self.cron!r} is not a cron schedule. {_CRON_ADVICE}") from error

    def next_runs(self) -> tuple[datetime, ...]:
        zone = ZoneInfo(self.timezone)
        if self.every is None:
            seconds = [time.timestamp() for time in self._next_by_cron()]
        else:
            seconds = [datetime.now(zone).timestamp() + n * self.every for n in range(_RUNS_SHOWN)]
        return tuple(datetime.fromtimestamp(int(each), zone) for each in seconds)

    def _next_by_cron(self) -> list[datetime]:
        """By the server's own reckoning, which alone says when the runs will be."""
        from prefect.server.schemas.schedules import CronSchedule

        schedule = CronSchedule(**self.for_prefect().model_dump())
        try:
            # In a thread, since a notebook's own thread is running an event loop already.
            with ThreadPoolExecutor(1) as thread:
                return list(thread.submit(asyncio.run, schedule.get_dates(_RUNS_SHOWN)).result())
        except ValueError as error:
            raise UsageError(
                f"{self.cron!r} names a date that never comes. {_CRON_ADVICE}"
            ) from error
