"""The summaries of `query` and `export`."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...results import ExportResult
from .lists import first_rows
from .printing import Block, table

_ROWS_SHOWN = 1000


def query(columns: Sequence[str], rows: Sequence[tuple[Any, ...]]) -> Iterator[Block]:
    rounded = [*map(_rounded, rows[:_ROWS_SHOWN]), *rows[_ROWS_SHOWN:]]
    return first_rows(columns, rounded, most=_ROWS_SHOWN, rest="in --csv and --json")


def _rounded(row: tuple[Any, ...]) -> tuple[Any, ...]:
    """Ten digits hide the noise in the last bits. CSV and JSON keep them all."""
    return tuple(float(f"{value:.10g}") if isinstance(value, float) else value for value in row)


def export(result: ExportResult) -> Iterator[Block]:
    yield table(["File", "Rows"], ([each.file, each.rows] for each in result.tables))
