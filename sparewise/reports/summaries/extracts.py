"""The summaries of `query` and `export`."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...results import ExportResult
from .summary import Summary
from .tables import Cell, Table

_ROWS_SHOWN = 1000


def of_query(columns: Sequence[str], rows: Sequence[tuple[Any, ...]]) -> Summary:
    cells = [*([*map(_as_stored, row)] for row in rows[:_ROWS_SHOWN]), *rows[_ROWS_SHOWN:]]
    table = Table(columns, cells, brief_rows=_ROWS_SHOWN, elsewhere="in --csv and --json")
    return Summary(body=[table if rows else "No rows."])


def _as_stored(value: Any) -> Any:
    """Ten digits hide the noise in the last bits. CSV and JSON keep them all."""
    if isinstance(value, float):
        value = float(f"{value:.10g}")
    return Cell(str(value), order=0) if isinstance(value, int | float | Decimal) else value


def of_export(result: ExportResult) -> Summary:
    rows = [[each.file, each.rows] for each in result.tables]
    return Summary(body=[Table(["File", "Rows"], rows, brief_rows=None)])
