"""Reading a cell that gives its own unit, such as "1.5 Hrs", "1:30", "2 DZ" or "$250/100"."""

import re
from dataclasses import replace
from datetime import datetime

from .columns import Column, Kind
from .numbers import DecimalMark, parse_number
from .text import BadValueError
from .units import HOUR, Unit, dimension_of, stored_unit, unit_named

Term = tuple[str, Unit]

_TERM = (
    r"([-+(]?[0-9.,][0-9., ]*?\)?) *"
    r"([^\W\d_][^\W_]*?(?:[23](?![0-9]))?)\.?(?![^\W\d_])[ ,]*(?:and )?"
)
_CLOCK = re.compile(r"(?:([0-9]+)(?: days?,? |d |\.))?([0-9]+):([0-5][0-9])(?::([0-5][0-9.]+))?")
_ISO = re.compile(r"P(?:([0-9.]+)D)?(?:T(?:([0-9.]+)H)?(?:([0-9.]+)M)?(?:([0-9.]+)S)?)?")
# A workbook gives a duration as the instant that long after the start of its calendar.
_EXCEL_DURATION = re.compile(r"(1899|19[0-2][0-9])-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?")
_CLOCK_HOURS = (24, 1, 1 / 60, 1 / 3600)
_PRICE_PER = re.compile(r"(?i)(.*[0-9].*?) *(?:/|per |(?=ea(?:ch)?$))(.+)")


def own_unit(text: str, column: Column) -> Unit | None:
    """The unit that a cell gives, or None if it is a bare number or no amount at all."""
    if column.unit and _is_clock(text):
        return HOUR
    terms = _terms(text, column)
    return terms[0][1] if terms else None


def parse_amount(
    text: str, column: Column, decimal: DecimalMark, *, signed: bool, target: Unit | None = None
) -> int | float | None:
    """The amount in a cell: in the unit `target` if the cell gives its own, else as written."""
    if column.unit and _is_clock(text):
        terms, decimal = [(f"{_clock_hours(text):.12f}", HOUR)], "."
    elif not (terms := _terms(text, column)):
        return parse_number(text, column, decimal, signed=signed)
    target = target or stored_unit(column) or terms[0][1]
    any_size = replace(column, kind=Kind.NUMBER, positive=False, maximum=Column.maximum)
    amount = sum(
        (parse_number(number, any_size, decimal, signed=signed) or 0) * unit.size / target.size
        for number, unit in terms
    )
    return parse_number(f"{amount:.15g}", column, ".", signed=signed)


def _terms(text: str, column: Column) -> list[Term]:
    """Each number in the cell with its unit. Only a time may have several, as in "2h 30m"."""
    dimension = dimension_of(column)
    if dimension is None or len(text) > 60:
        return []
    if dimension == "time":
        text = re.sub(r"(?i)^([0-9]+ ?h ?[0-5][0-9])$", r"\1min", text)
    if dimension == "price":
        per = _PRICE_PER.fullmatch(text)
        pairs = [(per[1], per[2])] if per else []
    elif dimension == "time" and re.fullmatch(f"(?:{_TERM})+", text):
        pairs = re.findall(_TERM, text)
    else:
        whole = re.fullmatch(r"([-+(]?[0-9.,][0-9., ]*?[-)]?) *([^\W\d_].*)", text)
        pairs = [(whole[1], whole[2])] if whole else []
    terms = []
    for number, word in pairs:
        # Alone, "m" could be months, except in a time as short as a repair.
        is_short = len(pairs) > 1 or column.name in ("downtime_hours", "repair_hours")
        unit = unit_named("min" if column.unit and is_short and word in "mM" else word, column)
        if unit is None:
            return []
        terms.append((number.strip(), unit))
    return terms


def _is_clock(text: str) -> bool:
    is_iso = len(text) > 2 and _ISO.fullmatch(text)
    return len(text) < 60 and bool(
        is_iso or _CLOCK.fullmatch(text) or _EXCEL_DURATION.fullmatch(text)
    )


def _clock_hours(text: str) -> float:
    try:
        if found := _CLOCK.fullmatch(text) or _ISO.fullmatch(text):
            parts = zip(found.groups(), _CLOCK_HOURS, strict=True)
            return sum(float(part or 0) * hours for part, hours in parts)
        instant = datetime.fromisoformat(text)
    except ValueError:
        raise BadValueError("this is not a length of time", "Write it like 1.5 or 1:30") from None
    if instant.year == 1904 and instant.month < 3:
        raise BadValueError(
            "this duration depends on whether the workbook counts its dates from 1900 or 1904",
            "Convert the column to a number of hours",
        )
    # Excel's calendar has a 29 February 1900.
    start = datetime(1899, 12, 31 if instant < datetime(1900, 3, 1) else 30)
    return (instant - start).total_seconds() / 3600
