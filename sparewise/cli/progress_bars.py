"""A sign of life on standard error while a command works: bars on a terminal, else lines."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rich.console import Console

from sparewise.pipelines import progress

from ..reports.plain_text import visible

_stop: ContextVar[Callable[[], None]] = ContextVar("stop_progress", default=lambda: None)


@contextmanager
def showing_progress() -> Iterator[None]:
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    with _bars(console) if console.is_terminal else progress.logged(_write_line) as stop:
        token = _stop.set(stop)
        try:
            yield
        finally:
            _stop.reset(token)


def _write_line(line: str) -> None:
    print(visible(line), file=sys.stderr, flush=True)


@contextmanager
def _bars(console: Console) -> Iterator[Callable[[], None]]:
    """One line runs throughout, and each long stage has its own below it."""
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    description = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn("line"), description, BarColumn(), TimeElapsedColumn()
    bars = Progress(
        *columns, console=console, transient=True, redirect_stdout=False, refresh_per_second=4
    )

    @contextmanager
    def watch(stage: str) -> Iterator[progress.Advance]:
        task = bars.add_task(visible(stage), total=None)
        try:
            yield lambda share: bars.update(task, total=1.0, completed=share)
        finally:
            bars.remove_task(task)

    bars.live.start()
    try:
        with watch("Working"), progress.watched_by(watch):
            yield bars.live.stop
    finally:
        bars.live.stop()


def end_progress() -> None:
    """Clear the bars for good, so that they do not draw over what is printed next."""
    _stop.get()()
