"""The lists that many summaries end with."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from sparewise.schemas import counted

from .printing import Block, table


def first_rows(
    header: Sequence[str], rows: Sequence[Sequence[Any]], *, most: int, rest: str
) -> Iterator[Block]:
    """A table cut short. `rest` says where its other rows are, such as "in --json"."""
    yield table(header, rows[:most])
    if len(rows) > most:
        yield f"... and {counted(len(rows) - most, 'more line')}, {rest}."


def written(files: Sequence[Path]) -> list[Block]:
    return ["", *(f"Wrote {path}" for path in files)] if files else []
