"""How much testing is enough, after Serpa (1994). Each function is also a `testplan` command.

Times are in hours. With `out`, a function also writes its HTML report to that folder. A figure
out of range raises `UsageError`, and a bad file `InputError`.
"""

from .api.testplan import (
    AvailabilityResult,
    BitResult,
    ConfidenceResult,
    DemoResult,
    DesignResult,
    HoursResult,
    PlanResult,
    ScoreResult,
    SuitabilityResult,
    availability,
    bit,
    confidence,
    demo,
    design,
    hours,
    plan,
    risks,
    score,
    suitability,
)

__all__ = [
    "AvailabilityResult",
    "BitResult",
    "ConfidenceResult",
    "DemoResult",
    "DesignResult",
    "HoursResult",
    "PlanResult",
    "ScoreResult",
    "SuitabilityResult",
    "availability",
    "bit",
    "confidence",
    "demo",
    "design",
    "hours",
    "plan",
    "risks",
    "score",
    "suitability",
]
