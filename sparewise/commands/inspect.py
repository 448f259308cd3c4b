"""The command that shows how files would be read."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .app import Json, command

if TYPE_CHECKING:
    from ..inspection import InspectResult
    from ..terminal import Block


@command(example="sparewise inspect exports/work_orders.xlsx")
def inspect(
    paths: Annotated[list[Path], typer.Argument(help="Files or folders.")], json: Json = False
) -> None:
    """Show how files would be read, and draft their mappings."""
    from .. import inspection
    from ..terminal import show

    show(inspection.inspect(*paths), _summary, as_json=json)


def _summary(result: "InspectResult") -> Iterator["Block"]:
    from ..terminal import table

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
