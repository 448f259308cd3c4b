"""Dividing the past into consecutive periods, each as long as a deployment."""

import math
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from statistics import median

import polars as pl

from sparewise.schemas import ReplaySettings

_MOST_EACH_WAY = 1000
_DAY = timedelta(days=1)
# A period may overrun the records by this share, so that eight of 91.3 days fit in two years.
_OVERRUN = 0.01
_SCHEMA = {
    "starts": pl.Datetime("us"),
    "ends": pl.Datetime("us"),
    "observed_until": pl.Datetime("us"),
    "known_before": pl.Date,
}

_Period = tuple[datetime, datetime, datetime, date]


def even_periods(opens: datetime, closes: datetime, settings: ReplaySettings) -> pl.DataFrame:
    """They run both ways from the split, or else back from the end of the records.

    An asset must be observed to `observed_until`. A plan may use the records `known_before`.
    """
    length = timedelta(days=settings.days)
    overrun = min(length * _OVERRUN, _DAY - timedelta(seconds=1))
    closes = min(closes, _midnight(settings.until)) if settings.until else closes
    anchor = _midnight(settings.split) if settings.split else closes
    first = max(math.ceil((opens - anchor) / length), -_MOST_EACH_WAY)
    last = min(math.floor((closes + overrun - anchor) / length), _MOST_EACH_WAY)
    starts = (anchor + number * length for number in range(first, last))
    return _frame([(at, at + length, at + length - overrun, at.date()) for at in starts])


def reported_periods(
    calendar: Sequence[tuple[date, date]], settings: ReplaySettings
) -> pl.DataFrame:
    """Reports cannot be divided, so a period is as many whole ones as come nearest to the days.

    `calendar` has each report's first and last day, the commonest first.
    """
    reports = _without_overlaps(calendar)
    reports = [each for each in reports if not settings.until or each[1] <= settings.until]
    if not reports:
        return _frame([])
    size = max(round(settings.days / median((last - first).days + 1 for first, last in reports)), 1)
    anchor = sum(not settings.split or first < settings.split for first, _ in reports)
    periods = []
    for at in range(anchor % size, len(reports) - size + 1, size):
        starts, ends = _midnight(reports[at][0]), _midnight(reports[at + size - 1][1]) + _DAY
        # A fit takes the reports that end on its date too.
        known_before = reports[at - 1][1] if at else reports[0][0] - _DAY
        periods.append((starts, ends, ends, known_before))
    return _frame(periods)


def _without_overlaps(calendar: Sequence[tuple[date, date]]) -> list[tuple[date, date]]:
    """A report may start on the day that the one before it ends."""
    taken: set[int] = set()
    reports = []
    for first, last in calendar:
        days = range(first.toordinal(), max(last.toordinal(), first.toordinal() + 1))
        if taken.isdisjoint(days):
            taken.update(days)
            reports.append((first, last))
    return sorted(reports)


def _frame(periods: Sequence[_Period]) -> pl.DataFrame:
    frame = pl.DataFrame(periods, _SCHEMA, orient="row")  # type: ignore[arg-type]
    return frame.with_columns(period=pl.int_range(pl.len()))


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time.min)
