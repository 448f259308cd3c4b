"""Fetching a [[source]] block's query from a database into a file that is read like any other."""

from .fetch import Bookmark, Fetched, Held, fetch

__all__ = ["Bookmark", "Fetched", "Held", "fetch"]
