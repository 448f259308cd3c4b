"""What every result has."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from .notices import Notice


@dataclass(frozen=True, kw_only=True)
class Result:
    """`warnings` is always the texts of `notices`."""

    notices: tuple[Notice, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # TRANSITION: plain strings still arrive. Once none do, `warnings` becomes init=False.
        given = [*self.notices, *self.warnings]
        found: dict[str, Notice] = {}
        for each in given:
            untyped = Notice(code="untyped", effect="either", text=str(each), remedy="")
            found.setdefault(str(each), each if isinstance(each, Notice) else untyped)
        object.__setattr__(self, "notices", tuple(found.values()))
        object.__setattr__(self, "warnings", tuple(found))

    def with_notices(self, notices: Iterable[Notice]) -> Self:
        """The same result, with these notices in place of its own."""
        # TRANSITION: drop `warnings` here once it is init=False.
        return replace(self, notices=tuple(notices), warnings=())
