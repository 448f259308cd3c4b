"""Reading dates and times. Zones are converted to UTC."""

import calendar
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

import polars as pl

from .text import BadValueError, plain_letters

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
NAMED_FORMATS = (DAY_FIRST, MONTH_FIRST, "YYDDD", "YDDD", "excel", "month")

# Databases write 1900-01-01 and 9999-12-31 for "no date".
EARLIEST, LATEST = datetime(1901, 1, 1), datetime(2200, 1, 1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
# 1980 to 2064. Outside these, five digits may as well be a Julian date.
_UNMISTAKABLE_SERIALS = range(29_221, 60_001)

# In English, German, Spanish, Portuguese, French, Italian and Dutch, without accents.
_MONTH_NAMES = (
    "JANUARY JANUAR ENERO JANEIRO JANVIER GENNAIO JANUARI",
    "FEBRUARY FEBRUAR FEBRERO FEVEREIRO FEVRIER FEBBRAIO FEBRUARI",
    "MARCH MARZ MAERZ MRZ MARZO MARCO MARS MAART MRT",
    "APRIL ABRIL AVRIL APRILE",
    "MAY MAI MAYO MAIO MAGGIO MEI",
    "JUNE JUNI JUNIO JUNHO JUIN GIUGNO",
    "JULY JULI JULIO JULHO JUILLET LUGLIO",
    "AUGUST AGOSTO AOUT AUGUSTUS",
    "SEPTEMBER SEPTIEMBRE SETEMBRO SEPTEMBRE SETTEMBRE",
    "OCTOBER OKTOBER OCTUBRE OUTUBRO OCTOBRE OTTOBRE",
    "NOVEMBER NOVIEMBRE NOVEMBRO NOVEMBRE",
    "DECEMBER DEZEMBER DICIEMBRE DEZEMBRO DECEMBRE DICEMBRE",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "JUI"
}
# As Db2 and Oracle write a timestamp: 2021-01-15-14.30.00.000000, 15-JAN-21 02.30.00.000000 PM.
_DOTTED_TIME = re.compile(r"(?<=\d\d)[- ](\d\d)\.(\d\d)\.(\d\d)(?=[.,]\d+|$| [AP]M)")
_WITH_TIME = re.compile(
    r"(?P<day>.+?)(?:T|[ ,:]+)(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,:](?P<fraction>\d+))?)? ?(?P<half>[AP]M)? ?"
    r"(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zone_hours>[01]\d):?(?P<zone_minutes>[0-5]\d)?)?",
    re.ASCII,
)
_WEEKDAY = re.compile(r"^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? ")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?|[A-Z]{3,10})[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_NAMED_SECOND = re.compile(r"(\d\d?)[-/. ]*([A-Z]{3,10})[-/., ]*(\d{4}|\d\d)")
_NAMED_FIRST = re.compile(r"([A-Z]{3,10})[-/. ]*(\d\d?)(?:ST|ND|RD|TH)?[-/, ]+(\d{4}|\d\d)")
_MONTH_ONLY = re.compile(
    r"(?P<year>\d{4})[-/.M ]?(?P<month>\d\d?|[A-Z]{3,10})"
    r"|(?P<first>\d\d?(?=[-/.]\d{4})|[A-Z]{3,10})[-/. ]?(?P<later_year>\d{4}|\d\d)"
)
_YEAR_LAST = r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})"
_SET_FORMAT = "set date_format in a [[source]] block of sparewise.toml"


@dataclass(frozen=True)
class DateStyle:
    """A column's format: one of NAMED_FORMATS, a strptime pattern, or None for self-evident dates.

    A YDDD date is the last one with those digits up to `latest_day`.
    """

    format: str | None = None
    latest_day: date = date.max


def parse_instant(text: str, style: DateStyle) -> datetime:
    try:
        instant = _parse(" ".join(text.upper().split()), style)
    except BadValueError:
        raise
    except (ValueError, KeyError, OverflowError):
        expected = f" in the format {style.format}" if style.format else ""
        raise BadValueError(
            f"this is not a date{expected}", f"Write it like 2021-01-15, or {_SET_FORMAT}"
        ) from None
    if not EARLIEST <= instant < LATEST:
        raise BadValueError(
            f"the year {instant.year} is outside {EARLIEST.year} to {LATEST.year - 1}",
            "Correct it, or leave it blank if it stands for no date",
        )
    return instant


def _parse(text: str, style: DateStyle) -> datetime:
    if len(text) > 100:
        raise ValueError(text)
    if style.format and "%" in style.format and (declared := _by_pattern(text, style.format)):
        return declared
    timed = _WITH_TIME.fullmatch(text if ":" in text else _DOTTED_TIME.sub(r" \1:\2:\3", text))
    if not timed:
        return _parse_day(text, style)
    hour, minute, second = int(timed["hour"]), int(timed["minute"]), int(timed["second"] or 0)
    if timed["half"] and hour <= 12:
        hour = hour % 12 + (12 if timed["half"] == "PM" else 0)
    elif timed["half"] == "AM":
        raise ValueError(text)
    if minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(text)
    zone = timedelta(hours=int(timed["zone_hours"] or 0), minutes=int(timed["zone_minutes"] or 0))
    microseconds = int((timed["fraction"] or "")[:6].ljust(6, "0"))
    clock = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds)
    return _parse_day(timed["day"], style) + clock + (zone if timed["sign"] == "-" else -zone)


def _by_pattern(text: str, pattern: str) -> datetime | None:
    if re.fullmatch(r"(%[ymdY])+", pattern) and text.isdigit():
        # strptime would read 1112021 as either 1 November or 11 January.
        width = len(EARLIEST.strftime(pattern))
        text = text.zfill(width) if len(text) == width - 1 else text
        if len(text) != width:
            return None
    try:
        instant = datetime.strptime(text, pattern)
    except ValueError:
        return None
    if "%j" in pattern and f"{instant:%j}" == "001" and "366" in text:
        return None  # strptime rolls day 366 of a common year over
    return instant.astimezone(UTC).replace(tzinfo=None) if instant.tzinfo else instant


def _parse_day(text: str, style: DateStyle) -> datetime:
    if style.format and "%" in style.format:
        if declared := _by_pattern(text, style.format):
            return declared
        # A workbook's true date cells arrive in ISO form, whatever its text cells look like.
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text) and not style.format.startswith("%Y-%d"):
            return datetime.fromisoformat(text)
        raise ValueError(text)
    text = _WEEKDAY.sub("", text if text.isascii() else plain_letters(text).upper())
    text = text.replace(" DE ", " ")
    if style.format == "month" and (found := _MONTH_ONLY.fullmatch(text)):
        return _day(found["year"] or found["later_year"], found["month"] or found["first"], "1")
    if found := _YEAR_FIRST.fullmatch(text):
        return _day(*filter(None, found.groups()))
    if re.fullmatch(r"[0-9]{1,5}([.,][0-9]+)?", text):
        return _numbered_day(float(text.replace(",", ".")), style)
    if found := _NAMED_SECOND.fullmatch(text):
        return _day(found[3], found[2], found[1])
    if found := _NAMED_FIRST.fullmatch(text):
        return _day(found[3], found[1], found[2])
    if found := re.fullmatch(_YEAR_LAST, text):
        if style.format == MONTH_FIRST:
            return _day(found[3], found[1], found[2])
        if style.format == DAY_FIRST or int(found[1]) == int(found[2]):
            return _day(found[3], found[2], found[1])
    if re.fullmatch(r"\d{8}T\d{4,6}(Z|[+-]\d{4})?", text):
        instant = datetime.fromisoformat(text)
        return instant.replace(tzinfo=None) - (instant.utcoffset() or timedelta())
    raise ValueError(text)


def _day(year: str, month: str, day: str) -> datetime:
    number = int(month) if month.isdigit() else MONTHS[month]
    return datetime(_full_year(int(year)) if len(year) == 2 else int(year), number, int(day))


def _full_year(two_digits: int) -> int:
    return two_digits + (2000 if two_digits < 69 else 1900)


def _numbered_day(number: float, style: DateStyle) -> datetime:
    if style.format in ("YYDDD", "YDDD"):
        return _julian_day(number, style)
    if style.format != "excel" and int(number) not in _UNMISTAKABLE_SERIALS:
        raise BadValueError(
            "this number could be a Julian date or an Excel serial",
            'Set date_format to "YYDDD", "YDDD" or "excel" in a [[source]] block of sparewise.toml',
        )
    return _EXCEL_EPOCH + timedelta(seconds=round(number * 86_400))


def _julian_day(number: float, style: DateStyle) -> datetime:
    year, day = divmod(int(number), 1000)
    if not number.is_integer() or (style.format == "YDDD" and year > 9):
        raise ValueError(number)
    if style.format == "YYDDD":
        year = _full_year(year)
    else:
        latest = style.latest_day
        year = latest.year - (latest.year - year) % 10
        year -= 10 if (year, day) > (latest.year, latest.timetuple().tm_yday) else 0
    if not 1 <= day <= 365 + calendar.isleap(year):
        raise ValueError(number)
    return datetime(year, 1, 1) + timedelta(days=day - 1)


def plain_instants(text: pl.Series, style: DateStyle) -> pl.Series:
    """All at once, the cells in the same common format as the first; null for the others."""
    first = text.drop_nulls().head(1)
    for pattern in _common_patterns(style) if len(text) > 200 and len(first) else ():
        if _by_pattern(first[0], pattern.replace("%.f", ".%f")):
            values = text.str.to_datetime(pattern, time_unit="us", strict=False, cache=False)
            if "%z" in pattern:
                values = values.dt.replace_time_zone(None)
            in_range = values.is_between(EARLIEST, LATEST, "left")
            return pl.select(pl.when(in_range).then(values)).to_series()
    return text.clear(len(text)).cast(pl.Datetime("us"))


def _common_patterns(style: DateStyle) -> list[str]:
    days = {
        None: ["%Y-%m-%d"],
        DAY_FIRST: ["%d/%m/%Y", "%d.%m.%Y"],
        MONTH_FIRST: ["%m/%d/%Y"],
    }.get(style.format, [])
    if style.format in ("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%m/%d/%Y"):
        days = [style.format]
    clocks = ("%H:%M", "%H:%M:%S", "%H:%M:%S%.f", "%I:%M %p", "%I:%M:%S %p")
    times = ["", *(f" {clock}" for clock in clocks), *(f"T{clock}" for clock in clocks[:3])]
    return [day + time + zone for day in days for time in times for zone in ("", "Z", "%z")]


def order_evidence(text: pl.Series) -> dict[str, str]:
    """An example of each kind of date with the year last that the cells hold.

    The kinds are DAY_FIRST and MONTH_FIRST (valid only that way), "either", and "any" for a
    column of dates like 21-01-15, where the year may as well come first.
    """
    head = text.str.slice(0, 14).unique(maintain_order=True)
    days = head.str.extract(f"^[^0-9]*({_YEAR_LAST})(?:[^0-9]|$)").drop_nulls()
    found: dict[str, str] = {}
    for day in days.unique(maintain_order=True):
        first, second, year = re.split("[-/.]", day)
        valid = [
            order
            for order, parts in ((DAY_FIRST, (second, first)), (MONTH_FIRST, (first, second)))
            if _exists(year, *parts)
        ]
        if "-" in day and len(year) == len(first) == 2 and _exists(first, second, year):
            found.setdefault("any", day)
        elif len(valid) == 1:
            found.setdefault(valid[0], day)
        elif valid and int(first) != int(second):
            found.setdefault("either", day)
    return found


def _exists(year: str, month: str, day: str) -> bool:
    try:
        _day(year, month, day)
    except ValueError:
        return False
    return True
