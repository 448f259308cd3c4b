"""Numbers as people read them, the same in the terminal and on the page."""

import math
import re
from decimal import Decimal
from typing import Literal

from sparewise.schemas import counted

Kind = Literal["text", "prose", "whole", "amount", "figure", "rate", "percent"]
"""What a column holds, which decides how it is written."""

_FIGURE = re.compile(r"-|[<>]?[+-]?(0|[1-9]\d{0,7}(,\d{3})*)(\.\d+)?(e[+-]\d+)?%?( (to|or|±) .*)?")


def percent(probability: float | None) -> str:
    """To a tenth, but never rounded up to certainty or down to impossibility."""
    if probability is None:
        return "-"
    if 0.9995 <= probability < 1:
        return ">99.9%"
    return "<0.1%" if 0 < probability < 0.0005 else f"{probability:.1%}"


def target_percent(probability: float) -> str:
    return f"{100 * probability:.6g}%"


def figure(value: float | None) -> str:
    """At least three significant digits, with thousands separated."""
    if value is None:
        return "-"
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e12:
        return f"{value:.2e}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}"


def whole(value: float | None) -> str:
    return "-" if value is None else f"{value:,.0f}"


def days_text(value: float) -> str:
    """A target's length, as it was given."""
    return f"{value:,g} day{'' if value == 1 else 's'}"


def amount(value: float | None) -> str:
    """Money, weight or volume, to two places."""
    if value is None:
        return "-"
    return "<0.01" if 0 < value < 0.005 else f"{value:,.2f}"


def in_measure(total: float, measure: str, *, cost: str = "cost") -> str:
    """Such as "3 spares" or "12.50 in weight". `cost` is the word for money."""
    if measure == "count":
        return counted(round(total), "spare")
    return f"{amount(total)} in {cost if measure == 'cost' else measure}"


def measure_heading(measure: str) -> str:
    return "Spares" if measure == "count" else measure.capitalize()


def is_figure(cell: object) -> bool:
    """Whether a table's cell belongs in a column of numbers. A NIIN does not."""
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(cell))
    return cell is None or isinstance(cell, int | float | Decimal)


def given(value: float) -> str:
    """A figure that the user typed, with all its digits."""
    return f"{value:,.12g}"


def share(value: float) -> str:
    """An effectiveness, availability or suitability, set apart from chances, which are percents."""
    return f"{value:.4f}"


def hours_up(hours: float) -> str:
    """A test's length, rounded up so that a test of the printed length is long enough."""
    if not 1e-3 <= hours < 1e12:
        return figure(hours)
    places = max(1, 2 - math.floor(math.log10(hours)))
    return f"{math.ceil(round(hours * 10**places, 6)) / 10**places:,.{places}f}"
