"""Sharing a long list of work with helper processes on the machine's other cores.

Only the command line starts helpers, since a new process would run a user's own script again.
The work must have no effect but its result, and so it does not matter where it is done.
"""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from sparewise.schemas import UsageError

# A helper takes over a second to start, so short work never has one.
SECONDS_BEFORE_STARTING = 1.0
# Each has its own copy of the libraries and of DuckDB's memory.
_MOST_CORES_BY_DEFAULT = 4
_VARIABLE = "SPAREWISE_CORES"
_PAUSE_SECONDS = 0.05


class _Helper:
    """A process that is started on first use. Once it has failed to answer, it stays unused."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, self._far_end = context.Pipe()
        self._process = context.Process(
            target=_serve, args=(self._far_end, gc.get_threshold()), daemon=True
        )
        self._lock = threading.Lock()
        self.is_started = False

    def ask(self, function: Callable[[Any], Any] | None, item: Any = None) -> list[Any]:
        """Give it a function, or else an item for that. Returns the result, if there is one."""
        with self._lock:
            if not self.is_started and not self._pipe.closed:
                self._process.start()
                self._far_end.close()
                self.is_started = True
        self._pipe.send((function, item))
        answer: list[Any] = self._pipe.recv()
        return answer

    def stop(self) -> None:
        with self._lock:
            if self.is_started:
                self._process.kill()
                self._process.join()
            else:
                self._pipe.close()


_helpers: list[_Helper] = []
_idle: SimpleQueue[_Helper] = SimpleQueue()


@contextmanager
def helpers_allowed() -> Iterator[None]:
    _helpers.extend(_Helper() for _ in range(_core_count() - 1))
    for helper in _helpers:
        _idle.put(helper)
    try:
        yield
    finally:
        while _helpers:
            _helpers.pop().stop()


def shared_map(
    function: Callable[[Any], Any], items: Sequence[Any], here: Callable[[Any], Any] | None = None
) -> Iterator[Any]:
    """Like `map`. This process takes items from the front, and helpers from the back.

    `here` stands in for the function in this process. Whatever a helper cannot finish is done
    here, so errors are raised as they would be without helpers.
    """
    waiting = deque((item, Future[list[Any]]()) for item in items)
    turns, is_over = deque(waiting), threading.Event()
    for _ in _helpers[: max(len(items) - 1, 0)]:
        threading.Thread(target=_feed, args=(function, waiting, is_over), daemon=True).start()
    try:
        while turns:
            item, future = turns.popleft()
            answer = [] if future.cancel() else future.result()
            yield answer[0] if answer else (here or function)(item)
    finally:
        is_over.set()


def _feed(
    function: Callable[[Any], Any],
    waiting: deque[tuple[Any, Future[list[Any]]]],
    is_over: threading.Event,
) -> None:
    helper = None
    while helper not in _helpers:
        if is_over.wait(_PAUSE_SECONDS):
            return
        with suppress(Empty):
            helper = _idle.get_nowait()
    assert helper is not None
    future = None
    try:
        if helper.is_started or not is_over.wait(SECONDS_BEFORE_STARTING):
            is_ready = waiting and not waiting[-1][1].cancelled() and helper.ask(function)
            while is_ready and waiting and not is_over.is_set():
                item, future = waiting.pop()
                if not future.set_running_or_notify_cancel():
                    break
                future.set_result(helper.ask(None, item))
        _idle.put(helper)
    except Exception:
        if future and future.running():
            future.set_result([])


def _serve(pipe: Any, collector_thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*collector_thresholds)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_the_parent, daemon=True).start()
    work: Any = None
    with suppress(Exception):
        while True:
            function, item = pipe.recv()
            work = function or work
            try:
                answer = [None if function else work(item)]
            except Exception:
                answer = []
            pipe.send(answer)


def _exit_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _core_count() -> int:
    if not (given := os.environ.get(_VARIABLE)):
        usable = getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0)
        return min(len(usable), _MOST_CORES_BY_DEFAULT)
    if not (given.isdecimal() and 1 <= int(given) <= 64):
        raise UsageError(f"{_VARIABLE} is {given!r}. Give a number of cores from 1 to 64.")
    return int(given)
