"""What a file or sheet is taken for."""

from dataclasses import dataclass
from pathlib import Path

from sparewise.schemas import Notice, tables

from .recognition import Layout

NO_MAPPING = tables.SourceMapping(file="**")
ONE_SITE = "SITE"
ASSUMED_IN_A_LOG = {"asset": ONE_SITE, "action": "failure"}


class UnwrittenMapping(tables.SourceMapping):
    """The block of a known export, which stands in no sparewise.toml."""


@dataclass(frozen=True)
class Finding:
    """What was made of one sheet or file. With `problems` it stops a load."""

    path: Path
    label: str
    layout: Layout | None = None
    mapping: tables.SourceMapping = NO_MAPPING
    problems: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def place(self) -> tuple[Path, str | None]:
        return self.path, self.layout.grid.sheet if self.layout else None

    @property
    def has_block(self) -> bool:
        return self.mapping.file != NO_MAPPING.file

    @classmethod
    def left_out(cls, path: Path, label: str, notice: Notice) -> "Finding":
        return cls(path, label, notices=(notice,))
