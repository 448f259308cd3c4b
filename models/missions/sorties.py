"""Simulated mission effectiveness (Lie, section 3.2), with standard errors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..arrays import Flags, Floats, Ints
from .effectiveness import Scenario, is_on_time
from .timelines import Calls, simulate_calls

OUTCOMES = ("success", "down_at_start", "hardware_failure", "operator_failure", "too_slow")


class Estimate(NamedTuple):
    """A simulated figure. `influence` is each run's part in its error, for paired differences."""

    value: float
    influence: Floats

    @property
    def standard_error(self) -> float:
        runs = len(self.influence)
        return float(np.sqrt(np.square(self.influence).sum() * runs / (runs - 1)))


@dataclass(frozen=True, eq=False)
class Sorties:
    """Each simulated mission's type, and its outcome as a place in OUTCOMES."""

    calls: Calls
    mission_type: Ints
    outcome: Ints

    def ended(self, outcome: str) -> Flags:
        flags: Flags = self.outcome == OUTCOMES.index(outcome)
        return flags

    def share(self, hits: Flags, among: Flags | None = None) -> Estimate:
        """A ratio of totals. Missions in one run are correlated, so its error is taken by run."""
        among = np.ones_like(hits) if among is None else among
        counted, cases = (
            np.bincount(self.calls.run, flags, self.calls.runs) for flags in (hits & among, among)
        )
        if not cases.any():
            raise ValueError("No such mission was called.")
        value = counted.sum() / cases.sum()
        return Estimate(float(value), (counted - value * cases) / cases.sum())

    @property
    def effectiveness(self) -> Estimate:
        return self.share(self.ended("success"))


def simulate_sorties(
    scenario: Scenario, missions: int, seed: int, *, alone: bool = False
) -> Sorties:
    """A mission succeeds if the system is up, u / (E x P) is within the limit, and nothing fails.

    Unlike the analytic model, it draws E and P for each mission, and asks for no failure only
    during the time taken. `alone` is as in `simulate_calls`.
    """
    timeline, work = np.random.default_rng(seed).spawn(2)
    calls = simulate_calls(scenario, missions, timeline, alone=alone)
    mission_type, ideal_hours, limit_hours = _draw_work(scenario, len(calls.run), work)
    period_hours = scenario.operator.retrain_hours
    # A system that starts new has a newly trained operator.
    trained_ago = work.random(calls.runs) * (period_hours if scenario.horizon_hours is None else 0)
    since_retraining = (trained_ago[calls.run] + calls.start_hours) % period_hours
    pace = scenario.environments.draw(work, len(calls.run))
    pace = pace * scenario.operator.mean_skill_over(since_retraining, ideal_hours)
    on_time = is_on_time(ideal_hours, pace, limit_hours)
    taken_hours = np.divide(ideal_hours, pace, out=limit_hours.copy(), where=on_time)
    fails = calls.hours_to_failure < taken_hours
    endings = {
        "down_at_start": ~calls.is_up,
        "operator_failure": fails & calls.is_operators_fault,
        "hardware_failure": fails,
        "too_slow": ~on_time,
    }
    places = [OUTCOMES.index(name) for name in endings]
    outcome = np.select(list(endings.values()), places, OUTCOMES.index("success"))
    return Sorties(calls, mission_type, outcome)


def _draw_work(scenario: Scenario, count: int, random: Generator) -> tuple[Ints, Floats, Floats]:
    """Each mission's type, ideal duration and limit."""
    kinds = scenario.mission_types
    durations = [kind.ideal_hours for kind in kinds]
    kind_of = np.repeat(np.arange(len(kinds)), [len(each.values) for each in durations])
    chances = scenario.type_shares[kind_of] * np.concatenate([each.chances for each in durations])
    drawn = random.choice(len(chances), count, p=chances)
    ideal_hours = np.concatenate([each.values for each in durations])
    limit_hours = np.array([kind.limit_hours for kind in kinds], dtype=float)
    return kind_of[drawn], ideal_hours[drawn], limit_hours[kind_of[drawn]]
