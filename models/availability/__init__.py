"""Readiness with resupply."""

from .cluster_search import ClusterSearch
from .echelons import Aim, Item, Position, best_splits
from .indentures import Cluster, Use
from .network import NetworkProblem, position, splits_of
from .orders import jobs_per_hour, units_per_hour
from .outstanding import Outstanding
from .resupply import (
    SteadyState,
    ends_the_system,
    steady_state,
    stops_at_each_failure,
    supply_availability,
    supply_goal,
    uncounted_repair_share,
    with_pools_in_series,
)

__all__ = [
    "Aim",
    "Cluster",
    "ClusterSearch",
    "Item",
    "NetworkProblem",
    "Outstanding",
    "Position",
    "SteadyState",
    "Use",
    "best_splits",
    "ends_the_system",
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
