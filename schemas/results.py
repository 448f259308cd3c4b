"""What every result has."""

from dataclasses import dataclass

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
