"""Keeping HiGHS off standard output, where it prints debugging lines whatever its options say."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STANDARD_OUTPUT = 1
# The descriptor is the whole process's, so threads take turns.
_turn = threading.Lock()


@contextmanager
def solver_silenced() -> Iterator[None]:
    with _turn:
        try:
            original = os.dup(_STANDARD_OUTPUT)
        except OSError:  # There is none, as under pythonw.
            yield
            return
        nowhere = os.open(os.devnull, os.O_WRONLY)
        try:
            _point_output_at(nowhere)
            yield
        finally:
            _point_output_at(original)
            os.close(nowhere)
            os.close(original)


def _point_output_at(descriptor: int) -> None:
    # What C has buffered belongs to the present target.
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
    os.dup2(descriptor, _STANDARD_OUTPUT)
