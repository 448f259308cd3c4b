"""Printing: results to standard output, and all else to standard error.

Users' text is never taken for markup or for a terminal's control codes.
"""

import json
import sys
from collections.abc import Iterable, Iterator

from pydantic_core import to_json
from rich import box, table
from rich.console import Console
from rich.text import Text

from sparewise.schemas import Notice

from ..reports.plain_text import visible
from ..reports.summaries.notices import triage
from ..reports.summaries.summary import Summary
from ..reports.summaries.tables import Table, cell_text, holds_figures
from .progress_bars import end_progress

_NO_WRAP_WIDTH = 1_000_000
# For a Windows code page, which has no bars.
_PLAIN_BARS = str.maketrans("▁▂▃▄▅▆▇█", "..::++*#")

_Paragraph = list[Text | table.Table]


def show_summary(summary: Summary) -> None:
    end_progress()
    console = _console()
    # Wrapping a table in a pipe would split its values across lines.
    for_tables = console if console.is_terminal else _console(width=_NO_WRAP_WIDTH)
    for number, paragraph in enumerate(filter(None, _paragraphs(summary))):
        if number:
            console.print()
        for each in paragraph:
            if isinstance(each, Text):
                _say(console, each)
            else:
                for_tables.print(each, soft_wrap=False)


def show_json(value: object) -> None:
    """Escaped to ASCII, so that it survives any code page."""
    end_progress()
    text = to_json(value, inf_nan_mode="null", bytes_mode="base64", fallback=str)
    sys.stdout.write(json.dumps(json.loads(text), indent=2) + "\n")


def show_bytes(content: bytes) -> None:
    """For a pipe or a file, where Windows would double line ends and narrow the characters."""
    end_progress()
    sys.stdout.buffer.write(content)


def show_notices(notices: Iterable[Notice], summary: Summary) -> None:
    """They follow the summary, so that a long one cannot push them off the screen."""
    sys.stdout.flush()
    console, sorted_out = _console(stderr=True), triage(notices, folds=summary.folds_notices)
    if sorted_out.leading or sorted_out.folded:
        console.print()
    for group in sorted_out.leading:
        label = ("Warning: ", "yellow") if group.could_leave_short else ("Note: ", "cyan")
        for text in group.texts:
            _say(console, Text.assemble(label, _plain(text)))
        more = f"And {group.more:,} more like this. " if group.more else ""
        remedy = _plain(f"  {more}{group.remedy} ")
        _say(console, Text.assemble(remedy, (f"[{group.code}]", "dim")))
    if sorted_out.folded:
        has_page = any(file.suffix == ".html" for file in summary.files)
        where = "the report" if has_page else "--json"
        _say(console, _plain(f"{sorted_out.folded_count()} See {where}."))


def show_error(message: str) -> None:
    _say(_console(stderr=True), Text.assemble(("Error: ", "bold red"), _plain(message)))


def _paragraphs(summary: Summary) -> Iterator[_Paragraph]:
    opening = [summary.subject, summary.answer, " ".join(summary.details)]
    opening += [f"  {each.in_words()}" for each in summary.figures if not each.repeats_answer]
    yield [_plain(line) for line in opening if line]
    sentences: _Paragraph = []
    for block in summary.body:
        if isinstance(block, str):
            sentences.append(_plain(block))
            continue
        yield sentences
        sentences = []
        yield from _paragraphs(block) if isinstance(block, Summary) else [_table(block)]
    yield sentences
    yield [_plain(f"Wrote {path}") for path in summary.files]


def _table(whole: Table) -> _Paragraph:
    rows = whole.rows[: whole.brief_rows]
    if not rows:
        return []
    drawn = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name, column in zip(whole.header, zip(*rows, strict=True), strict=True):
        drawn.add_column(
            _plain(name), justify="right" if holds_figures(column) else "left", overflow="fold"
        )
    for row in rows:
        drawn.add_row(*(_plain(cell_text(cell)) for cell in row))
    above = [_plain(f"{whole.caption}:")] if whole.caption else []
    left_out = whole.rows_left_out(len(rows))
    return [*above, drawn, *([_plain(left_out)] if left_out else [])]


def _console(*, stderr: bool = False, width: int | None = None) -> Console:
    return Console(
        stderr=stderr, width=width, markup=False, emoji=False, highlight=False, soft_wrap=True
    )


def _say(console: Console, text: Text) -> None:
    """Break lines between words on a screen, unless that would cut a long path in two."""
    if console.options.ascii_only:
        text.plain = text.plain.translate(_PLAIN_BARS)
    longest = max(map(len, text.plain.split()), default=0)
    console.print(text, soft_wrap=not console.is_terminal or longest > console.width)


def _plain(text: str) -> Text:
    return Text(visible(text))
