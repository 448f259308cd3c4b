"""Reading numbers with thousands separators, either decimal mark and currency signs."""

import re
from decimal import Decimal
from typing import Literal

import polars as pl

from .columns import Column, Kind
from .text import BadValueError

DecimalMark = Literal[".", ","]

_SIGNS = r"(?:US\$|[$\u20ac\u00a3\u00a5\u20b9]|USD|EUR|GBP|CAD|AUD|CHF|NOK|SEK|DKK)"
_CURRENCY = re.compile(rf"^([-+(\s]*){_SIGNS}|{_SIGNS}([-)\s]*)$")
_GAPS = " '\u00a0\u202f\u2009\u2019"


def _number_pattern(decimal: str, thousands: str) -> str:
    # The second form is the Indian grouping, 12,34,567.
    whole = (
        f"[1-9][0-9]{{0,2}}(?:[{thousands}{_GAPS}][0-9]{{3}})+"
        f"|[1-9][0-9]?(?:[{thousands}][0-9]{{2}})+[{thousands}][0-9]{{3}}|[0-9]+"
    )
    return f"(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?"


_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_NUMBER = {mark: re.compile(pattern) for mark, pattern in _PATTERNS.items()}


def parse_number(
    text: str, column: Column, decimal: DecimalMark, *, signed: bool = False
) -> int | float | None:
    """The number in a cell, checked against the column's range."""
    body = _CURRENCY.sub(r"\1\2", text[:500].replace("\u2212", "-"), count=1).strip()
    if body == "-":  # Excel's accounting format shows zero as "$ -"
        body = "0"
    is_percent = column.maximum == 1 and body.endswith("%")
    body = body.removesuffix("%") if is_percent else body
    negative = re.fullmatch(r"-(.*)|(.*)-|\((.*)\)", body)
    body = ("".join(negative.groups("")) if negative else body.removeprefix("+")).strip()
    if len(text) > 400 or not _NUMBER[decimal].fullmatch(body):
        raise _not_a_number(body, decimal)
    digits = re.sub(f"[^0-9eE+{decimal}-]", "", body).replace(",", ".")
    value = Decimal(digits) / 100 if is_percent else Decimal(digits)
    if negative and value and not signed:
        remedy = "Correct it"
        if column.name == "quantity" and column.positive:
            remedy += ", or set issue_sign in a [[source]] block if the export is signed"
        raise BadValueError("this is negative", remedy)
    if value > column.maximum:
        remedy = "Write a share, such as 0.6 or 60%" if column.maximum == 1 else "Correct it"
        raise BadValueError(f"this is over the limit of {column.maximum:,.0f}", remedy)
    if column.positive and not float(value):
        raise BadValueError("this must be above zero", "Correct it")
    value = -value if negative and value else value
    if column.kind is Kind.NUMBER:
        return float(value)
    # A formula can leave 2.9999999999999996 where the sheet shows 3.
    if abs(value - round(value)) > value.copy_abs() * Decimal("1e-15"):
        raise BadValueError("this is not a whole number", "Write a whole number")
    return round(value)


def _not_a_number(body: str, decimal: DecimalMark) -> BadValueError:
    if body.casefold() in ("inf", "infinity", "nan"):
        return BadValueError("this is not a finite number", "Write a number, or leave it blank")
    if len(body) < 400 and _NUMBER["," if decimal == "." else "."].fullmatch(body):
        return BadValueError(
            f"this is not a number in a column whose decimal mark is {decimal!r}",
            "Write it like the others, or set decimal in a [[source]] block of sparewise.toml",
        )
    return BadValueError("this is not a number", "Write a number, alone or with a usual unit")


def plain_numbers(text: pl.Series, column: Column, decimal: DecimalMark) -> pl.Series:
    """All at once, the cells that are plainly numbers in range; null for the others."""
    if column.kind is Kind.COUNT:
        values = text.cast(pl.Int64, strict=False)
    elif decimal == ".":
        values = text.cast(pl.Float64, strict=False)
    else:
        swapped = text.str.replace_many([".", ","], ["x", "."])
        values = swapped.cast(pl.Float64, strict=False)
    in_range = values.is_between(0, column.maximum, "right" if column.positive else "both")
    return pl.select(pl.when(in_range).then(values.abs())).to_series()  # abs, for -0.0


def currencies(text: pl.Series) -> list[str]:
    """The distinct currency signs in the cells. "$" is left out beside a named dollar."""
    signs = text.str.extract(f"({_SIGNS})").drop_nulls()
    found = set(signs.replace({"US$": "USD", "\u20ac": "EUR", "\u00a3": "GBP"}).unique())
    return sorted(found - {"$"} if found & {"USD", "CAD", "AUD"} else found)


def decimal_evidence(text: pl.Series) -> tuple[int, int, pl.Series]:
    """How many cells need a decimal point, how many a comma, and the numbers that allow either."""
    text = text.filter(text.str.contains_any([".", ","]))
    body = text.str.replace_all(r"^[^0-9.,]+|[^0-9.,]+$", "")
    point, comma = (body.str.contains(f"^(?:{_PATTERNS[mark]})$") for mark in ".,")
    return int((point & ~comma).sum()), int((comma & ~point).sum()), body.filter(point & comma)
