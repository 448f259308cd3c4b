"""A Monte Carlo simulator of single copies, independent of the exact engine, and a search by it."""

from .diagram import Needs, Section, sections_of
from .runs import MapBatches, Outcome, simulate, standard_error
from .scenario import Ages, Scenario
from .search import SimulatedSearch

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
