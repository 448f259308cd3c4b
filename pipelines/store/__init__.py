"""The DuckDB store: opening it safely, its format, and running SQL on it."""

from .access import NoStoreError, edit_store, read_store, store_path
from .database import Database, utc_now
from .migrations import PRODUCT_VERSION
from .querying import run_query
from .systems import choose_system, match_system

__all__ = [
    "PRODUCT_VERSION",
    "Database",
    "NoStoreError",
    "choose_system",
    "edit_store",
    "match_system",
    "read_store",
    "run_query",
    "store_path",
    "utc_now",
]
