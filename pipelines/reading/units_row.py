"""A row below the header that gives the columns' units, as engineering tables have."""

import re

from sparewise.schemas import tables

from .sources import Source

_NO_UNIT = re.compile(r"(?i)\W*|usd|eur|gbp|text|date|count|qty|id|[dmy]+[-/.][dmy]+[-/.][dmy]+")


def units_below_header(source: Source) -> dict[str, tables.Unit] | None:
    """The unit of each column that the row gives one, or None if it is no such row."""
    layout, units = source.layout, {}
    for row in layout.grid.head()[layout.header_row :][:1]:
        cells = {
            name: tables.trim(row[place] or "").strip("()[] ")
            for name, place in source.match.positions.items()
            if place < len(row)
        }
        for name, cell in cells.items():
            # To a count or a price, a number is a unit too.
            unit = re.search(r"[^\W\d]", cell) and not re.match("[0-9]{1,3}(?![0-9,])", cell)
            if unit and (named := tables.unit_named(cell, source.match.table[name])):
                units[name] = named
            elif not _NO_UNIT.fullmatch(cell):
                return None
        if units or cells.get("unit_cost", "").strip("-"):
            return units
    return None
