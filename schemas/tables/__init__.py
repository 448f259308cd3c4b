"""The input tables: their columns, how their cells are read and what their rows must satisfy."""

from .columns import Column, Kind, Table
from .dates import DAY_FIRST, MONTH_FIRST, DateStyle, order_evidence
from .definitions import TABLES
from .headers import (
    Match,
    find_header,
    header_key,
    is_known_header,
    is_table_header,
    known_spellings,
    match_headers,
    name_headers,
)
from .mapping import HOURS_PER_UNIT, FolderSettings, SourceMapping
from .numbers import DecimalMark, currencies, decimal_evidence
from .parsing import Parsed, Style, parse_cell, parse_column
from .rules import RULES, complete, count_failures, may_be_blank, schema
from .text import BadValueError, code_key, fold, is_blank_marker, normalize_niin, trim

__all__ = [
    "DAY_FIRST",
    "HOURS_PER_UNIT",
    "MONTH_FIRST",
    "RULES",
    "TABLES",
    "BadValueError",
    "Column",
    "DateStyle",
    "DecimalMark",
    "FolderSettings",
    "Kind",
    "Match",
    "Parsed",
    "SourceMapping",
    "Style",
    "Table",
    "code_key",
    "complete",
    "count_failures",
    "currencies",
    "decimal_evidence",
    "find_header",
    "fold",
    "header_key",
    "is_blank_marker",
    "is_known_header",
    "is_table_header",
    "known_spellings",
    "match_headers",
    "may_be_blank",
    "name_headers",
    "normalize_niin",
    "order_evidence",
    "parse_cell",
    "parse_column",
    "schema",
    "trim",
]
