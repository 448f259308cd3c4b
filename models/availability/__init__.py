"""Readiness with resupply."""

from .echelons import Aim, Item, Position, best_splits
from .network import NetworkProblem, position, splits_of
from .orders import jobs_per_hour, units_per_hour
from .outstanding import Outstanding
from .resupply import (
    SteadyState,
    steady_state,
    stops_at_each_failure,
    supply_availability,
    supply_goal,
    uncounted_repair_share,
    with_pools_in_series,
)

__all__ = [
    "Aim",
    "Item",
    "NetworkProblem",
    "Outstanding",
    "Position",
    "SteadyState",
    "best_splits",
    "jobs_per_hour",
    "position",
    "splits_of",
    "steady_state",
    "stops_at_each_failure",
    "supply_availability",
    "supply_goal",
    "uncounted_repair_share",
    "units_per_hour",
    "with_pools_in_series",
]
