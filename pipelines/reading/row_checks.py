"""Notices about rows that are valid, but may not mean what they are read as."""

from collections.abc import Iterator

import polars as pl

from sparewise.schemas import Notice, notices, tables

from .sources import Source
from .validation import Checked

_ASSET = tables.TABLES["assets"]["asset"]
_ASSETS = (_ASSET.name, *_ASSET.aliases)
# Headers that a table does not read, and what follows if its rows differ under one of them.
_UNREAD = {
    "parts": {_ASSETS: notices.reading.PARTS_OF_SEVERAL_ASSETS},
    "stock": {
        _ASSETS: notices.reading.STOCK_OF_SEVERAL_ASSETS,
        ("condition", "condition code", "cond code", "supply condition code"): (
            notices.reading.STOCK_IN_SEVERAL_CONDITIONS
        ),
        ("date", "as of", "as of date", "snapshot date", "month", "period"): (
            notices.reading.STOCK_OF_SEVERAL_DATES
        ),
    },
    "failure_metrics": {_ASSETS: notices.reading.METRICS_OF_SEVERAL_ASSETS},
}


class RowChecks:
    """Looks at a source's batches in turn. A notice has the same text in each."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._consequences = dict(_unread_columns_that_matter(source))
        self._seen: dict[int, set[str]] = {place: set() for place in self._consequences}

    def about(self, checked: Checked) -> Iterator[Notice]:
        source = self._source
        for place, seen in self._seen.items():
            if len(seen) < 2:
                seen.update(map(tables.code_key, _filled(checked.cells[str(place)])))
            if len(seen) > 1:
                yield self._consequences[place](
                    file=source.label, header=source.match.headers[place]
                )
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


def _unread_columns_that_matter(source: Source) -> Iterator[tuple[int, notices.NoticeKind]]:
    """Their places, with what follows if the rows differ in them."""
    headers = source.match.headers
    chosen_by = {tables.find_header(header, headers) for header in source.mapping.where}
    for place in sorted({*source.match.unused} - chosen_by):
        for names, consequence in _UNREAD.get(source.table, {}).items():
            if tables.header_key(headers[place]) in map(tables.fold, names):
                yield place, consequence
