"""What a file or sheet is taken for."""

from dataclasses import dataclass
from pathlib import Path

from sparewise.schemas import tables

from .recognition import Layout

NO_MAPPING = tables.SourceMapping(file="*")


@dataclass(frozen=True)
class Finding:
    """What was made of one sheet or file. With `problems` it stops a load."""

    path: Path
    label: str
    layout: Layout | None = None
    mapping: tables.SourceMapping = NO_MAPPING
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
