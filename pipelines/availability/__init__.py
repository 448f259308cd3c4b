"""Handing a system's rates and times to the models of readiness with resupply."""

from .results import AvailabilityResult, EchelonsResult, Readiness
from .runs import run_for_network, run_for_ship

__all__ = ["AvailabilityResult", "EchelonsResult", "Readiness", "run_for_network", "run_for_ship"]
