"""A Monte Carlo simulator of single units, independent of the exact engine, and a search by it."""

from .runs import MapBatches, Outcome, simulate, standard_error
from .scenario import Ages, Scenario
from .search import SimulatedSearch
from .sections import Needs, Section, sections_of

__all__ = [
    "Ages",
    "MapBatches",
    "Needs",
    "Outcome",
    "Scenario",
    "Section",
    "SimulatedSearch",
    "sections_of",
    "simulate",
    "standard_error",
]
