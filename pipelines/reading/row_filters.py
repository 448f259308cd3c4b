"""Picking rows by the values in the file's own columns, as `where` and `reversals` do."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from sparewise.schemas import Notice, notices, tables

from .sources import Source


def has_values(
    cells: pl.DataFrame, source: Source, conditions: Mapping[str, Sequence[str]]
) -> pl.Series:
    """Whether each row has, under every header given, one of the values listed for it."""
    chosen = pl.repeat(True, cells.height, eager=True)
    for header, listed in conditions.items():
        text = cells[str(tables.find_header(header, source.match.headers))].fill_null("")
        wanted = {tables.code_key(value) for value in listed}
        accepted = [
            cell
            for cell in text.unique()
            if tables.code_key(cell) in wanted or ("" in wanted and tables.is_blank_marker(cell))
        ]
        chosen &= text.is_in(pl.Series(accepted, dtype=pl.String).implode())
    return chosen


def nearly_chosen(cells: pl.DataFrame, source: Source) -> Iterator[Notice]:
    """A notice for each value that `where` leaves out only for its spacing or punctuation."""
    for header, listed in source.mapping.where.items():
        wanted = {tables.code_key(value) for value in listed}
        # Without its punctuation a number is another number.
        alike = {tables.fold(key): key for key in wanted if any(map(str.isalpha, key))}
        text = cells[str(tables.find_header(header, source.match.headers))]
        for cell in text.unique(maintain_order=True).drop_nulls() if alike else ():
            if (meant := alike.get(tables.fold(cell))) and tables.code_key(cell) not in wanted:
                yield notices.reading.WHERE_NEARLY_MATCHES(
                    file=source.label, value=cell, header=header, meant=meant
                )
