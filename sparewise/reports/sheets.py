"""Formatted worksheets in which users' text stays text."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from io import BytesIO
from typing import Any

import xlsxwriter

from sparewise.schemas import Notice

from .figures import Kind
from .sheet_rows import with_rows
from .summaries.notices import EFFECT_LABELS, triage

Layout = Mapping[str, tuple[str, Kind]]
"""The heading and kind of each column, by the name of its field."""

_FORMATS: dict[Kind, dict[str, Any]] = {
    "text": {"num_format": "@", "align": "left", "indent": 1},
    "prose": {"text_wrap": True, "align": "left", "indent": 1, "quote_prefix": True},
    "whole": {"num_format": "#,##0"},
    "amount": {"num_format": "#,##0.00"},
    "figure": {"num_format": "[>=100]#,##0;0.00"},
    "rate": {"num_format": "0.00E+00"},
    "percent": {"num_format": "0.00%"},
}
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#0B5C94", "text_wrap": True}
_NOTICES: Layout = {
    "effect": ("Effect on the list", "text"),
    "text": ("Notice", "prose"),
    "remedy": ("Remedy", "prose"),
    "code": ("Code", "text"),
    "accepted": ("Accepted", "text"),
}
_WIDEST = {"text": 50, "prose": 70}


@dataclass(frozen=True)
class Column:
    heading: str
    kind: Kind
    values: Sequence[Any]


def columns_of(layout: Layout, rows: Sequence[Mapping[str, Any]]) -> list[Column]:
    return [
        Column(heading, kind, [row.get(name) for row in rows])
        for name, (heading, kind) in layout.items()
    ]


def side_by_side(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[Column]:
    """Leaves out the rows that have no value."""
    columns = zip(*(row for row in rows if row[1] is not None), strict=True)
    return [Column(name, "prose", cells) for name, cells in zip(headings, columns, strict=True)]


def notice_columns(notices: Iterable[Notice]) -> list[Column]:
    rows = [
        vars(notice) | {"effect": EFFECT_LABELS[notice.effect], "accepted": "yes" * notice.accepted}
        for notice in triage(notices).ranked
    ]
    return columns_of(_NOTICES, rows)


def workbook_bytes(sheets: dict[str, Sequence[Column]], *, opens_at: str, made_on: date) -> bytes:
    """Each sheet is one table under a frozen heading. The same sheets give the same bytes."""
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.combine(made_on, time())})
        for name, columns in sheets.items():
            _lay_out(book, book.add_worksheet(name), columns)
        book.get_worksheet_by_name(opens_at).activate()
    return with_rows(content.getvalue(), [[x.values for x in each] for each in sheets.values()])


def _lay_out(book: Any, sheet: Any, columns: Sequence[Column]) -> None:
    for index, column in enumerate(columns):
        side = "left" if column.kind in _WIDEST else "right"
        heading = book.add_format(
            {**_HEADING, "align": side, "indent": 1 if side == "left" else 0, "valign": "top"}
        )
        sheet.write_string(0, index, column.heading, heading)
        style = book.add_format({**_FORMATS[column.kind], "valign": "top"})
        sheet.set_column(index, index, _width(column))
        sheet.write_blank(1, index, None, style)
    sheet.set_row(0, 48 if len(columns) > 3 else 18)
    sheet.freeze_panes(1, 0)
    if len(columns) > 3:
        sheet.autofilter(0, 0, len(columns[0].values), len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_footer("&L&A&RPage &P of &N")


def _width(column: Column) -> int:
    """In letters. Excel shows ### for a number that does not fit."""
    known = [value for value in column.values if value is not None]
    if column.kind in _WIDEST:
        letters = min(max(map(len, map(str, known)), default=0), _WIDEST[column.kind]) * 1.15
    else:
        letters = len(f"{max(map(abs, known), default=0):,.2f}")
    longest_word = max(map(len, column.heading.split()))
    return math.ceil(max(letters, longest_word + 2, len(column.heading) / 2.5, 8)) + 2
