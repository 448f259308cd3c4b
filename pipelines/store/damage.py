"""Recognising a store that was cut short or corrupted, and saying what to do about it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sparewise.schemas import InputError, SparewiseError

from .database import Database

_HEADER_BYTES = 3 * 4096
_SIGNS = ("Corrupt database file", "Could not read enough bytes")


def damaged(path: Path, cause: object) -> InputError:
    return InputError(
        f"The store {path} is damaged, and was left as it is ({str(cause).rstrip('.')}). "
        "Restore it from a backup. Or move it aside and load your files again, which rebuilds "
        "everything but the history of loads and plans."
    )


def refuse_if_cut_short(database: Database, path: Path) -> None:
    """DuckDB notices only on reading the lost part, so a load would build on the damage."""
    file_bytes = path.stat().st_size
    (size,) = database.rows("store/blocks")
    lost_bytes = _HEADER_BYTES + size["total_blocks"] * size["block_bytes"] - file_bytes
    # Whole blocks may be absent because they are free, or because a newer store was swapped in.
    if lost_bytes > 0 and lost_bytes % size["block_bytes"]:
        raise damaged(path, f"its last {lost_bytes:,} bytes are missing")


def is_damage(error: BaseException) -> bool:
    """By its text, since it comes as several kinds of error, and through polars too."""
    return not isinstance(error, SparewiseError) and any(sign in str(error) for sign in _SIGNS)


@contextmanager
def damage_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not is_damage(error):
            raise
        raise damaged(path, error) from error
