"""Picking rows by the values in the file's own columns, as `where` and `reversals` do."""

from collections.abc import Mapping, Sequence

import polars as pl

from sparewise.schemas import tables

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
