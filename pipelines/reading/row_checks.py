"""Notices about rows that are valid, but may not mean what they are read as."""

from collections.abc import Iterator

import polars as pl

from sparewise.schemas import Notice, notices, tables

from . import indenture
from .sources import Source
from .validation import Checked


def row_notices(checked: Checked, source: Source) -> Iterator[Notice]:
    if source.table == "assets" and "duty_cycle" in source.match.positions:
        cells = checked.cells[str(source.match.positions["duty_cycle"])]
        if (filled := _filled(cells)) and not cells.is_in(filled).fill_null(False).all():
            yield notices.reading.DUTY_CYCLE_BLANK(file=source.label)
    if source.table == "rbd":
        is_standby = (pl.col("redundancy") == "standby") & (pl.col("installed") > 1)
        if not checked.rows.filter(is_standby & pl.col("required").is_null()).is_empty():
            yield notices.reading.STANDBY_WITHOUT_REQUIRED(file=source.label)
    if source.table == "parts" and source.mapping.level is None:
        yield from _indented_names(checked, source)


def _indented_names(checked: Checked, source: Source) -> Iterator[Notice]:
    """A list may show its levels only by the spaces or dots before each number or name."""
    is_told = "parent_niin" in source.headers or indenture.level_place(source) is not None
    for name in () if is_told or indenture.is_multiplied(source) else ("niin", "nomenclature"):
        cells = checked.cells.get_column(str(source.match.positions.get(name)), default=None)
        # Numbers that are set flush right all end at one place.
        if cells is None or cells.str.len_chars().n_unique() < 2:
            continue
        if cells.str.contains(r"^(\s\s|\t|\.)").any() and indenture.changes_quantities(
            checked.rows, indenture.levels_in(cells.to_list())
        ):
            yield notices.reading.LEVELS_NOT_READ(file=source.label, header=source.headers[name])


def _filled(cells: pl.Series) -> list[str]:
    return [cell for cell in cells.drop_nulls().unique() if not tables.is_blank_marker(cell)]
