"""What `testplan` and `upgrade` accept."""

from .flags import (
    AvailabilitySettings,
    BitSettings,
    ConfidenceSettings,
    DemoSettings,
    HoursSettings,
    PlanSettings,
    PriorSettings,
    RisksSettings,
)
from .suitability_file import Behaviour, Observed, Search, SuitabilityFile
from .upgrade_file import CurrentBlock, UpgradeFile

__all__ = [
    "AvailabilitySettings",
    "Behaviour",
    "BitSettings",
    "ConfidenceSettings",
    "CurrentBlock",
    "DemoSettings",
    "HoursSettings",
    "Observed",
    "PlanSettings",
    "PriorSettings",
    "RisksSettings",
    "Search",
    "SuitabilityFile",
    "UpgradeFile",
]
