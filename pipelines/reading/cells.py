"""What every file format is read into: a grid of text cells, before any header is known."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import polars as pl

from sparewise.schemas import InputError, Notice, tables

BATCH_ROWS = 500_000
HEAD_ROWS = 200
MAX_FILE_BYTES = 20 * 10**9
MAX_CELL_BYTES = 10**6
MAX_COLUMNS = 1_000

Row = list[str | None]


@dataclass(frozen=True)
class Body:
    """The part of a grid to read. `number_places` are the columns that should hold numbers.

    `last_header` is that of the last column, if that is read as more than a name.
    """

    header_row: int
    width: int
    number_places: tuple[int, ...]
    last_header: str | None = None


class Grid(Protocol):
    """One sheet, or one text file split at one delimiter."""

    @property
    def sheet(self) -> str | None: ...

    @property
    def delimiter(self) -> str | None:
        """None where the format holds numbers as numbers."""

    @property
    def is_hidden(self) -> bool: ...

    def head(self) -> list[Row]:
        """The first HEAD_ROWS rows, blank ones included."""

    def frames(self, body: Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        """The rows below the header: `row_number`, then `width` String columns "0", "1", ...

        A frame may also have `surplus`, the text beyond the last column, and `is_cut`, true for
        a last row that seems to be cut off. What the user should know is added to `noticed`.
        """


def batch_rows(width: int) -> int:
    """Each cell costs 16 bytes in memory, however few it has in the file."""
    return min(BATCH_ROWS, 8_000_000 // width)


@contextmanager
def damage_explained(path: Path, kind: str) -> Iterator[None]:
    """Readers of binary formats fail in many ways on a damaged file, even by a Rust panic."""
    try:
        yield
    except (InputError, PermissionError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError(
            f"{path.name} cannot be read as {kind}. Copy or save it again, or save it as CSV."
        ) from error


def cell_names(width: int) -> list[str]:
    return [str(place) for place in range(width)]


def distinct_cells(frame: pl.DataFrame, place: int, *, most: int) -> list[str]:
    """The first so many different cells of a column that are not blank."""
    column = frame[str(place)].drop_nulls()
    # A column of free text shows itself early, and is costly to go through.
    distinct = column.head(20 * most).unique(maintain_order=True)
    if len(distinct) <= most:
        distinct = column.unique(maintain_order=True)
    return [cell for cell in distinct.head(most + 10) if not tables.is_blank_marker(cell)][:most]


def filled_down(column: pl.Series, above: str | None = None) -> pl.Series:
    """Each empty cell takes the one above it. `above` comes before the first."""
    is_empty = (column.str.strip_chars() == "").fill_null(False)
    filled = column.set(is_empty, None).forward_fill()
    return filled if above is None else filled.fill_null(above)


def numbered(frame: pl.DataFrame, first_row: int) -> pl.DataFrame:
    numbers = pl.int_range(first_row, first_row + frame.height, dtype=pl.Int64, eager=True)
    return frame.insert_column(0, numbers.alias("row_number"))


def too_many_columns(label: str) -> InputError:
    return InputError(
        f"{label} is over the limit of {MAX_COLUMNS:,} columns. Delete those that are not needed."
    )


def cell_too_long(label: str, row_number: int) -> InputError:
    return InputError(
        f"{label}, row {row_number}: a cell is over the limit of 1 MB. Shorten it, or close the "
        "quotation mark that it opens."
    )


def check_cell_sizes(frame: pl.DataFrame, label: str) -> None:
    too_long = pl.any_horizontal(pl.col(pl.String).str.len_bytes() > MAX_CELL_BYTES)
    if (rows := frame.select(pl.col("row_number").filter(too_long))).height:
        raise cell_too_long(label, rows.item(0, 0))
