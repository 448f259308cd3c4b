"""Telling columns of dates by their cells, and choosing the one that dates a failure."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from sparewise.schemas import tables

_ANY_INSTANT = tables.Column("date", tables.Kind.INSTANT, "Any date")
_CELLS_TRIED = 50
_SAYS_DATE = re.compile(r"dat|time|fecha|^fe|^dt|dt$|on$|day|when|jour|^dia")
# From the nearest to the failure to the furthest. Any other header comes between the last two.
_NEARNESS = (
    r"fail|malf|breakdown|storung|averia|panne|occur",
    r"issue|post|used|transact|actual|event|replac|buchung|contab|lancamento|comptab",
    r"report|request|open|discover|notif|start|inicio|debut|creat|raise",
    r"clos|complet|finish|end",
)
_NOT_AN_EVENT = re.compile(r"due|next|expir|warrant|valid|purchas|birth|updat|modif|chang|effect")


def holds_dates(header: str, cells: Sequence[str | None]) -> bool:
    """Whether nine in ten of a column's filled cells are dates.

    Bare numbers, as in 20240115 or an Excel serial, count only under a header that says date.
    """
    filled = [cell for cell in cells if cell and not tables.is_blank_marker(cell)]
    tried = filled[:: max(len(filled) // _CELLS_TRIED, 1)]
    if not _SAYS_DATE.search(tables.fold(tables.plain_letters(header))):
        tried = [cell if re.search(r"[^0-9.,]|\..*\.", cell.strip()) else "" for cell in tried]
    return bool(tried) and sum(map(is_date, tried)) >= 0.9 * len(tried)


def holds_months(header: str, cells: Sequence[str | None]) -> bool:
    """Whether a column names months, such as 2024-01 or Jan-24, and no days."""
    filled = [cell for cell in cells[:200] if cell and not tables.is_blank_marker(cell)]
    is_named = re.search("month|period|date|mes|monat|mois", header.casefold())
    return bool(filled) and all(
        (is_named or not re.fullmatch("[0-9.]+", cell))
        and is_date(cell, ["month"])
        and not is_date(cell)
        for cell in filled
    )


def is_date(cell: str, orders: Sequence[str] = (tables.DAY_FIRST, tables.MONTH_FIRST)) -> bool:
    for order in orders:
        with suppress(tables.BadValueError):
            return bool(
                tables.parse_cell(cell, _ANY_INSTANT, tables.Style(dates=tables.DateStyle(order)))
            )
    return False


def fullest_date(columns: Mapping[str, Sequence[str | None]]) -> str | None:
    """The header of the column of dates with the fewest blanks; of equals, the nearest a failure.

    A row without its date is lost, and jobs that are still open have no closing date.
    """

    def rank(header: str) -> tuple[bool, int, float]:
        key = tables.fold(tables.plain_letters(header))
        blanks = sum(not cell or tables.is_blank_marker(cell) for cell in columns[header])
        nearness = next((n for n, words in enumerate(_NEARNESS) if re.search(words, key)), 2.5)
        return bool(_NOT_AN_EVENT.search(key)), -(-100 * blanks // len(columns[header])), nearness

    dated = [header for header, cells in columns.items() if holds_dates(header, cells)]
    return min(dated, key=rank, default=None)
