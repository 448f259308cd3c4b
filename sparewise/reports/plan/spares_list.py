"""The spares list as a table."""

from typing import Any

from ..figures import amount, figure
from ..rendering import Cell, percent_cell
from ..summaries import verdicts
from ..summaries.tables import Table, table_of
from .record import PlanRecord


def list_table(record: PlanRecord) -> Table:
    lines, patterns = record.plan.lines, record.patterns()
    is_for_each = verdicts.is_for_each_ship(record.plan)
    each, all_ships = (", each ship", ", all ships") if is_for_each else ("", "")
    columns: dict[str, list[Any]] = {
        "#": [line.priority for line in lines],
        "NIIN": [Cell(line.niin, note=patterns.get(line.niin)) for line in lines],
        "Name": [line.nomenclature for line in lines],
        f"Add{each}": [line.spares for line in lines],
        "On hand": [line.on_hand for line in lines] if any(x.on_hand for x in lines) else [],
        "Unit cost": [line.unit_cost and amount(line.unit_cost) for line in lines],
        f"Cost{all_ships}": [line.total_cost and amount(line.total_cost) for line in lines],
        "Risk removed": [percent_cell(x.probability_lost) for x in lines],
        "Failures seen": [line.failures for line in lines],
        "MDBCF, days": [line.mdbcf_days for line in lines],
        "90% interval, days": [
            _interval(x.mdbcf_low_days, x.mdbcf_high_days, x.source) for x in lines
        ],
    }
    return table_of(columns)


def _interval(low: float | None, high: float | None, source: str) -> Cell:
    if low is None:
        text = "no records" if source == "prior" else "given MTBF"
    else:
        text = f"above {figure(low)}" if high is None else f"{figure(low)} to {figure(high)}"
    return Cell(text.replace(" ", "\xa0"), low or 0)
