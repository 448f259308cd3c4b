"""Parquet files. Their values are read as text too, so that one set of rules holds for all."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from sparewise.schemas import Notice

from . import cells
from .cells import Body, Row, numbered

PARQUET_MAGIC = b"PAR1"
_KIND = "a Parquet file, and may be damaged or cut off"


@dataclass(frozen=True)
class ParquetGrid:
    """The column names are row 1, as they would be in a spreadsheet."""

    path: Path
    sheet: None = None
    delimiter: None = None
    is_hidden: bool = False

    def _scan(self) -> pl.LazyFrame:
        return pl.scan_parquet(self.path, glob=False, hive_partitioning=False)

    def head(self) -> list[Row]:
        with cells.damage_explained(self.path, _KIND):
            return [list(self._scan().collect_schema().names())]

    def frames(self, body: Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        rows, done = cells.batch_rows(body.width), 0
        while True:
            with cells.damage_explained(self.path, _KIND):
                typed = self._scan().slice(done, rows).collect()
                text = {str(place): as_text(column) for place, column in enumerate(typed)}
            if typed.is_empty():
                return
            frame = numbered(pl.DataFrame(text), done + 2)
            cells.check_cell_sizes(frame, self.path.name)
            yield frame
            done += frame.height


def as_text(column: pl.Series) -> pl.Series:
    dtype = column.dtype
    if isinstance(dtype, pl.Datetime):
        # The offset stays in the text, since the local date decides an observation period's edge.
        return column.dt.cast_time_unit("us").cast(pl.String)
    if dtype.is_float():
        return column.cast(pl.String).str.strip_suffix(".0")
    if dtype == pl.Duration:
        return column.dt.to_string()
    if dtype == pl.Binary:
        decoded = [cell and cell.decode(errors="backslashreplace") for cell in column]
        return pl.Series([cell or None for cell in decoded], dtype=pl.String)
    if dtype.is_nested():
        written = [cell and json.dumps(cell, default=str) for cell in column.to_list()]
        return pl.Series([cell or None for cell in written], dtype=pl.String)
    return column.cast(pl.String).replace("", None)
