"""Lets long steps say what they are doing, without knowing whether anyone is watching."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass

Advance = Callable[[float], None]
"""Takes the share of the stage that is done, from 0 to 1."""

Watcher = Callable[[str], AbstractContextManager[Advance]]

FIRST_LINE_SECONDS = 10.0
LONGEST_SILENCE_SECONDS = 60.0

_watcher: ContextVar[Watcher | None] = ContextVar("progress_watcher", default=None)


def stage(description: str) -> AbstractContextManager[Advance]:
    watcher = _watcher.get()
    return watcher(description) if watcher else nullcontext(lambda _: None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@dataclass(eq=False)
class _Stage:
    description: str
    share: float | None = None


@contextmanager
def logged(write: Callable[[str], object]) -> Iterator[Callable[[], None]]:
    """Write a line about the present stage now and then, for a log. Gives a way to stop early.

    Quick work writes nothing. The lines come from a thread, so a stage that reports no share of
    its own still shows that it is alive.
    """
    stages, is_over, start = [_Stage("Working")], threading.Event(), time.monotonic()

    @contextmanager
    def watch(description: str) -> Iterator[Advance]:
        stages.append(stage := _Stage(description))
        try:
            yield lambda share: setattr(stage, "share", share)
        finally:
            stages.remove(stage)

    def write_lines() -> None:
        pause = FIRST_LINE_SECONDS
        while not is_over.wait(pause):
            stage = stages[-1]
            done = "" if stage.share is None else f", {stage.share:.0%} done"
            write(f"After {time.monotonic() - start:,.0f} s: {stage.description}{done}")
            pause = min(1.5 * pause, LONGEST_SILENCE_SECONDS)

    def stop() -> None:
        is_over.set()
        writer.join()

    writer = threading.Thread(target=write_lines, daemon=True)
    writer.start()
    try:
        with watched_by(watch):
            yield stop
    finally:
        stop()
