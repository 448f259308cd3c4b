"""Notices about rows that are valid, but may not mean what they are read as."""

from collections.abc import Iterator

import polars as pl

from sparewise.schemas import Notice, notices, tables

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


def _filled(cells: pl.Series) -> list[str]:
    return [cell for cell in cells.drop_nulls().unique() if not tables.is_blank_marker(cell)]
