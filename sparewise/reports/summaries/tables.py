"""Tables, for the terminal and the page to set out each in its own way."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Table(NamedTuple):
    header: list[str]
    rows: Sequence[Sequence[Any]]

    def without_blank_columns(self) -> "Table":
        return table_of(dict(zip(self.header, zip(*self.rows, strict=True), strict=False)))


def table_of(columns: Mapping[str, Sequence[Any]]) -> Table:
    """A table of those columns that hold anything."""
    kept = {name: cells for name, cells in columns.items() if any(c is not None for c in cells)}
    return Table(list(kept), list(zip(*kept.values(), strict=True)))
