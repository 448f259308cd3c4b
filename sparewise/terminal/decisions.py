"""The summary of `upgrade` and of every `testplan` command."""

from collections.abc import Iterator

from sparewise.pipelines import decisions

from ..wording.decisions import digest
from .printing import Block, table

_ROWS_SHOWN = 15


def summary(result: decisions.Answer) -> Iterator[Block]:
    said = digest(result)
    yield said.answer
    for label, value, note in said.figures:
        yield f"  {label}: {value}{f' ({note})' if note else ''}"
    yield from said.notes
    for sheet in said.sheets:
        if sheet.in_terminal:
            yield f"\n{sheet.heading}:"
            yield table(sheet.header, sheet.rows[:_ROWS_SHOWN])
            if len(sheet.rows) > _ROWS_SHOWN:
                yield f"... and {len(sheet.rows) - _ROWS_SHOWN:,} more, which --json prints."
    for path in result.files:
        yield f"\nWrote {path}"
