"""Readiness with resupply."""

from .echelons import Aim, Item, best_splits
from .network import NetworkProblem, Position, position
from .outstanding import Outstanding
from .resupply import (
    SteadyState,
    demands_per_hour,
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
    "demands_per_hour",
    "position",
    "steady_state",
    "stops_at_each_failure",
    "supply_availability",
    "supply_goal",
    "uncounted_repair_share",
    "with_pools_in_series",
]
