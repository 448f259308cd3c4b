"""Counting a file's identical rows by their hashes, in bounded memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np
import polars as pl

_HASH_BYTES = 8
_BYTES_IN_MEMORY = 2**26
_BUCKETS = 64


class IdenticalRows:
    """Each batch's hashes are set aside in buckets, to be read back one bucket at a go."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._bucket_offsets: list[list[int]] = []

    def add(self, rows: pl.DataFrame) -> None:
        hashes = rows.hash_rows().to_numpy()
        bucket = hashes.astype(np.uint8) % _BUCKETS
        edges = np.r_[0, np.cumsum(np.bincount(bucket, minlength=_BUCKETS))]
        self._bucket_offsets.append((self._file.seek(0, 2) + edges * _HASH_BYTES).tolist())
        self._file.write(hashes[np.argsort(bucket, kind="stable")].tobytes())

    def count(self) -> int:
        """How many rows repeat an earlier one."""
        if len(self._bucket_offsets) == 1:
            return _repeats_among(self._read(0, self._bucket_offsets[0][-1]))
        repeats = 0
        for number in range(_BUCKETS):
            pieces = (self._read(*offsets[number : number + 2]) for offsets in self._bucket_offsets)
            repeats += _repeats_among(b"".join(pieces))
        return repeats

    def _read(self, start: int, end: int) -> bytes:
        self._file.seek(start)
        return self._file.read(end - start)


def _repeats_among(hashes: bytes) -> int:
    ordered = np.sort(np.frombuffer(hashes, np.uint64))
    return int(np.count_nonzero(ordered[1:] == ordered[:-1]))


@contextmanager
def identical_rows() -> Iterator[IdenticalRows]:
    with SpooledTemporaryFile(_BYTES_IN_MEMORY) as file:
        yield IdenticalRows(file)
