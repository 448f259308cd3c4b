"""Deleting old results and the rows that nothing needs any more. It never runs by itself."""

from .prune import PruneResult, prune_store

__all__ = ["PruneResult", "prune_store"]
