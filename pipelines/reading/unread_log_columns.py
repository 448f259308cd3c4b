"""Telling by their contents the columns of a log that hold quantities, returns or further parts."""

import re
from collections.abc import Sequence

import polars as pl

from sparewise.schemas import tables

_RETURNED = re.compile(r"return|rtn|devuel|devolv|retour|ruckgabe")
_NOT_A_QUANTITY = re.compile(
    r"pri|rank|level|lvl|shift|line|item|pos|seq|step|week|month|year|day|code|class|cat|sever|crit"
    r"|crew|staff|people|tech|worker|h(ou)?rs?|min|time|dur|type|stat|zone|area|site|plant|bay|ver"
    r"|rev|cost|price|stock|hand|bal|max|group|mode|cause|rating|score|^column|(id|no|nr|number)$"
)
_FEWEST_ROWS = 6


def as_numbers(cells: pl.Series) -> pl.Series:
    """A rough reading, good enough to judge a column by. Null where a cell is no number."""
    return cells.str.replace_all(",", "").str.strip_chars().cast(pl.Float64, strict=False)


def holds_quantities(header: str, cells: pl.Series) -> bool:
    """Whether a column of any name is whole numbers of which 1 is the commonest."""
    if _NOT_A_QUANTITY.search(tables.fold(tables.plain_letters(header))):
        return False
    numbers = as_numbers(cells)
    if numbers.count() < max(_FEWEST_ROWS, 0.9 * len(cells)) or numbers.n_unique() < 2:
        return False
    is_whole = ((numbers >= 1) & (numbers % 1 == 0)).sum() >= 0.95 * numbers.count()
    # Numbers that merely name things are about equally common.
    ones, twos = int((numbers == 1).sum()), int((numbers == 2).sum())
    return is_whole and 3 * ones >= numbers.count() > ones >= 1.5 * twos


def holds_returns(header: str, cells: pl.Series) -> bool:
    """Whether a column is like "Qty returned", and has any."""
    key = tables.fold(tables.plain_letters(header))
    is_named = _RETURNED.search(key) and not re.search("date|cost|value|code|service|id$|no$", key)
    return bool(is_named and (as_numbers(cells) > 0).any())


def names_other_parts(cells: pl.Series, parts: pl.Series) -> bool:
    """A header that is merely repeated has the same cells."""
    return (cells.is_not_null() & cells.ne_missing(parts)).any()


def numbered_like(header: str, headers: Sequence[str]) -> dict[str, str]:
    """The other headers that differ from this one only in a number, by that number."""

    def stem(text: str) -> str:
        return re.sub("[0-9]+", "", tables.fold(text))

    return {
        re.sub("[^0-9]", "", other): other
        for other in headers
        if other != header and stem(other) == stem(header) not in ("", "column")
    }
