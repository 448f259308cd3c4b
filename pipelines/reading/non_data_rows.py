"""Dropping the rows that hold no record: blanks, repeated headers, totals and page footers.

A row is dropped only on positive evidence. Any other odd row goes on to be reported as a fault.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import polars as pl

from sparewise.schemas import InputError, notices, tables

from .cells import cell_names
from .row_tally import RowTally
from .sources import Source

_TOTAL = (
    r"(?:(?:grand|sub|overall|report|page)[ -]?)?(?:totals?|summary|sum)"
    r"(?: *:.*| (?:for|of|all) .*| \(.*\)"
    r"| (?:parts|quantity|qty|cost|value|on hand|stock|spares|count|failures|hours)\b.*)?"
)
_FOOTER = (
    r"page:? *[0-9]+(?: *(?:of|/) *[0-9]+)?|- [0-9]+ -|[-=_*+ ]{4,}|\*+|end of (?:report|data|file)"
    r"|\(?[0-9,]+ (?:rows?|records?|row\(s\))(?: [a-z]+)?\)?\.?|total (?:rows|records|items)\b.*"
    r"|(?:report )?(?:printed|generated|exported|prepared|run)(?::| on| by| at| date| [0-9]).*"
    r"|(?:source|notes?): .*|unclassified.*|cui|for official use only|```[a-z]*"
)
_LABEL = f"(?i)^[\\s*-]*(?:{_TOTAL}|{_FOOTER})[\\s*-]*$"
_SUBTOTAL = r"(?i)^(.+) (?:total|subtotal)$"
_CLOSING_ROWS = 10
_ANY_AMOUNT = tables.Column("amount", tables.Kind.NUMBER, "Any number, however large a sum")


def without_non_data_rows(frame: pl.DataFrame, source: Source, tally: RowTally) -> pl.DataFrame:
    """`frame` has the file's own columns only."""
    positions = _own_positions(source)
    needed = [
        str(positions[column.name])
        for column in source.match.table.columns
        if not tables.may_be_blank(column) and column.name in positions
    ] or [str(place) for place in positions.values()][:1]
    if not needed:
        return frame
    key = str(positions.get("niin", needed[0]))
    odd_keys = _odd_keys(frame[key], source)
    if not odd_keys and not any(frame[name].has_nulls() for name in needed):
        return frame
    is_odd = pl.col(key).is_in(pl.Series(odd_keys, dtype=pl.String).implode())
    suspects = frame.filter(pl.any_horizontal(pl.col(needed).is_null()) | is_odd)
    classifier = _RowClassifier(frame, source, int(key), [int(name) for name in needed])
    blank = pl.all_horizontal(
        pl.exclude("row_number", "is_cut").str.strip_chars().fill_null("") == ""
    )
    dropped = suspects.filter(blank)["row_number"].to_list()
    skipped = []
    is_record = _is_plainly_a_record(key, needed)
    if source.table == "events" and "date" in positions:
        is_record |= _is_dated_line(key, str(positions["date"]))
    filled = suspects.filter(~blank & ~is_record).select(
        "row_number", *cell_names(source.layout.width)
    )
    for row_number, *row in filled.iter_rows():
        cells = [tables.trim(cell) if cell else "" for cell in row]
        if classifier.repeats_heading(cells, row_number):
            dropped.append(row_number)
        elif classifier.is_summary(cells) or classifier.is_bare_sum(cells, row_number):
            skipped.append(row_number)
    tally.add(notices.reading.TOTALS_SKIPPED, skipped)
    return frame.filter(~pl.col("row_number").is_in(dropped + skipped))


def _own_positions(source: Source) -> dict[str, int]:
    positions = source.match.positions
    return {name: place for name, place in positions.items() if place < source.layout.width}


def _odd_keys(keys: pl.Series, source: Source) -> list[str]:
    """Those that look like a label or a heading, and whose rows are looked at closely."""
    titles = (cell for row in source.layout.titles for cell in row if cell)
    headings = (*source.match.headers, *titles)
    are_numbers = not tables.any_cell_has(keys, "[^0-9]|^$")
    if are_numbers and not any(tables.fold(heading).isdigit() for heading in headings):
        return []
    return keys.unique().to_frame("key").filter(_is_label_or_heading(headings))["key"].to_list()


@lru_cache(maxsize=100)
def _is_label_or_heading(headings: tuple[str, ...]) -> pl.Expr:
    key = pl.col("key")
    folded = pl.Series([*map(tables.fold, headings), *tables.known_spellings(), "", "na", "null"])
    return (
        key.str.contains(_LABEL)
        | key.str.contains(_SUBTOTAL)
        | key.str.to_lowercase().str.replace_all(r"[\W_]+", "").is_in(folded.implode())
    )


def _is_plainly_a_record(key: str, needed: list[str]) -> pl.Expr:
    """Rows that merely lack one cell. A log has many, and classifying a row is slow."""
    filled = pl.sum_horizontal(pl.col(needed).str.contains(r"\w").fill_null(False))
    lacks_one = (filled == len(needed) - 1) | pl.col(key).eq_missing("NA")
    return lacks_one & (filled >= 3) & ~_has_label()


def _is_dated_line(key: str, date: str) -> pl.Expr:
    """A log's lines for labour, which have a date and no part."""
    filled = pl.sum_horizontal(pl.exclude("row_number", "is_cut").is_not_null())
    is_dated = pl.col(date).str.contains(r"^\s*[0-9]").fill_null(False)
    return (pl.col(key).fill_null("NA") == "NA") & is_dated & (filled >= 3) & ~_has_label()


def _has_label() -> pl.Expr:
    cells = pl.exclude("row_number", "is_cut")
    return pl.any_horizontal(cells.str.contains(f"{_LABEL}|{_SUBTOTAL}").fill_null(False))


class _RowClassifier:
    def __init__(self, frame: pl.DataFrame, source: Source, key: int, needed: list[int]) -> None:
        self._frame = frame
        self._source = source
        self._key = key
        self._needed = needed
        self._places = _own_positions(source)
        self._header = [tables.header_key(header) for header in source.match.headers]
        self._titles = {_without_digits(row) for row in source.layout.titles} - {""}
        self._values: dict[int, set[str]] = {}

    def _column(self, place: int) -> set[str]:
        if place not in self._values:
            self._values[place] = set(self._frame[str(place)].str.strip_chars().unique())
        return self._values[place]

    def repeats_heading(self, cells: list[str], row_number: int) -> bool:
        if tables.header_key(cells[self._key]) in self._header:
            keys = [tables.header_key(cell) for cell in cells]
            wanted = self._places.values()
            if all(keys[place] == self._header[place] for place in wanted):
                return True
            if len(wanted) > 1 and all(self._header[place] in keys for place in wanted):
                raise InputError(
                    f"{self._source.label}, row {row_number}: the header is repeated with its "
                    "columns in another order. Put the rows from there on in a file of their own."
                )
        if tables.is_table_header(cells):
            raise InputError(
                f"{self._source.label}, row {row_number}: a second header begins another table. "
                "Put the rows from there on in a file or sheet of their own."
            )
        is_whole = len(self._needed) > 1 and all(cells[place] for place in self._needed)
        return not is_whole and _without_digits(cells) in self._titles

    def is_summary(self, cells: list[str]) -> bool:
        if not any(cells[place].strip("-=_") for place in self._places.values()):
            return True
        key = cells[self._key]
        if self._source.table == "rbd" and self._is_block(cells):
            return False
        if tables.is_blank_marker(key):
            # A part called "Total pressure probe" that lacks its NIIN is a fault, not a total.
            return any(self._is_label(cell, place) for place, cell in enumerate(cells))
        if self._is_label(key, self._key):
            return not self._has_details(cells)
        is_partial = not all(cells[place] for place in self._needed)
        return is_partial and any(re.match(r"(?i)page:? *\d|- \d+ -$", cell) for cell in cells)

    def is_bare_sum(self, cells: list[str], row_number: int) -> bool:
        """Whether the last row has only numbers, one of them the sum of its column."""
        table = self._source.match.table
        filled = {name: place for name, place in self._places.items() if cells[place]}
        is_near_end = self._frame["row_number"][-1] - row_number < _CLOSING_ROWS
        if not is_near_end or cells[self._key] or not all(table[n].is_number for n in filled):
            return False
        down_to_here = self._frame.filter(pl.col("row_number") <= row_number)
        styles = (tables.Style(decimal="."), tables.Style(decimal=","))
        for place, style in product(filled.values(), styles):
            numbers = tables.parse_column(down_to_here[str(place)], _ANY_AMOUNT, style).values
            above = numbers[:-1].drop_nulls()
            if numbers[-1] and len(above) > 2 and math.isclose(numbers[-1], float(above.sum())):
                return True
        return False

    def _is_label(self, cell: str, place: int) -> bool:
        if len(cell) > 300:
            return False
        if re.match(_LABEL, cell):
            return True
        group = re.match(_SUBTOTAL, cell)
        return group is not None and group[1] in self._column(place)

    def _is_block(self, cells: list[str]) -> bool:
        place = self._places.get("parent_id")
        if place is None or not cells[self._key]:
            return False
        return (bool(tables.fold(cells[place])) and not re.match(_LABEL, cells[place])) or (
            cells[self._key] in self._column(place)
        )

    def _has_details(self, cells: list[str]) -> bool:
        """Whether the row has a date, a choice or the like, which no total has."""
        table = self._source.match.table
        return all(cells[place] for place in self._needed) and any(
            tables.fold(cells[place])
            for name, place in self._places.items()
            if place != self._key and name != "system" and not table[name].is_number
        )


def _without_digits(row: Sequence[str | None]) -> str:
    """A title's words, which stay the same from page to page."""
    words = " ".join(re.findall(r"[^\W\d_]+", " ".join(cell for cell in row if cell)))
    return words if " " in words else " ".join(cell.strip() for cell in row if cell)
