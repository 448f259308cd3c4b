"""Which inputs move mission effectiveness most, and where test effort is best spent."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Floats
from .durations import Frequencies
from .effectiveness import Scenario
from .sorties import Estimate, simulate_sorties

SWING = 0.1


@dataclass(frozen=True)
class Effect:
    """The changes with an input SWING lower and higher. `effect` is half their difference."""

    input: str
    change_if_lower: float
    change_if_higher: float
    effect: float
    standard_error: float


def _scaled(frequencies: Frequencies, factor: float) -> Frequencies:
    return replace(frequencies, values=frequencies.values * factor)


def _scale_mean(field: str, scenario: Scenario, factor: float) -> Scenario:
    duration = getattr(scenario, field)
    return replace(scenario, **{field: replace(duration, mean_hours=duration.mean_hours * factor)})


def _scale_skill(field: str, scenario: Scenario, factor: float) -> Scenario:
    change = {field: getattr(scenario.operator, field) * factor}
    return replace(scenario, operator=replace(scenario.operator, **change))


def _scale_environments(scenario: Scenario, factor: float) -> Scenario:
    return replace(scenario, environments=_scaled(scenario.environments, factor))


def _scale_ideal_hours(scenario: Scenario, factor: float) -> Scenario:
    kinds = [replace(k, ideal_hours=_scaled(k.ideal_hours, factor)) for k in scenario.mission_types]
    return replace(scenario, mission_types=tuple(kinds))


def _scale_limits(scenario: Scenario, factor: float) -> Scenario:
    kinds = [replace(k, limit_hours=k.limit_hours * factor) for k in scenario.mission_types]
    return replace(scenario, mission_types=tuple(kinds))


INPUTS: dict[str, Callable[[Scenario, float], Scenario]] = {
    "hardware_mtbf_hours": partial(_scale_mean, "hardware"),
    "operator_mtbf_hours": partial(_scale_mean, "operator_failures"),
    "mean_down_hours": partial(_scale_mean, "down"),
    "mean_hours_between_missions": partial(_scale_mean, "between_missions"),
    "operator.steady": partial(_scale_skill, "steady"),
    "operator.boost": partial(_scale_skill, "boost"),
    "operator.decay_per_hour": partial(_scale_skill, "decay_per_hour"),
    "operator.retrain_hours": partial(_scale_skill, "retrain_hours"),
    "environment.performance": _scale_environments,
    "mission.ideal_hours": _scale_ideal_hours,
    "mission.limit_hours": _scale_limits,
}


def input_effects(
    scenario: Scenario, inputs: list[str], missions: int, seed: int
) -> Iterator[Effect]:
    """Simulate with each input changed, on the same random numbers.

    The analytic model would not do: with a table of durations it is a step function of most inputs.
    """

    def simulated(changed: Scenario) -> Estimate:
        return simulate_sorties(changed, missions, seed, alone=True).effectiveness

    base = simulated(scenario).value
    for name in inputs:
        lower, higher = (simulated(INPUTS[name](scenario, 1 + step)) for step in (-SWING, SWING))
        # Runs are paired by their number. With a horizon, one side may have more of them.
        influence = np.zeros(max(len(lower.influence), len(higher.influence)))
        influence[: len(higher.influence)] += higher.influence / 2
        influence[: len(lower.influence)] -= lower.influence / 2
        effect = Estimate((higher.value - lower.value) / 2, influence)
        yield Effect(
            name, lower.value - base, higher.value - base, effect.value, effect.standard_error
        )


def share_test_budget(spreads: Floats, costs: Floats, observed: Floats, budget: float) -> Floats:
    """Whole numbers of observations x that make the sum of spread^2 / (observed + x) small.

    `spreads` is the standard deviation in the result that one observation of each input leaves.
    The continuous optimum is Neyman's allocation, with observed + x proportional to spread /
    sqrt(cost) for each input that gets any. It is rounded down, and what is left is spent on
    the best buys.

    >>> share_test_budget(np.array([2.0, 1.0]), np.ones(2), np.ones(2), 28).tolist()
    [19.0, 9.0]
    """
    worth = spreads / np.sqrt(costs)
    funded = worth > 0
    added = np.zeros(len(costs))
    while funded.any():
        level = (budget + costs[funded] @ observed[funded]) / (costs[funded] @ worth[funded])
        wanted = np.where(funded, level * worth - observed, 0)
        if wanted.min() >= 0:
            added = np.floor(wanted)
            break
        funded &= wanted > 0
    for _ in range(64 * len(costs)):
        room = np.floor((budget - costs @ added) / costs + 1e-9)
        gains = np.where(room >= 1, next_observation_worth(spreads, costs, observed + added), 0)
        if not gains.any():
            break
        # Half of the room at a time, or a cheap test beside a dear one would take too many turns.
        added[gains.argmax()] += max(room[gains.argmax()] // 2, 1)
    return added


def next_observation_worth(spreads: Floats, costs: Floats, observed: Floats) -> Floats:
    """The variance that one more observation removes, for each unit of its cost."""
    return spreads**2 / (observed * (observed + 1) * costs)
