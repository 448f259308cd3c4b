"""What `endurance` and `spares` report. A figure that does not exist is None."""

from dataclasses import dataclass
from typing import Any, Literal

from sparewise.schemas import Result

Method = Literal["exact", "approximate", "lower_bound", "simulated"]
# A list can be proven best for a model, even where that model is only close to the ship.
PROVABLE_METHODS = ("exact", "approximate")


@dataclass(frozen=True, kw_only=True)
class Life:
    """`endurance_days` is the time reached with the target probability. A mean can be infinite."""

    mean_days: float | None
    sd_days: float | None
    endurance_days: float | None


@dataclass(frozen=True, kw_only=True)
class SubsystemLife(Life):
    """Only the subsystems with the largest shares of the system's failures have a `curve`."""

    block_id: str
    name: str | None
    probability: float
    failure_share: float
    curve: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class NiinLife(Life):
    """The pool of one ship or, if they are pooled, of the group. Its rate is per running hour."""

    niin: str
    nomenclature: str | None
    installed: int
    required: int
    operating: int
    on_shelf: int
    rate_per_hour: float
    probability: float | None
    failure_share: float
    planned_use: float | None


@dataclass(frozen=True, kw_only=True)
class Verification:
    """The probability found again by simulation, and whether it is within 4 standard errors."""

    probability: float
    standard_error: float
    replications: int
    agrees: bool


@dataclass(frozen=True, kw_only=True)
class EnduranceResult(Life, Result):
    """How long a system lasts. `probability` is that of lasting `days`.

    `curve` is the probability at each of `curve_days`. `unrated_niins` have no rate of their own.
    `planned_use` is the units that all ships are expected to draw other than for failures.
    """

    system: str
    days: float
    probability: float
    method: Method
    standard_error: float | None
    other_mtbf_days: float | None
    other_failure_share: float
    planned_use: float | None
    subsystems: tuple[SubsystemLife, ...]
    niins: tuple[NiinLife, ...]
    curve_days: tuple[float, ...]
    curve: tuple[float, ...]
    verification: Verification | None
    unrated_niins: tuple[str, ...]
    screened_niins: tuple[str, ...]
    settings: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class SparesLine:
    """One NIIN to add. `spares` is for each ship unless they are pooled; `total_cost` for all.

    `probability_lost` is the fall in the probability without this line. `uncertainty_spares` is
    how many more it has than in the plan made from point rates. `planned_use` is the units that
    preventive and no-fault draws are expected to take from one shelf.
    """

    niin: str
    nomenclature: str | None
    on_hand: int
    spares: int
    unit_cost: float | None
    total_cost: float | None
    priority: int
    probability_lost: float
    uncertainty_spares: int | None
    planned_use: float | None
    source: str
    failures: int | None
    exposure_hours: float | None
    mdbcf_days: float | None
    mdbcf_low_days: float | None
    mdbcf_high_days: float | None


@dataclass(frozen=True, kw_only=True)
class FamilyLine:
    """One NIIN in a family: an item that the system uses directly, with all that is inside it.

    `expected_failures` are its own in that place, in one deployment. The last four figures are on
    the line of `level` 1: the family's chance, what its spares total in what was minimized, and
    what the same chance would take with spares of that item alone or of its parts alone. Those two
    are None where no such list would do. The totals leave out each part that `is_shared`.
    """

    family_niin: str
    niin: str
    nomenclature: str | None
    parent_niin: str | None
    level: int
    crew_replaceable: bool
    is_shared: bool
    expected_failures: float
    on_hand: int
    spares: int
    probability: float | None
    total: float | None
    assembly_only_total: float | None
    parts_only_total: float | None


@dataclass(frozen=True, kw_only=True)
class Purchase:
    """One step in buying the list, and the probability that is reached once it is made."""

    step: int
    niin: str
    spares: int
    probability: float


@dataclass(frozen=True, kw_only=True)
class TradeoffPoint:
    """An efficient list: the sum of the `changes` up to here. `total` is in what was minimized."""

    total: float
    total_spares: int
    probability: float
    changes: dict[str, int]


@dataclass(frozen=True, kw_only=True)
class Pooling:
    """The group's totals, in what was minimized, with spares kept apart and shared.

    `method` is simulated if either list was searched by simulation.
    """

    unpooled_total: float
    pooled_total: float
    saving: float
    unpooled_spares: int
    pooled_spares: int
    method: Method = "exact"


@dataclass(frozen=True, kw_only=True)
class SystemShare:
    """One system's own chance on the shared shelf, and the total of a separate list for it."""

    system: str
    probability: float
    separate_total: float | None


@dataclass(frozen=True, kw_only=True)
class Together:
    """The systems of a whole ship. Totals are in what was minimized.

    Separate lists are each made for `separate_target`, so that all systems last with the ship's
    target. There are none under a budget or a cap, or where one would need simulation.
    """

    systems: tuple[SystemShare, ...]
    separate_target: float | None = None
    separate_total: float | None = None
    saving: float | None = None


@dataclass(frozen=True, kw_only=True)
class SparesList:
    """`spares` is what to add to the stock on hand. The totals are the whole group's.

    Where the target cannot be reached, `feasible` is false, the list is empty, and
    `best_probability` and `reason` give the ceiling and its cause.
    """

    feasible: bool
    best_probability: float | None
    reason: str | None
    spares: dict[str, int]
    total_spares: int
    total_cost: float | None
    total_weight: float | None
    total_volume: float | None


@dataclass(frozen=True, kw_only=True)
class SparesResult(SparesList, Result):
    """A plan: the list, its chance of lasting, and how it was found."""

    plan_id: int
    system: str
    probability: float
    minimize: str
    optimal: bool
    gap: float | None
    method: Method
    standard_error: float | None
    point_probability: float | None
    predictive_probability: float | None
    other_mtbf_days: float | None
    planned_use: float | None
    pooling: Pooling | None
    together: Together | None
    verification: Verification | None
    unrated_niins: tuple[str, ...]
    lines: tuple[SparesLine, ...]
    buy_order: tuple[Purchase, ...]
    tradeoff: tuple[TradeoffPoint, ...]
    without_spares: EnduranceResult
    with_spares: EnduranceResult
    settings: dict[str, Any]
    families: tuple[FamilyLine, ...] = ()
