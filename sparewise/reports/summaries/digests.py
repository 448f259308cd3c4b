"""An answer in words and tables, for the terminal and the page to set out each in its own way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..figures import figure

KeyFigure = tuple[str, str, str | None]
"""A label, a value and a note."""


@dataclass(frozen=True)
class Sheet:
    heading: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    in_terminal: bool = True


@dataclass(frozen=True, kw_only=True)
class Digest:
    subject: str
    answer: str
    tone: Literal["good", "bad", "plain"] = "plain"
    figures: Sequence[KeyFigure]
    notes: Sequence[str] = ()
    sheets: Sequence[Sheet] = ()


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
