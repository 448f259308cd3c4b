"""Picking rows by the values in the file's own columns, as `where` and `reversals` do."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from sparewise.schemas import Notice, notices, tables

from .row_tally import RowTally
from .sources import Source
from .toml_text import toml_value

_LONGEST_BLANK = 8
_LABOUR_WORDS = [
    spelt(word)
    for word in ("labor", "labour", "labor only", "labour only", "no part", "no parts")
    for spelt in (str.lower, str.upper, str.title, str.capitalize)
]


def selected(cells: pl.DataFrame, source: Source) -> pl.DataFrame:
    """The rows that pass `where`."""
    if not source.mapping.where:
        return cells
    return cells.filter(_passes(cells, source, source.mapping.where) | _is_damaged(cells))


def has_values(
    cells: pl.DataFrame, source: Source, listed: Mapping[str, Sequence[str]]
) -> pl.Series:
    """Whether each row has, under every header given, one of the values listed for it."""
    conditions = {
        header: tables.Condition.model_validate([*values]) for header, values in listed.items()
    }
    return _passes(cells, source, conditions)


def without_labour_lines(cells: pl.DataFrame, source: Source, tally: RowTally) -> pl.DataFrame:
    """Leave out the lines of a log that name no part. They record work, and are no fault."""
    place, translated = source.match.positions.get("niin"), source.mapping.values.get("niin", {})
    if source.table != "events" or place is None or translated.keys() & {"", tables.ANY_OTHER}:
        return cells
    parts = cells[str(place)]
    # No blank or word for labour has a digit.
    if not parts.has_nulls() and not tables.any_cell_has(parts, "^[^0-9]*$"):
        return cells
    part = pl.col(parts.name)
    is_short = (part.str.len_bytes() < _LONGEST_BLANK) | part.str.ends_with(" ")
    is_short |= part.is_in(_LABOUR_WORDS)
    short = cells.select_seq(part.filter(is_short).unique()).to_series()
    blanks = [
        cell for cell in short if tables.is_blank_marker(cell) or cell.strip() in _LABOUR_WORDS
    ]
    if not blanks and not parts.has_nulls():
        return cells
    is_labour = parts.is_in(blanks).fill_null(True) & ~_is_damaged(cells)
    # A row with one stray cell records nothing, and is reported as a fault.
    is_labour &= cells.select(pl.sum_horizontal(pl.col(r"^[0-9]+$").is_not_null()) > 1).to_series()
    words = [cell.strip() for cell in blanks if cell.strip() in _LABOUR_WORDS]
    condition = {"blank": False} | ({"not": sorted(words)} if words else {})
    where = toml_value({source.headers["niin"]: condition})
    rows = cells["row_number"].filter(is_labour)
    tally.add(notices.reading.LINES_WITHOUT_A_PART, rows, where=where)
    return cells.filter(~is_labour)


def without_current_numbers(cells: pl.DataFrame, source: Source, tally: RowTally) -> pl.DataFrame:
    """A list of all items serves as substitutes, though most of its rows name no other number."""
    places = [source.match.positions.get(name) for name in ("niin", "replaced_by")]
    if source.table != "substitutes" or None in places:
        return cells
    lacks_one = cells.select(pl.any_horizontal(pl.col([*map(str, places)]).is_null())).to_series()
    lacks_one &= ~_is_damaged(cells)
    tally.add(notices.reading.NUMBERS_NOT_SUPERSEDED, cells["row_number"].filter(lacks_one))
    return cells.filter(~lacks_one)


def _passes(
    cells: pl.DataFrame, source: Source, conditions: Mapping[str, tables.Condition]
) -> pl.Series:
    chosen = pl.repeat(True, cells.height, eager=True)
    for header, condition in conditions.items():
        text = cells[str(tables.find_header(header, source.match.headers))].fill_null("")
        accepted = condition.passing(text.unique().to_list())
        chosen &= text.is_in(pl.Series(accepted, dtype=pl.String).implode())
    return chosen


def _is_damaged(cells: pl.DataFrame) -> pl.Series:
    """In a damaged row the deciding cell may have moved, so the row is kept and reported."""
    damaged = pl.repeat(False, cells.height, eager=True)
    if "surplus" in cells.columns:
        damaged |= cells["surplus"].is_not_null()
    if "is_cut" in cells.columns:
        damaged |= cells["is_cut"].fill_null(False)
    return damaged


def nearly_chosen(cells: pl.DataFrame, source: Source) -> Iterator[Notice]:
    """A notice for each value that `where` leaves out only for its spacing or punctuation."""
    for header, condition in source.mapping.where.items():
        wanted = {tables.code_key(value) for value in condition.any_of or ()}
        # Without its punctuation a number is another number.
        alike = {tables.fold(key): key for key in wanted if any(map(str.isalpha, key))}
        text = cells[str(tables.find_header(header, source.match.headers))]
        for cell in text.unique(maintain_order=True).drop_nulls() if alike else ():
            if (meant := alike.get(tables.fold(cell))) and tables.code_key(cell) not in wanted:
                yield notices.reading.WHERE_NEARLY_MATCHES(
                    file=source.label, value=cell, header=header, meant=meant
                )
