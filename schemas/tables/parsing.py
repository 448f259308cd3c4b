"""Turning a column of text into typed values.

The cell parsers define what is valid. For speed each distinct text is parsed once, and cells that
are already in plain form are converted together.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from . import text as cells
from .amounts import parse_amount
from .columns import Column, Kind
from .dates import DateStyle, parse_instant, plain_instants
from .numbers import DecimalMark, plain_numbers
from .text import BadValueError
from .units import Unit

ANY_OTHER = "*"
_SAMPLE_ROWS = 20_000
# Up to here a loop over the cells is quicker than starting a polars query.
_FEW_ROWS = 200
_MARKERS = sorted(cells.BLANK_SIGNS | cells.BLANK_WORDS | cells.UNKNOWN_WORDS)
_PLAIN_TEXT = {
    Kind.NIIN: r"^(?:[0-9][0-9-]*|[A-Z][A-Z0-9_-]*)$",
    Kind.ASSET: r"^[A-Z0-9][A-Z0-9_/-]*$",
    Kind.TAG: r"^[A-Z0-9][A-Z0-9_/-]*$",
    Kind.REFERENCE: r"^[A-Z0-9][A-Z0-9_/-]*$",
}


@dataclass(frozen=True)
class Style:
    """How one file writes a column. `translations` maps a `code_key` to other text.

    A cell that gives its own unit is converted to `unit`, or by default to the store's.
    """

    decimal: DecimalMark = "."
    dates: DateStyle = field(default_factory=DateStyle)
    signed: bool = False
    unit: Unit | None = None
    translations: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Parsed:
    """`values` is null for blank and for bad cells; `errors` has the bad ones, by their text."""

    values: pl.Series
    errors: dict[str, BadValueError]


def parse_cell(text: str, column: Column, style: Style) -> object:
    """The value of one cell, or None if it is blank. Raises BadValueError."""
    text = cells.trim(text)
    if style.translations:
        key = cells.code_key(text)
        if key not in style.translations and cells.is_blank_marker(text):
            key = ""
        if key not in style.translations and ANY_OTHER in style.translations:
            key = ANY_OTHER
        if key in style.translations:
            return parse_cell(style.translations[key], column, Style(signed=style.signed))
    upper, kind = text.upper(), column.kind
    if upper in cells.BLANK_SIGNS:
        return None
    if kind is Kind.NAME:
        return text
    cells.refuse_excel_error(upper)
    if kind is Kind.BLOCK:
        return text
    if kind is Kind.ASSET:
        cells.refuse_lost_digits(upper)
        return cells.without_point(upper)
    if kind is Kind.CHOICE:
        return cells.parse_choice(text, column)
    if upper in cells.BLANK_WORDS:
        return None
    if kind is Kind.NIIN:
        return cells.parse_part_number(text)
    if kind is Kind.TAG:
        cells.refuse_lost_digits(upper)
        return None if upper in cells.UNKNOWN_WORDS else cells.without_point(upper)
    if kind is Kind.REFERENCE:
        return None if upper in cells.UNKNOWN_WORDS else cells.without_point(text)
    if kind is Kind.FLAG:
        return cells.parse_flag(text, column)
    if column.is_date:
        instant = parse_instant(text, style.dates)
        return instant.date() if kind is Kind.DAY else instant
    if upper == "ALL" and column.name in ("required", "children_required"):
        return None
    return parse_amount(text, column, style.decimal, signed=style.signed, target=style.unit)


def parse_column(text: pl.Series, column: Column, style: Style) -> Parsed:
    if style.translations.keys() & {"", ANY_OTHER}:
        text = text.fill_null("")
    if len(text) <= _FEW_ROWS:
        distinct_cells = distinct_values(text)
        values, errors = _parse_cells(distinct_cells, column, style)
        by_cell = dict(zip(distinct_cells, values, strict=True))
        in_order = [by_cell.get(cell) for cell in text.to_list()]
        return Parsed(pl.Series(text.name, in_order, column.dtype), errors)
    sample = text.head(_SAMPLE_ROWS)
    if len(text) <= _SAMPLE_ROWS or sample.n_unique() > 0.8 * _SAMPLE_ROWS:
        return _parse_each(text, column, style)
    distinct = text.unique().drop_nulls()
    parsed = _parse_each(distinct, column, style)
    is_unchanged = parsed.values.dtype == pl.String and parsed.values.equals(distinct)
    return Parsed(text if is_unchanged else _look_up(text, distinct, parsed.values), parsed.errors)


def _parse_each(text: pl.Series, column: Column, style: Style) -> Parsed:
    plain = _plain_values(text, column, style)
    others = (text if plain is None else text.filter(plain.is_null())).drop_nulls().unique()
    if plain is not None and others.is_empty():
        return Parsed(plain, {})
    values, errors = _parse_cells(others.to_list(), column, style)
    parsed = _look_up(text, others, pl.Series(values, dtype=column.dtype))
    return Parsed(parsed if plain is None else plain.fill_null(parsed), errors)


def _parse_cells(
    texts: Sequence[str], column: Column, style: Style
) -> tuple[list[object], dict[str, BadValueError]]:
    values, errors = [], {}
    for cell in texts:
        try:
            values.append(parse_cell(cell, column, style))
        except BadValueError as error:
            values.append(None)
            errors[cell] = error.with_traceback(None)
    return values, errors


def distinct_values(column: pl.Series) -> list[Any]:
    """Those that are not null, in the order of their first rows."""
    values = column if len(column) <= _FEW_ROWS else column.unique(maintain_order=True)
    return [value for value in dict.fromkeys(values.to_list()) if value is not None]


def any_cell_has(text: pl.Series, pattern: str) -> bool:
    """The pattern must mean the same to polars and to Python's `re`."""
    if len(text) > _FEW_ROWS:
        return bool(text.str.contains(pattern).any())
    return any(re.search(pattern, cell) for cell in distinct_values(text))


def _look_up(text: pl.Series, keys: pl.Series, values: pl.Series) -> pl.Series:
    if keys.is_empty():
        return values.clear(len(text))
    return text.replace_strict(keys, values, default=None, return_dtype=values.dtype)


def _plain_values(text: pl.Series, column: Column, style: Style) -> pl.Series | None:
    if style.translations or len(text) <= _FEW_ROWS:
        return None
    if column.is_number:
        return plain_numbers(text, column, style.decimal)
    if column.is_date:
        return plain_instants(text, style.dates).cast(column.dtype)
    if column.kind not in _PLAIN_TEXT:
        return None
    if column.kind is not Kind.REFERENCE:
        text = text.str.to_uppercase()
    is_plain = text.str.contains(_PLAIN_TEXT[column.kind]) & ~text.is_in(_MARKERS)
    return pl.select(pl.when(is_plain).then(text)).to_series()
