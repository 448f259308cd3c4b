"""What `effectiveness` reports. A figure that is infinite or not given is None."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sparewise.schemas import Result

from .results import ResolvedValue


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
