"""Tables, for the terminal and the page to set out each in its own way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sparewise.schemas import counted

from .. import figures


class Cell(NamedTuple):
    """A figure that sorts by `order` in place of its text, or a cell with a `note` under it."""

    text: str
    order: float | None = None
    note: str | None = None


@dataclass(frozen=True)
class Table:
    """A cell is text, a number, None or a `Cell`.

    Plain text shows the first `brief_rows`, and says that the others are `elsewhere`.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str | None = None
    brief_rows: int | None = 10
    elsewhere: str = "in --json"

    def without_blank_columns(self) -> "Table":
        kept = table_of(dict(zip(self.header, zip(*self.rows, strict=True), strict=False)))
        return replace(self, header=kept.header, rows=kept.rows)

    def rows_left_out(self, shown: int) -> str | None:
        more = len(self.rows) - shown
        return f"... and {counted(more, 'more line')}, {self.elsewhere}." if more > 0 else None


def table_of(columns: Mapping[str, Sequence[Any]], **layout: Any) -> Table:
    """A table of those columns that hold anything."""
    kept = {name: cells for name, cells in columns.items() if any(c is not None for c in cells)}
    return Table(list(kept), list(zip(*kept.values(), strict=True)), **layout)


def percent_cell(share: float) -> Cell:
    return Cell(figures.percent(share), share)


def cell_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Cell):
        return cell.text
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return figures.whole(cell)
    return figures.figure(cell) if cell is None or isinstance(cell, float) else str(cell)


def holds_figures(column: Sequence[Any]) -> bool:
    """Whether a column is set to the right. One of NIINs is not."""
    return all(
        cell.order is not None or figures.is_figure(cell.text)
        if isinstance(cell, Cell)
        else figures.is_figure(cell)
        for cell in column
    )
