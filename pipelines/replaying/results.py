"""What a replay reports. A window is one asset, or else the whole fleet, for one period."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sparewise.schemas import Result

Basis = Literal["assets", "installations", "failure_metrics"]


@dataclass(frozen=True, kw_only=True)
class Tally:
    """`promised` is the mean chance that the model gave these windows, at the hours really run."""

    windows: int
    survived: int
    promised: float


@dataclass(frozen=True, kw_only=True)
class ReplayedList(Tally):
    """A list made from the records before `planned_on`. A whole fleet's has no `duty_cycle`."""

    planned_on: date
    duty_cycle: float | None
    total_spares: int
    total_cost: float | None
    spares: dict[str, int]


@dataclass(frozen=True, kw_only=True)
class ReplayedPeriod(Tally):
    starts_on: date


@dataclass(frozen=True, kw_only=True)
class Shortage:
    """A NIIN that ran out in `windows` of those that were lost, and its worst one.

    `cover` is its stock, spares and redundant units together.
    """

    niin: str
    nomenclature: str | None
    windows: int
    asset: str | None
    starts_on: date
    demand: int
    cover: int


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """`low` and `high` are the 95% interval of `delivered`. With no windows there is none.

    Windows that share a list or a period are worth fewer independent ones: `effective_windows`.
    """

    windows: int = 0
    survived: int = 0
    delivered: float | None = None
    low: float | None = None
    high: float | None = None
    effective_windows: float | None = None
    ran_out: tuple[Shortage, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ReplayResult(Outcome, Result):
    """What lists promised, against what they delivered from `split` to `until`.

    `passed` is false for a clear shortfall, and None where there is too little history to tell.
    `basis` is `assets`, or else the table from which the whole fleet was played as one.
    """

    replay_id: int = 0
    system: str
    basis: Basis | None = None
    days: float
    split: date | None = None
    until: date | None = None
    promised: float | None = None
    passed: bool | None = None
    verdict: str
    lists: tuple[ReplayedList, ...] = ()
    periods: tuple[ReplayedPeriod, ...] = ()
    settings: dict[str, Any]
