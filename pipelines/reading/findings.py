"""What a file or sheet is taken for."""

from dataclasses import dataclass
from pathlib import Path

from sparewise.schemas import Notice, tables

from .recognition import Layout

NO_MAPPING = tables.SourceMapping(file="**")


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
    def warnings(self) -> tuple[str, ...]:
        """TRANSITION: until `inspect` takes `notices`."""
        return tuple(map(str, self.notices))

    @classmethod
    def left_out(cls, path: Path, label: str, notice: Notice) -> "Finding":
        return cls(path, label, notices=(notice,))
