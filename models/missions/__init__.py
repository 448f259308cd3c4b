"""Phased missions, life-cycle cost and mission effectiveness."""

from .durations import Duration, Empirical, Form, Frequencies, Lognormal, Weibull
from .effectiveness import (
    AnalyticEffectiveness,
    MissionType,
    Operator,
    Scenario,
    analytic_effectiveness,
)
from .phases import Duty, PhasedReliability, PhasedSystem, phased_reliability
from .sensitivity import INPUTS, SWING, input_effects, next_observation_worth, share_test_budget
from .sorties import OUTCOMES, Sorties, simulate_sorties
from .sustainment import LifeCycle, non_dominated, steady_availability

__all__ = [
    "INPUTS",
    "OUTCOMES",
    "SWING",
    "AnalyticEffectiveness",
    "Duration",
    "Duty",
    "Empirical",
    "Form",
    "Frequencies",
    "LifeCycle",
    "Lognormal",
    "MissionType",
    "Operator",
    "PhasedReliability",
    "PhasedSystem",
    "Scenario",
    "Sorties",
    "Weibull",
    "analytic_effectiveness",
    "input_effects",
    "next_observation_worth",
    "non_dominated",
    "phased_reliability",
    "share_test_budget",
    "simulate_sorties",
    "steady_availability",
]
