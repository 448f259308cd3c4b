"""The summary of `inspect`."""

from collections.abc import Iterator

from ...results import InspectResult
from .printing import Block, table


def summary(result: InspectResult) -> Iterator[Block]:
    for file in result.files:
        name = file.file if file.sheet is None else f"{file.file}, sheet {file.sheet}"
        if file.source_block is None:
            yield f"{name}: cannot be read"
        else:
            taken = f"taken for {file.table}" if file.table else "matches no table"
            yield f"{name}: {taken}, with its header in row {file.header_row}"
            rows = [
                *file.columns.items(),
                *((column, f"(always {value})") for column, value in file.constants.items()),
                *((column, "(missing)") for column in file.missing),
            ]
            yield table(["Column", "Read from"], rows)
        if file.unread:
            yield f"Other columns: {', '.join(header[:40] for header in file.unread)}"
        yield from (f"Problem: {problem}" for problem in file.problems)
        yield f"\nFor sparewise.toml:\n\n{file.source_block}\n" if file.source_block else ""
