"""The summary of `upgrade` and of every `testplan` command."""

from collections.abc import Iterator

from sparewise.pipelines import decisions

from ...reports.summaries.decisions import digest
from .lists import first_rows, written
from .printing import Block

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
            yield from first_rows(sheet.header, sheet.rows, most=_ROWS_SHOWN, rest="in --json")
    yield from written(result.files)
