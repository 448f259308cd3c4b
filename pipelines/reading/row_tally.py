"""Counting the rows that a notice is about, so that a whole file gets one notice of each kind."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from sparewise.schemas import Notice, notices

_ROWS_NAMED = 5


@dataclass
class _Rows:
    count: int = 0
    first: list[int] = field(default_factory=list)


class RowTally:
    """Collects row numbers over a source's batches. Its kinds take `{file}` and `{rows}`."""

    def __init__(self) -> None:
        self._rows: dict[tuple[notices.NoticeKind, tuple[tuple[str, str], ...]], _Rows] = {}

    def add(
        self, kind: notices.NoticeKind, row_numbers: pl.Series | Sequence[int], **values: str
    ) -> None:
        if len(row_numbers):
            rows = self._rows.setdefault((kind, tuple(values.items())), _Rows())
            rows.count += len(row_numbers)
            rows.first = [*rows.first, *row_numbers[:_ROWS_NAMED]][:_ROWS_NAMED]

    def as_notices(self, file: str, row_step: int = 1) -> list[Notice]:
        """`row_step` is the number of record numbers that one row of the file takes up."""
        return [
            kind(file=file, rows=_named(rows, row_step), **dict(values))
            for (kind, values), rows in list(self._rows.items())
        ]


def _named(rows: _Rows, row_step: int) -> str:
    numbers = dict.fromkeys(n // row_step if n >= row_step else n for n in rows.first)
    more = f" and {rows.count - len(rows.first):,} more" if rows.count > len(rows.first) else ""
    return f"row{'s' * (len(numbers) > 1 or bool(more))} {', '.join(map(str, numbers))}{more}"
