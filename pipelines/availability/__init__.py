"""Handing a system's rates and times to the models of readiness with resupply."""

from .results import AvailabilityResult, EchelonsResult, Readiness, SiteStock
from .runs import AVAILABILITIES, ECHELONS, run_for_network, run_for_ship

__all__ = [
    "AVAILABILITIES",
    "ECHELONS",
    "AvailabilityResult",
    "EchelonsResult",
    "Readiness",
    "SiteStock",
    "run_for_network",
    "run_for_ship",
]
