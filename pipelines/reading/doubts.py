"""Rows that are valid, but would give a number that their author is unlikely to have meant."""

from collections.abc import Iterator

import polars as pl

from sparewise.schemas import tables

from .sources import Source
from .validation import Checked

_ASSET = tables.TABLES["assets"]["asset"]
_ASSETS = (_ASSET.name, *_ASSET.aliases)
# Headers that a table does not read, and what follows if its rows differ under one of them.
_UNREAD = {
    "parts": {
        _ASSETS: "they are added up as the parts of one ship. Keep one ship's rows with `where`",
    },
    "stock": {
        _ASSETS: "they are added up as one stock. If not pooled, keep one ship's with `where`",
        ("condition", "condition code", "cond code", "supply condition code"): (
            "all count as ready to fit. Keep the serviceable ones with `where`"
        ),
        ("date", "as of", "as of date", "snapshot date", "month", "period"): (
            "the counts of all dates are added up. If each is a whole count, keep one with `where`"
        ),
    },
    "failure_metrics": {
        _ASSETS: "only one counts where a NIIN's dated periods overlap. Add those up in the file",
    },
}


class Doubts:
    """Looks at a source's batches in turn. A warning keeps its words from one to the next."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._consequences = dict(_unread_columns_that_matter(source))
        self._seen: dict[int, set[str]] = {place: set() for place in self._consequences}

    def about(self, checked: Checked) -> Iterator[str]:
        source = self._source
        for place, seen in self._seen.items():
            if len(seen) < 2:
                seen.update(map(tables.code_key, _filled(checked.cells[str(place)])))
            if len(seen) > 1:
                yield (
                    f"{source.label}: the rows differ in {source.match.headers[place]!r}, which is "
                    f"not read, so {self._consequences[place]}."
                )
        if source.table == "assets" and "duty_cycle" in source.match.positions:
            cells = checked.cells[str(source.match.positions["duty_cycle"])]
            if (filled := _filled(cells)) and not cells.is_in(filled).fill_null(False).all():
                yield (
                    f"{source.label}: a blank duty_cycle is taken as 1, always energised. If that "
                    "is too high, the rates are too low. Fill it in."
                )
        if source.table == "rbd":
            is_standby = (pl.col("redundancy") == "standby") & (pl.col("installed") > 1)
            if not checked.rows.filter(is_standby & pl.col("required").is_null()).is_empty():
                yield (
                    f"{source.label}: a standby block with no `required` needs all its copies, so "
                    "none of them stands by. Fill it in."
                )


def _filled(cells: pl.Series) -> list[str]:
    return [cell for cell in cells.drop_nulls().unique() if not tables.is_blank_marker(cell)]


def _unread_columns_that_matter(source: Source) -> Iterator[tuple[int, str]]:
    """Their places, with what follows if the rows differ in them."""
    headers = source.match.headers
    chosen_by = {tables.find_header(header, headers) for header in source.mapping.where}
    for place in sorted({*source.match.unused} - chosen_by):
        for names, consequence in _UNREAD.get(source.table, {}).items():
            if tables.header_key(headers[place]) in map(tables.fold, names):
                yield place, consequence
