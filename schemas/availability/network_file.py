"""The file of `availability --echelons`: a depot, its bases and the parts that they share."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    Strict,
    StringConstraints,
    TypeAdapter,
    WrapValidator,
    model_validator,
)

from ..errors import InputError, did_you_mean
from ..limits import MAX_COPIES, MAX_DAYS, MAX_SHIPS
from ..settings import Settings

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Days = Annotated[float, Strict(), Field(ge=0, le=MAX_DAYS)]
Fraction = Annotated[float, Strict(), Field(ge=0, le=1)]
Demands = Annotated[float, Strict(), Field(ge=0, le=MAX_COPIES)]
Stock = Annotated[int, Strict(), Field(ge=0, le=MAX_COPIES)]

_BY_BASE = ("demands_per_year", "local_repair_fraction", "local_repair_days", "base_stock")
_OF_A_USE = {"niin", "parent", "share", "demands_per_year"}
_LARGEST_LOT = 100_000


def _or_by_base(kind: Any) -> WrapValidator:
    """Choose by the value's form, or pydantic reports one mistake for each member of the union."""

    def validate(value: Any, _: Any) -> Any:
        return TypeAdapter(dict[str, kind] if isinstance(value, dict) else kind).validate_python(
            value
        )

    return WrapValidator(validate)


def _as_typed(text: str) -> str:
    from ..tables import typed_number

    try:
        return typed_number(text)
    except InputError as error:
        raise ValueError(str(error)) from error


Niin = Annotated[
    str,
    BeforeValidator(lambda value: str(value) if type(value) is int else value),
    AfterValidator(_as_typed),
]


class Depot(Settings):
    turnaround_days: Days | None = None


class Base(Settings):
    """`count` alike bases, each running `systems` copies of the system from one shelf."""

    name: Name
    count: int = Field(1, ge=1, le=MAX_SHIPS)
    systems: int = Field(1, ge=1, le=MAX_SHIPS)
    duty_cycle: Fraction = 1.0
    shipping_days: Days
    local_repair_fraction: Fraction = 0.0
    local_repair_days: Days | None = None

    @property
    def site_names(self) -> list[str]:
        if self.count == 1:
            return [self.name]
        return [f"{self.name} {number}" for number in range(1, self.count + 1)]


class Part(Settings):
    """Without `demands_per_year` or a `parent`, whatever else is left out comes from the store.

    A part of several assemblies has an entry for each, and the first describes the part.
    """

    niin: Niin
    demands_per_year: Annotated[float | dict[str, float] | None, _or_by_base(Demands)] = None
    unit_cost: float | None = Field(None, gt=0, le=1e15)
    turnaround_days: Days | None = None
    repair_hours: float | None = Field(None, ge=0, le=MAX_DAYS * 24)
    local_repair_fraction: Annotated[float | dict[str, float] | None, _or_by_base(Fraction)] = None
    local_repair_days: Annotated[float | dict[str, float] | None, _or_by_base(Days)] = None
    depot_stock: Stock = 0
    base_stock: Annotated[int | dict[str, int], _or_by_base(Stock)] = 0
    parent: Niin | None = None
    share: Fraction | None = None
    scrap_fraction: Fraction | None = None
    lead_time_days: Days | None = None
    order_quantity: Annotated[int, Strict(), Field(ge=1, le=_LARGEST_LOT)] | None = None

    @property
    def is_from_the_store(self) -> bool:
        return self.demands_per_year is None and self.parent is None

    @property
    def scrapped(self) -> float:
        """A part that is bought in lots is a consumable, unless it says otherwise."""
        if self.scrap_fraction is None:
            return float(self.order_quantity is not None)
        return self.scrap_fraction

    def at(self, base: Base, key: str) -> Any:
        """The part's own value at a base, else the base's, else None."""
        value = getattr(self, key)
        value = value.get(base.name) if isinstance(value, dict) else value
        return getattr(base, key, None) if value is None else value


class NetworkFile(Settings):
    name: Name | None = None
    all_niins: bool = False
    depot: Depot = Field(default_factory=Depot)
    base: list[Base] = Field(min_length=1)
    part: list[Part] = Field(default_factory=list)

    @property
    def needs_the_store(self) -> bool:
        return self.all_niins or any(part.is_from_the_store for part in self.part)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if sum(base.count for base in self.base) > MAX_SHIPS:
            raise ValueError(f"The bases' counts add up to more than the limit of {MAX_SHIPS:,}")
        if mistakes := list(self._mistakes()):
            raise ValueError("\n  ".join(mistakes))
        return self

    def _mistakes(self) -> Iterator[str]:
        names = [base.name for base in self.base]
        sites = [site for base in self.base for site in base.site_names]
        for name in _repeated(names) or _repeated(sites):
            yield f"Two bases are named {name!r}. Rename one."
        first, uses = dict[str, tuple[int, Part]](), set[tuple[str, str | None]]()
        for number, part in enumerate(self.part, start=1):
            earlier, described = first.setdefault(part.niin, (number, part))
            if (part.niin, part.parent) in uses:
                yield f"Two parts have the niin {part.niin!r}. Remove one."
                continue
            uses.add((part.niin, part.parent))
            for key in sorted(part.model_fields_set - _OF_A_USE):
                if getattr(part, key) != getattr(described, key):
                    yield (
                        f"part[{number}].{key} differs from part[{earlier}], which has the same "
                        "niin. Give it once, in the first."
                    )
        if not self.part and not self.all_niins:
            yield "There are no parts. Add a [[part]], or all_niins = true at the top."
        for number, base in enumerate(self.base, start=1):
            if self.all_niins and base.local_repair_fraction and base.local_repair_days is None:
                yield f"base[{number}].local_repair_days is missing, as it repairs locally. Add it."
        for number, part in enumerate(self.part, start=1):
            yield from (f"part[{number}].{mistake}" for mistake in self._part_mistakes(part, names))

    def _part_mistakes(self, part: Part, names: list[str]) -> Iterator[str]:
        for key in _BY_BASE:
            by_base = getattr(part, key)
            for name in by_base if isinstance(by_base, dict) else ():
                if name not in names:
                    hint = did_you_mean(name, names) or f" The bases are: {', '.join(names)}."
                    yield f"{key} names {name!r}, which is not a base.{hint}"
        if part.parent is None and part.share is not None:
            yield "share is of a parent's failures, but there is no parent. Add it, or drop share."
        if part.parent is not None and part.share is None and part.demands_per_year is None:
            yield "share is missing. Give the share of its parent's failures that it causes."
        if (part.order_quantity or 1) > 1 and not part.scrapped:
            yield "order_quantity is for units that are bought, but scrap_fraction is 0. Drop one."
        for base in self.base:
            if part.demands_per_year is not None and part.at(base, "demands_per_year") is None:
                yield f"demands_per_year leaves out {base.name!r}. Add it, as 0 if it has none."
            if (
                part.at(base, "local_repair_fraction")
                and part.at(base, "local_repair_days") is None
                and part.scrapped < 1
            ):
                yield (
                    f"local_repair_days is missing, as {base.name!r} repairs it locally. "
                    "Add it to the part or to the base."
                )


def _repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]
