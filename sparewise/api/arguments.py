"""The keyword arguments of the public functions, for editors and type checkers.

Each is the command's flag of the same name. `schemas/settings.py` has the defaults and ranges.
"""

from collections.abc import Iterable
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Literal, TypedDict

AnyPath = str | PathLike[str]
Paths = AnyPath | Iterable[AnyPath]


def flattened(paths: Iterable[Paths]) -> list[Path]:
    """The paths of a function that takes them one by one, or in lists."""
    groups = ([each] if isinstance(each, str | PathLike) else each for each in paths)
    return [Path(path) for group in groups for path in group]


class FitOptions(TypedDict, total=False):
    failures: Literal["critical", "all"]
    as_of: date | str | None
    all_lives: bool


class EnduranceOptions(FitOptions, total=False):
    days: float
    probability: float
    rates: Literal["predictive", "point"]
    policy: Literal["replace", "hold"]
    stock: AnyPath | None
    max_mdbcf: float | None
    ships: int
    pooled: bool
    observed_mdbcf: float | None
    other_mtbf: float | None
    life: Literal["constant", "weibull"]
    asset: str | None
    cannibalize: bool
    verify: bool
    replications: int
    seed: int


class ListOptions(TypedDict, total=False):
    minimize: Literal["count", "cost", "weight", "volume"] | None
    budget: float | None
    max_cost: float | None
    max_weight: float | None
    max_volume: float | None
    min_spares: dict[str, int]
    max_spares: dict[str, int]
    time_limit: float | None


class SparesOptions(EnduranceOptions, ListOptions, total=False):
    pass
