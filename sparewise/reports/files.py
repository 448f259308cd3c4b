"""Writing output files whole, under names that every file system accepts."""

import os
import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sparewise.schemas import SparewiseError

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write, which takes the file's place only if the block ends without an error."""
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_drafts_of(path)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise SparewiseError(
            f"Cannot write {path}: {error.strerror or error}. Close it if it is open in another "
            "program, check the disk's space, or name another place with --out."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _remove_drafts_of(path: Path) -> None:
    """A process that was killed leaves its draft behind."""
    draft_name = re.compile(rf"\.[0-9a-f]{{8}}\.{re.escape(path.name)}")
    for other in path.parent.iterdir():
        if draft_name.fullmatch(other.name):
            with suppress(OSError):
                other.unlink()


def system_folders(out: Path, systems: Sequence[str]) -> dict[str, Path]:
    """A distinct folder inside `out` for each system, whatever its name holds."""
    folders: dict[str, Path] = {}
    taken: set[str] = set()
    for system in systems:
        stem = re.sub(r"[^\w .()-]", "_", system)[:60].strip(" .") or "_"
        stem = f"_{stem}" if _RESERVED_ON_WINDOWS.match(stem) else stem
        name, repeat = stem, 1
        while name.casefold() in taken:
            repeat += 1
            name = f"{stem}-{repeat}"
        taken.add(name.casefold())
        folders[system] = out / name
    return folders
