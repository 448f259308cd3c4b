"""Keeping pandera from importing libraries that validating a polars frame does not need.

It imports each one that is installed, and pandas alone is a third of a small load's start-up.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_UNNEEDED = {"pandas", "hypothesis"}


class _Hider(threading.local):
    """An import finder, to which the libraries seem absent on the thread that it is active on."""

    is_active = False

    def find_spec(self, name: str, *_: object) -> None:
        if self.is_active and name in _UNNEEDED:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


_hider = _Hider()


def enable_hiding() -> None:
    """For the command line alone. A user's program may want pandera's support for pandas."""
    if _hider not in sys.meta_path:
        sys.meta_path.insert(0, _hider)


@contextmanager
def hiding_unneeded() -> Iterator[None]:
    _hider.is_active = True
    try:
        yield
    finally:
        _hider.is_active = False
