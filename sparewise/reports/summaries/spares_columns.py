"""The columns of a spares list, for the terminal, the page, the workbook and the CSV file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

from sparewise.pipelines import planning
from sparewise.schemas import SparesSettings

from ..figures import Kind, amount, figure
from .plan_sentences import is_for_each_ship
from .tables import Cell, Table, percent_cell, table_of


class Room(IntEnum):
    """Each place shows the columns of those with less room."""

    TERMINAL = 1
    PAGE = 2
    FILES = 3


@dataclass(frozen=True)
class SparesColumn:
    """A field of `SparesLine`. Its name heads it in the CSV file, and `heading` in the workbook.

    A screen uses the `short` heading and the `cell`, where they are given, and drops a column that
    holds nothing but zeros if it is `optional`. `scope` is added for ships that carry a list each.
    """

    field: str
    heading: str
    kind: Kind
    room: Room
    short: str | None = None
    scope: str = ""
    optional: bool = False
    cell: Callable[[planning.SparesLine], Cell] | None = None

    def cells(self, lines: tuple[planning.SparesLine, ...]) -> list[Any]:
        values = [getattr(line, self.field) for line in lines]
        if self.optional and not any(values):
            return []
        if self.cell:
            return [self.cell(line) for line in lines]
        shown = _SHOWN_AS.get(self.kind)
        return [shown(value) if shown and value is not None else value for value in values]


def _interval(line: planning.SparesLine) -> Cell:
    low, high = line.mdbcf_low_days, line.mdbcf_high_days
    if low is None:
        text = {"prior": "no records", "parts": "its parts'"}.get(line.source, "given MTBF")
    else:
        text = f"above {figure(low)}" if high is None else f"{figure(low)} to {figure(high)}"
    return Cell(text.replace(" ", "\xa0"), low or 0)


_SHOWN_AS: dict[Kind, Callable[[float], Any]] = {"amount": amount, "percent": percent_cell}

EVIDENCE_COLUMNS = (
    SparesColumn("failures", "Failures seen", "whole", Room.PAGE),
    SparesColumn("mdbcf_days", "MDBCF (days)", "figure", Room.PAGE, "MDBCF, days"),
    SparesColumn(
        *("mdbcf_low_days", "MDBCF 90% low (days)", "figure", Room.PAGE, "90% interval, days"),
        cell=_interval,
    ),
    SparesColumn("mdbcf_high_days", "MDBCF 90% high (days)", "figure", Room.FILES),
)
# Scripts read the CSV file by position too, so a new column goes last.
_COLUMNS = (
    SparesColumn("niin", "NIIN", "text", Room.TERMINAL),
    SparesColumn("nomenclature", "Nomenclature", "text", Room.TERMINAL, "Name"),
    SparesColumn("on_hand", "On hand", "whole", Room.TERMINAL, optional=True),
    SparesColumn("spares", "Spares", "whole", Room.TERMINAL, "Add", scope=" on each ship"),
    SparesColumn("unit_cost", "Unit cost", "amount", Room.PAGE),
    SparesColumn("total_cost", "Total cost", "amount", Room.TERMINAL, "Cost", scope=", all ships"),
    SparesColumn("priority", "Order to buy", "whole", Room.PAGE, "#"),
    SparesColumn("probability_lost", "Risk removed", "percent", Room.TERMINAL),
    *EVIDENCE_COLUMNS,
    SparesColumn("planned_use", "Planned use", "amount", Room.TERMINAL, optional=True),
)


def spares_columns(plan: planning.SparesResult) -> list[SparesColumn]:
    if not is_for_each_ship(SparesSettings.of(plan.settings)):
        return list(_COLUMNS)
    return [
        replace(c, heading=c.heading + c.scope, short=c.short and c.short + c.scope)
        for c in _COLUMNS
    ]


def spares_table(
    plan: planning.SparesResult, room: Room, notes: Mapping[str, str] | None = None
) -> Table:
    """The list for a screen, in the order to buy. `notes` go under the NIINs that they name."""
    columns = [column for column in spares_columns(plan) if column.room <= room]
    columns.sort(key=lambda column: column.field != "priority")
    cells = {column.short or column.heading: column.cells(plan.lines) for column in columns}
    if notes:
        cells["NIIN"] = [Cell(niin, note=notes.get(niin)) for niin in cells["NIIN"]]
    return table_of(cells, elsewhere="in the order to buy")
