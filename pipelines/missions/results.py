"""What `mission` and `effectiveness` report. A figure that is infinite or not given is None."""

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


@dataclass(frozen=True, kw_only=True)
class SimulatedEffectiveness:
    """`reliability` is among the missions that found the system up, and None if none did.

    `outcomes` has the share of missions that ended in each way.
    """

    availability: float
    availability_standard_error: float
    reliability: float | None
    reliability_standard_error: float | None
    effectiveness: float
    effectiveness_standard_error: float
    outcomes: dict[str, float]
    missions: int
    seed: int
    horizon_hours: float | None
    distributions: dict[str, str]
    method: Literal["simulated"] = "simulated"


@dataclass(frozen=True, kw_only=True)
class MissionTypeOutcome:
    """`on_time` and `effectiveness` are analytic. A type never drawn has no simulated figure."""

    name: str
    share: float
    limit_hours: float
    on_time: float
    effectiveness: float
    simulated_effectiveness: float | None
    standard_error: float | None


@dataclass(frozen=True, kw_only=True)
class InputEffect:
    """The change in simulated effectiveness with one input a tenth lower, and a tenth higher.

    `effect` is half the difference between the two, and the standard error is its own.
    """

    input: str
    change_if_lower: float
    change_if_higher: float
    effect: float
    standard_error: float


@dataclass(frozen=True, kw_only=True)
class TestEffort:
    """What further observations of one input are worth.

    `uncertainty` is the standard deviation in effectiveness that the input causes now, and
    `variance_removed_per_cost` the worth of its next observation. The last three need a budget.
    """

    __test__ = False  # Keeps pytest from collecting it in users' projects.

    input: str
    cost: float
    observations: float
    variation: float
    uncertainty: float
    variance_removed_per_cost: float
    added_observations: int | None
    spending: float | None
    uncertainty_after: float | None


@dataclass(frozen=True, kw_only=True)
class EffectivenessResult(Result):
    """The figures at the top are those of the analytic model, which uses only the means."""

    effectiveness_id: int
    name: str
    file: str
    availability: float
    reliability: float
    effectiveness: float
    method: Literal["exact"] = "exact"
    mtbf_hours: float | None
    mean_down_hours: float
    mean_environment_performance: float
    mean_operator_skill: float
    simulation: SimulatedEffectiveness
    mission_types: tuple[MissionTypeOutcome, ...]
    sensitivity: tuple[InputEffect, ...]
    test_budget: float | None
    test_effort: tuple[TestEffort, ...]
    resolved: tuple[ResolvedValue, ...]
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()
