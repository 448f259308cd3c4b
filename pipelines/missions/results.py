"""What `mission` reports. A figure that is infinite or not given is None."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sparewise.schemas import Result

Criterion = Literal["cost_effectiveness", "effectiveness", "reliability"]


@dataclass(frozen=True, kw_only=True)
class ResolvedValue:
    """The number that a reference to the store stood for, in the unit of its `key`."""

    key: str
    value: float
    system: str
    block: str | None
    niin: str | None
    failures: int | None
    source: str


@dataclass(frozen=True, kw_only=True)
class PhaseOutcome:
    """`reliability_from_all_up` is as if the phase began with every copy working."""

    name: str
    hours: float
    reliability_to_end: float
    reliability_from_all_up: float
    losses_per_1000: float


@dataclass(frozen=True, kw_only=True)
class SystemOutcome:
    """The losses are those of which it is the first cause."""

    name: str
    installed: int
    reliability: float
    losses_per_1000: float
    losses_per_1000_by_phase: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class CostDriver:
    """The life-cycle cost with one input a tenth lower, and a tenth higher."""

    input: str
    cost_if_lower: float
    cost_if_higher: float


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """`effectiveness` is reliability times availability, and `cost_effectiveness` that for each
    million of life-cycle cost. One with `unmet_requirements` has no rank.
    """

    name: str
    file: str
    rank: int | None
    non_dominated: bool
    unmet_requirements: tuple[str, ...]
    reliability: float
    reliability_by_phase_product: float
    losses_per_1000: float
    worst_phase: str | None
    worst_system: str | None
    sustainment_mtbf_hours: float | None
    mean_down_hours: float | None
    availability: float | None
    life_cycle_cost: float | None
    effectiveness: float | None
    cost_effectiveness: float | None
    phases: tuple[PhaseOutcome, ...]
    systems: tuple[SystemOutcome, ...]
    cost_breakdown: dict[str, float]
    cost_drivers: tuple[CostDriver, ...]
    resolved: tuple[ResolvedValue, ...]


@dataclass(frozen=True, kw_only=True)
class MissionResult(Result):
    """The candidates, best first. It is `feasible` if any meets its requirements.

    `ranked_by` names the field of the candidates that ordered them. `best_probability` is the
    highest reliability of any.
    """

    mission_id: int
    candidates: tuple[Candidate, ...]
    ranked_by: Criterion
    feasible: bool
    best_probability: float
    method: Literal["exact"] = "exact"
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()
