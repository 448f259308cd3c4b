"""What `audit` reports. Counts by NIIN are for one shelf, and totals for the whole group."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sparewise.schemas import Measure, Result

from ..planning import Method, Verification

Stock = Literal["aboard", "audited", "item_rule", "matching_rule"]


@dataclass(frozen=True, kw_only=True)
class AuditLine:
    """A NIIN that is aboard or should be. `held` is `on_hand` once the advice is followed.

    `item_rule` is what the rule would hold.
    """

    niin: str
    nomenclature: str | None
    action: Literal["add", "keep", "offload"]
    on_hand: int
    held: int
    item_rule: int
    unit_cost: float | None
    reason: str


@dataclass(frozen=True, kw_only=True)
class UnjudgedStock:
    """Stock that stays aboard, because the model cannot tell whether it is needed."""

    niin: str
    nomenclature: str | None
    on_hand: int
    reason: str


@dataclass(frozen=True, kw_only=True)
class ItemRule:
    """The list that meets each NIIN's own demand with the chance `protection`.

    `total` is in what was minimized, and `probability` is the system's true chance of lasting.
    """

    protection: float
    spares: dict[str, int]
    total_spares: int
    total_cost: float | None
    total: float
    probability: float


@dataclass(frozen=True, kw_only=True)
class AdditionsPoint:
    """The most that can be freed with `max_additions` more units, or with no limit if None."""

    max_additions: int | None
    total_added: int
    value_freed: float
    optimal: bool


@dataclass(frozen=True, kw_only=True)
class ReplayedStock:
    """How one list would have fared in the past windows, with the 95% interval of `delivered`."""

    stock: Stock
    windows: int
    survived: int
    delivered: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class AuditResult(Result):
    """The stock aboard, scored and corrected. `probability` is the chance after the changes.

    `value_freed` is net of the additions, in the measure `minimize`. `total_now` and `total_held`
    count every unit aboard, judged or not. `modelled_total` is the amount held of modelled NIINs,
    to set against a rule's `total`. `matching_rule` is the rule at the least protection that
    reaches `probability`, if any does. Where no purchase is `feasible`, nothing is changed.
    `system_probabilities` has each system's own chance, for a whole ship that is not simulated.
    """

    audit_id: int = 0
    system: str
    feasible: bool
    best_probability: float | None
    reason: str | None
    probability_now: float
    probability: float
    method: Method
    standard_error: float | None
    verification: Verification | None
    add: dict[str, int]
    offload: dict[str, int]
    total_now: int
    total_added: int
    total_offloaded: int
    total_held: int
    minimize: Measure
    value_added: float
    value_freed: float
    modelled_total: float
    optimal: bool
    gap: float | None
    item_rule: ItemRule
    matching_rule: ItemRule | None
    system_probabilities: dict[str, float]
    additions_curve: tuple[AdditionsPoint, ...]
    replays: tuple[ReplayedStock, ...] = ()
    lines: tuple[AuditLine, ...]
    not_judged: tuple[UnjudgedStock, ...]
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()
