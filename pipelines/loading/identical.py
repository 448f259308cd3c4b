"""Counting a file's identical rows by their hashes, in bounded memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np
import polars as pl

_HASH_BYTES = 8
_BYTES_IN_MEMORY = 2**26
_RANGE_STARTS = np.arange(64, dtype=np.uint64) << np.uint64(58)


class IdenticalRows:
    """Each batch's hashes are sorted and set aside, to be read back one range of values at a go."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._range_offsets: list[list[int]] = []

    def add(self, rows: pl.DataFrame) -> None:
        hashes = np.sort(rows.hash_rows().to_numpy())
        edges = np.r_[np.searchsorted(hashes, _RANGE_STARTS), len(hashes)]
        self._range_offsets.append((self._file.seek(0, 2) + edges * _HASH_BYTES).tolist())
        self._file.write(hashes.tobytes())

    def count(self) -> int:
        """How many rows repeat an earlier one."""
        repeats = 0
        for number in range(len(_RANGE_STARTS)):
            pieces = (self._read(*offsets[number : number + 2]) for offsets in self._range_offsets)
            hashes = np.sort(np.frombuffer(b"".join(pieces), np.uint64))
            repeats += int(np.count_nonzero(hashes[1:] == hashes[:-1]))
        return repeats

    def _read(self, start: int, end: int) -> bytes:
        self._file.seek(start)
        return self._file.read(end - start)


@contextmanager
def identical_rows() -> Iterator[IdenticalRows]:
    with SpooledTemporaryFile(_BYTES_IN_MEMORY) as file:
        yield IdenticalRows(file)
