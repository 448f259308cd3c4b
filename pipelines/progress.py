"""Lets long steps say what they are doing, without knowing whether anyone is watching."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[float], None]
"""Takes the share of the stage that is done, from 0 to 1."""

Watcher = Callable[[str], AbstractContextManager[Advance]]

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
