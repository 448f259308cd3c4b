"""How much testing is enough, after Serpa (1994)."""

from .built_in_test import (
    demo_outcomes,
    demo_pass_chances,
    faultless_effectiveness,
    faults_needed,
    proportional_effectiveness,
    single_event_effectiveness,
)
from .demonstration import (
    NO_EVIDENCE,
    Evidence,
    acceptance,
    chance_of_as_many,
    confidence,
    hours_needed,
    mtbf_lower_bound,
    series_evidence,
    shortest_plan,
)
from .operational_suitability import Form, Performance, Utility, pass_chances
from .outcomes import TIE, Outcomes
from .uptime import (
    availability_outcomes,
    mtbf_for_availability,
    observed_availability,
)

__all__ = [
    "NO_EVIDENCE",
    "TIE",
    "Evidence",
    "Form",
    "Outcomes",
    "Performance",
    "Utility",
    "acceptance",
    "availability_outcomes",
    "chance_of_as_many",
    "confidence",
    "demo_outcomes",
    "demo_pass_chances",
    "faultless_effectiveness",
    "faults_needed",
    "hours_needed",
    "mtbf_for_availability",
    "mtbf_lower_bound",
    "observed_availability",
    "pass_chances",
    "proportional_effectiveness",
    "series_evidence",
    "shortest_plan",
    "single_event_effectiveness",
]
