"""Printing in which users' text is never taken for markup or for a terminal's control codes."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from pydantic_core import to_json
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...reports.figures import is_figure
from ...reports.plain_text import visible
from .progress_bars import end_progress

Block = str | Table
Result = TypeVar("Result")

_NO_WRAP_WIDTH = 1_000_000


def show(
    result: Result,
    summary: Callable[[Result], Iterable[Block]],
    *,
    as_json: bool,
    warnings: Iterable[str] | None = None,
) -> None:
    """Print a result's warnings, and then the result as JSON or as its summary."""
    end_progress()
    for warning in getattr(result, "warnings", ()) if warnings is None else warnings:
        _say(_console(stderr=True), Text.assemble(("Warning: ", "yellow"), _plain(warning)))
    if as_json:
        # Escaped to ASCII, so that it survives any code page.
        text = to_json(result, inf_nan_mode="null", bytes_mode="base64", fallback=str)
        sys.stdout.write(json.dumps(json.loads(text), indent=2) + "\n")
        return
    console = _console()
    for block in summary(result):
        if isinstance(block, str):
            _say(console, _plain(block))
            continue
        # Wrapping a table in a pipe would split its values across lines.
        fitted = console if console.is_terminal else _console(width=_NO_WRAP_WIDTH)
        fitted.print(block, soft_wrap=False)


def show_bytes(content: bytes) -> None:
    """For a pipe or a file, where Windows would double line ends and narrow the characters."""
    end_progress()
    sys.stdout.buffer.write(content)


def show_error(message: str) -> None:
    _say(_console(stderr=True), Text.assemble(("Error: ", "bold red"), _plain(message)))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    """Columns of figures are set to the right. None is shown as a dash."""
    rows = list(rows)
    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(header):
        are_figures = all(is_figure(row[index]) for row in rows)
        drawn.add_column(_plain(name), justify="right" if are_figures else "left", overflow="fold")
    for row in rows:
        drawn.add_row(*(_plain("-" if cell is None else str(cell)) for cell in row))
    return drawn


def _console(*, stderr: bool = False, width: int | None = None) -> Console:
    return Console(
        stderr=stderr, width=width, markup=False, emoji=False, highlight=False, soft_wrap=True
    )


def _say(console: Console, text: Text) -> None:
    """Break lines between words on a screen, unless that would cut a long path in two."""
    longest = max(map(len, text.plain.split()), default=0)
    console.print(text, soft_wrap=not console.is_terminal or longest > console.width)


def _plain(text: str) -> Text:
    return Text(visible(text))
