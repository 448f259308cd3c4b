"""Telling a file that is still being copied from one that is bad."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sparewise.schemas import InputError, TemporaryError

from ..reading.files import list_files
from ..store import own_files

QUIET_SECONDS = 2.0
LONGEST_WAIT_SECONDS = 300.0
# A copy over a network may stall for this long.
SUSPECT_SECONDS = 10.0


@contextmanager
def once_arrived(folder: Path, db: Path) -> Iterator[None]:
    """Wait for the folder to stop changing. A fault soon after a change may still pass."""
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while fresh := _changed_within(QUIET_SECONDS, folder, db):
        if time.monotonic() > deadline:
            raise TemporaryError(f"{fresh[0]} is still being written. Run again when it is done.")
        time.sleep(0.25)
    try:
        yield
    except InputError as error:
        if fresh := _changed_within(SUSPECT_SECONDS, folder, db):
            raise TemporaryError(f"{fresh[0]} may not have finished arriving. {error}") from error
        raise


def _changed_within(seconds: float, folder: Path, db: Path) -> list[Path]:
    ours, fresh = set(own_files(db)), []
    for path in list_files(folder):
        with suppress(OSError):
            status = path.stat()
            # A copy may keep the original's time, and a share's clock may be ahead of ours.
            ages = (time.time() - moment for moment in (status.st_mtime, status.st_ctime))
            if path.resolve() not in ours and any(abs(age) < seconds for age in ages):
                fresh.append(path)
    return fresh
