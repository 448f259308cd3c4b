"""Demand histories with one row for each item and one column for each period."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import polars as pl

from sparewise.schemas import InputError, tables

# A record's number is its row times this, plus its column, so that it leads back to its cell.
ROW_STEP = 10_000
_YEAR = r"(?P<year>(?:19|20)[0-9]{2})"
_ANY_YEAR = r"(?P<year>(?:19|20)?[0-9]{2})"
_GAP = r"[-/._ ']*"
_FORMS = (
    rf"(?P<name>[a-z]{{3,10}}){_GAP}{_ANY_YEAR}",
    rf"{_ANY_YEAR}{_GAP}(?P<name>[a-z]{{3,10}})\.?",
    rf"{_YEAR}(?:[-/._ ]|{_GAP}[mp])(?P<month>[0-9]{{1,2}})",
    rf"{_YEAR}(?P<month>[0-9]{{2}})",
    rf"(?:m )?(?P<month>[0-9]{{1,2}})[-/._ ]{_YEAR}",
    rf"{_YEAR}{_GAP}q(?P<quarter>[1-4])",
    rf"q(?P<quarter>[1-4]){_GAP}{_ANY_YEAR}",
    rf"{_YEAR}{_GAP}k?w(?P<week>[0-9]{{1,2}})",
    rf"k?w(?:eek)? ?(?P<week>[0-9]{{1,2}})[-/._ ]+{_YEAR}",
    rf"(?:[cf]y ?)?{_YEAR}(?:\.0)?",
    rf"[cf]y ?{_ANY_YEAR}",
)
# Stands in for the year where each row gives its own.
ANY_YEAR = 2001
_CAPTION = r"(?:demand|usage|used|issues|issued|qty|quantity|consumption|consumo|verbrauch|x)"
_AS_DATE = tables.Column("period", tables.Kind.INSTANT, "The header of a period")


@dataclass(frozen=True)
class Period:
    """The column at `place` counts what was used from `start` up to, but not including, `end`."""

    place: int
    start: datetime
    end: datetime

    @property
    def middle(self) -> datetime:
        """The date given to its demand. Either end could fall in a neighbouring period."""
        return self.start + timedelta(days=(self.end - self.start).days // 2)


def periods_in(headers: Sequence[str], year: int | None = None) -> list[Period]:
    """The headers that name periods, earliest first. Others, such as a yearly total, are left.

    Months that do not say their year are of `year`, if there is one.
    """
    texts = [
        re.sub(rf"^{_CAPTION}[ _]*|[ _]+{_CAPTION}$", "", tables.plain_letters(header[:60]).strip())
        for header in headers
    ]
    if year:
        texts = [
            f"{t.rstrip('.')} {year}" if t.rstrip(".").upper() in tables.MONTHS else t
            for t in texts
        ]
    named = [period for place, text in enumerate(texts) if (period := _named_period(place, text))]
    # Beside months, a year or a quarter is their total.
    shortest = min((period.end - period.start for period in named), default=timedelta())
    named = [period for period in named if period.end - period.start < 2 * shortest]
    dated = _dated_periods(texts)
    return sorted(named if len(named) > len(dated) else dated, key=lambda period: period.start)


def year_in(*names: str | None) -> int | None:
    """The year in the first of these names that has just one."""
    years = (re.findall(f"(?<![0-9]){_YEAR}(?![0-9])", name or "") for name in names)
    return next((int(found[0]) for found in years if len(found) == 1), None)


def as_years(cells: pl.Series) -> pl.Series:
    """The year in each cell, such as 2024 or FY2024, as text; null where there is none."""
    return cells.str.extract(f"^[^0-9]*{_YEAR}(?:\\.0)?[^0-9]*$")


def require_periods(headers: Sequence[str], label: str, year: int | None) -> list[Period]:
    periods = periods_in(headers, year)
    if not periods:
        raise InputError(
            f"{label} has no headers such as JAN24, 2024-01 or 2024-Q1, though its [[source]] "
            "block sets periods. Give each period's header its year, or set `year`."
        )
    for header in headers:
        if (first := re.sub(r" \(\d+\)$", "", header)) != header and periods_in([first], year):
            raise InputError(f"{label} has two columns for {first!r}. Keep one.")
    for one, other in pairwise(periods):
        if other.start < one.end:
            names = f"{headers[one.place]!r} and {headers[other.place]!r}"
            raise InputError(f"{label}: the periods {names} overlap. Keep one.")
    return periods


def _named_period(place: int, text: str) -> Period | None:
    found = next(filter(None, (re.fullmatch(form, text) for form in _FORMS)), None)
    if not found:
        return None
    parts, year = found.groupdict(), int(found["year"])
    year += 0 if year > 99 else 2000 if year < 69 else 1900
    month, months = 1, 12
    if name := parts.get("name"):
        month, months = tables.MONTHS.get(name.upper(), 0), 1
    elif parts.get("month"):
        month, months = int(parts["month"]), 1
    elif parts.get("quarter"):
        month, months = 3 * int(parts["quarter"]) - 2, 3
    try:
        if parts.get("week"):
            start = datetime.fromisocalendar(year, int(parts["week"]), 1)
            return Period(place, start, start + timedelta(days=7))
        start = datetime(year, month, 1)
    except ValueError:
        return None
    return Period(place, start, _months_later(start, months))


def _dated_periods(texts: Sequence[str]) -> list[Period]:
    """Headers that are whole dates. The shortest gap between them is a period's length."""
    readings = [_dates(texts, order) for order in (tables.DAY_FIRST, tables.MONTH_FIRST)]
    # 01/02/2024 beside 01/03/2024 is February and March, not two days of January.
    dates = max(readings, key=lambda each: (len(each), len({d.month for d in each.values()})))
    ordered = sorted(set(dates.values()))
    if len(ordered) < 2:
        return []
    gap = min(later - earlier for earlier, later in pairwise(ordered))
    if gap.days < 28:
        return [Period(place, start, start + gap) for place, start in dates.items()]
    months = round(gap.days / 30.44)
    are_ends = all((day + timedelta(days=1)).day == 1 for day in ordered)
    starts = {
        place: _months_later(day.replace(day=1), 1 - months if are_ends else 0)
        for place, day in dates.items()
    }
    return [Period(place, start, _months_later(start, months)) for place, start in starts.items()]


def _dates(texts: Sequence[str], order: str) -> dict[int, datetime]:
    dates = {}
    for place, text in enumerate(texts):
        with suppress(tables.BadValueError):
            day = tables.parse_cell(text, _AS_DATE, tables.Style(dates=tables.DateStyle(order)))
            if isinstance(day, datetime):
                dates[place] = day
    return dates


def _months_later(start: datetime, months: int) -> datetime:
    years, month = divmod(start.month - 1 + months, 12)
    return start.replace(year=start.year + years, month=month + 1)


def one_row_per_demand(
    frame: pl.DataFrame, periods: Sequence[Period], date_place: int, quantity_place: int
) -> pl.DataFrame:
    """A row for each cell that is neither blank nor zero, without the periods' own columns."""
    names = [str(period.place) for period in periods]
    amount = pl.col("amount")
    cells = (
        frame.select("row_number", *names)
        .unpivot(index="row_number", variable_name="place", value_name="amount")
        .filter(~amount.str.contains(r"^\s*[-+]?0*([.,]0*)?\s*$"))
    )
    blanks = [cell for cell in cells["amount"].unique() if tables.is_blank_marker(cell)]
    dates = {str(period.place): f"{period.middle:%Y-%m-%d}" for period in periods}
    return (
        cells.filter(~amount.is_in(blanks))
        .join(frame.drop(names), on="row_number")
        .with_columns(
            pl.col("row_number") * ROW_STEP + pl.col("place").cast(pl.Int64) + 1,
            pl.col("place").replace_strict(dates, return_dtype=pl.String).alias(str(date_place)),
            amount.alias(str(quantity_place)),
        )
        .drop("place", "amount")
        .sort("row_number")
    )


def one_row_per_span(
    frame: pl.DataFrame,
    periods: Sequence[Period],
    keys: list[str],
    places: tuple[int, int],
    years: pl.Series | None,
) -> pl.DataFrame:
    """For each distinct key, a row for each unbroken run of periods, with its start and end.

    Columns at either end that are wholly blank are months not yet filled in, and do not count.
    With `years`, each row's periods are in its own year.
    """
    counts = {period: frame[str(period.place)].count() for period in periods}
    if years is not None and years.count():
        counts = {
            _in_year(period, int(year)): frame[str(period.place)].filter(years == year).count()
            for year in years.drop_nulls().unique().sort()
            for period in periods
        }
    filled = [n for n, count in enumerate(counts.values()) if count]
    runs: list[Period] = []
    for period in [*counts][filled[0] : filled[-1] + 1] if filled else counts:
        if runs and runs[-1].end == period.start:
            runs[-1] = Period(runs[-1].place, runs[-1].start, period.end)
        else:
            runs.append(period)
    firsts = frame.unique(keys, keep="first", maintain_order=True) if keys else frame.head(1)
    firsts = firsts.drop(str(period.place) for period in periods)
    return pl.concat(
        firsts.with_columns(
            pl.col("row_number") * ROW_STEP + (run.place if years is None else number) + 1,
            pl.lit(f"{run.start:%Y-%m-%d}").alias(str(places[0])),
            pl.lit(f"{run.end:%Y-%m-%d}").alias(str(places[1])),
        )
        for number, run in enumerate(runs)
    ).sort("row_number")


def _in_year(period: Period, year: int) -> Period:
    months = 12 * (year - period.start.year)
    return Period(
        period.place, _months_later(period.start, months), _months_later(period.end, months)
    )


def with_period_headers(faults: pl.DataFrame, headers: Sequence[str]) -> pl.DataFrame:
    """Faults in a period's cell, under the file's own header for that period."""
    header = (pl.col("row_number") % ROW_STEP).replace_strict(
        dict(enumerate(headers, 1)), default=None
    )
    is_in_cell = pl.col("column_name") == tables.derived_header("quantity")
    return faults.with_columns(
        column_name=pl.when(is_in_cell).then(header).otherwise("column_name")
    )
