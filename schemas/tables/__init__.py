"""The input tables: their columns, how their cells are read and what their rows must satisfy."""

from .amounts import own_unit
from .columns import Column, Kind, Table
from .dates import DAY_FIRST, MONTH_FIRST, MONTHS, DateStyle, order_evidence
from .definitions import TABLES
from .headers import (
    Match,
    derived_header,
    find_header,
    header_key,
    is_known_header,
    is_pub_log,
    is_table_header,
    known_spellings,
    match_headers,
    name_headers,
)
from .mapping import FolderSettings, SourceMapping
from .numbers import DecimalMark, currencies, decimal_evidence
from .parsing import ANY_OTHER, Parsed, Style, distinct_values, parse_cell, parse_column
from .part_numbers import (
    PartNumbers,
    is_dashed_nsn,
    is_niin_header,
    is_rewritten_plainly,
    normalize_niin,
    standard_form,
    typed_number,
)
from .rules import RULES, complete, count_failures, may_be_blank, schema
from .setting_values import Condition, Lookup, Texts, UnitSetting
from .text import (
    BadValueError,
    code_key,
    fold,
    is_blank_marker,
    plain_letters,
    trim,
)
from .units import (
    Unit,
    dimension_of,
    header_unit,
    is_other_clock,
    other_clock,
    stored_unit,
    unit_named,
)

__all__ = [
    "ANY_OTHER",
    "DAY_FIRST",
    "MONTHS",
    "MONTH_FIRST",
    "RULES",
    "TABLES",
    "BadValueError",
    "Column",
    "Condition",
    "DateStyle",
    "DecimalMark",
    "FolderSettings",
    "Kind",
    "Lookup",
    "Match",
    "Parsed",
    "PartNumbers",
    "SourceMapping",
    "Style",
    "Table",
    "Texts",
    "Unit",
    "UnitSetting",
    "code_key",
    "complete",
    "count_failures",
    "currencies",
    "decimal_evidence",
    "derived_header",
    "dimension_of",
    "distinct_values",
    "find_header",
    "fold",
    "header_key",
    "header_unit",
    "is_blank_marker",
    "is_dashed_nsn",
    "is_known_header",
    "is_niin_header",
    "is_other_clock",
    "is_pub_log",
    "is_rewritten_plainly",
    "is_table_header",
    "known_spellings",
    "match_headers",
    "may_be_blank",
    "name_headers",
    "normalize_niin",
    "order_evidence",
    "other_clock",
    "own_unit",
    "parse_cell",
    "parse_column",
    "plain_letters",
    "schema",
    "standard_form",
    "stored_unit",
    "trim",
    "typed_number",
    "unit_named",
]
