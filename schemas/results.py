"""What every result has."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

from .notices import Notice


@dataclass(frozen=True, kw_only=True)
class Result:
    """A notice that several steps found stands once. `warnings` is the notices' texts."""

    notices: tuple[Notice, ...] = ()
    warnings: tuple[str, ...] = field(init=False, default=())

    def __post_init__(self) -> None:
        by_text: dict[str, Notice] = {}
        for notice in self.notices:
            by_text.setdefault(notice.text, notice)
        object.__setattr__(self, "notices", tuple(by_text.values()))
        object.__setattr__(self, "warnings", tuple(by_text))

    def with_notices(self, notices: Iterable[Notice]) -> Self:
        """The same result, with these notices in place of its own."""
        return replace(self, notices=tuple(notices))
