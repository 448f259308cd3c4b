"""Handing files and stored records to the test-planning and upgrade models."""

from .forecasts import assess_bit, forecast_availability, forecast_demo
from .mtbf_tests import assess_confidence, assess_plan, evidence_of, find_hours, find_plan
from .results import (
    Answer,
    AvailabilityResult,
    BitResult,
    ConfidenceResult,
    DemoResult,
    DesignResult,
    Forecast,
    HoursResult,
    PlanResult,
    Prior,
    Score,
    ScoreResult,
    SuitabilityResult,
    UpgradeOption,
    UpgradeResult,
)
from .suitability import design_test, forecast_suitability, score_results
from .upgrade import decide_upgrade

__all__ = [
    "Answer",
    "AvailabilityResult",
    "BitResult",
    "ConfidenceResult",
    "DemoResult",
    "DesignResult",
    "Forecast",
    "HoursResult",
    "PlanResult",
    "Prior",
    "Score",
    "ScoreResult",
    "SuitabilityResult",
    "UpgradeOption",
    "UpgradeResult",
    "assess_bit",
    "assess_confidence",
    "assess_plan",
    "decide_upgrade",
    "design_test",
    "evidence_of",
    "find_hours",
    "find_plan",
    "forecast_availability",
    "forecast_demo",
    "forecast_suitability",
    "score_results",
]
