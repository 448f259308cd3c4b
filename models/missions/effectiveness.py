"""Mission effectiveness (Lie): up when called, and done in time without a failure."""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from ..arrays import Flags, Floats
from .durations import Duration, Frequencies
from .sustainment import steady_availability


@dataclass(frozen=True, kw_only=True)
class Operator:
    """Skill is steady + boost exp(-decay t), t hours after retraining. By default it is perfect."""

    steady: float = 1.0
    boost: float = 0.0
    decay_per_hour: float = 0.0
    retrain_hours: float = 1.0

    @property
    def mean_skill(self) -> float:
        """y1 + y2 (1 - exp(-bT)) / (bT), which is Lie's equation 9."""
        return self.steady + self.boost * float(exprel(-self.decay_per_hour * self.retrain_hours))

    def mean_skill_over(self, since_retraining_hours: Floats, hours: Floats) -> Floats:
        """Lie's equation 22. Any retraining that falls in the stretch restores the peak."""
        first = np.minimum(hours, self.retrain_hours - since_retraining_hours)
        periods, last = np.divmod(hours - first, self.retrain_hours)
        area = np.exp(-self.decay_per_hour * since_retraining_hours) * self._fading(first)
        area += periods * self._fading(np.array(self.retrain_hours)) + self._fading(last)
        skill: Floats = self.steady + self.boost * area / hours
        return skill

    def _fading(self, hours: Floats) -> Floats:
        area: Floats = hours * exprel(-self.decay_per_hour * hours)
        return area


@dataclass(frozen=True)
class MissionType:
    weight: float
    limit_hours: float
    ideal_hours: Frequencies


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A system and its missions, over `horizon_hours` from new or else in the long run."""

    hardware: Duration
    operator_failures: Duration
    down: Duration
    between_missions: Duration
    operator: Operator
    environments: Frequencies
    mission_types: tuple[MissionType, ...]
    horizon_hours: float | None = None

    @property
    def failures_per_hour(self) -> float:
        return 1 / self.hardware.mean_hours + 1 / self.operator_failures.mean_hours

    @property
    def availability(self) -> float:
        return steady_availability(self.failures_per_hour, self.down.mean_hours)

    @property
    def type_shares(self) -> Floats:
        weights = np.array([kind.weight for kind in self.mission_types], dtype=float)
        shares: Floats = weights / weights.sum()
        return shares


@dataclass(frozen=True, eq=False)
class AnalyticEffectiveness:
    """The analytic model's figures. The arrays have an entry for each type of mission."""

    availability: float
    reliability: float
    on_time: Floats
    type_reliability: Floats

    @property
    def effectiveness(self) -> float:
        return self.availability * self.reliability


def analytic_effectiveness(scenario: Scenario) -> AnalyticEffectiveness:
    """ME = A x the sum over types k of f_k P(u / (E x P) <= limit_k) exp(-limit_k / MTBF).

    These are Lie's equations 3, 17 and 18. E and P are the average environment and skill.
    """
    pace = scenario.environments.mean * scenario.operator.mean_skill
    kinds = scenario.mission_types
    on_time = np.array(
        [
            k.ideal_hours.chances @ is_on_time(k.ideal_hours.values, pace, k.limit_hours)
            for k in kinds
        ]
    )
    limits = np.array([kind.limit_hours for kind in kinds])
    by_type = on_time * np.exp(-limits * scenario.failures_per_hour)
    reliability = min(float(by_type @ scenario.type_shares), 1.0)
    return AnalyticEffectiveness(scenario.availability, reliability, on_time, by_type)


def is_on_time(ideal_hours: Floats, pace: Floats | float, limit_hours: Floats | float) -> Flags:
    """Whether a mission is on time. Exactly at the limit is, however the arithmetic rounds."""
    return ideal_hours <= limit_hours * pace * (1 + 1e-12)
