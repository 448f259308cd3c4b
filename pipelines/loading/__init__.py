"""Loading files into the store, and keeping track of which are in force."""

from .arriving_files import once_arrived
from .assumed_tables import assumed_drafts
from .load import load_paths
from .part_numbers import known_parts, part_numbers_of
from .results import IngestResult
from .state_notices import store_notices
from .stock_files import read_stock_rows
from .unmatched_failures import check_failures_match
from .withdrawing import ForgetResult, LoadsResult, list_loads, loaded_paths, withdraw

__all__ = [
    "ForgetResult",
    "IngestResult",
    "LoadsResult",
    "assumed_drafts",
    "check_failures_match",
    "known_parts",
    "list_loads",
    "load_paths",
    "loaded_paths",
    "once_arrived",
    "part_numbers_of",
    "read_stock_rows",
    "store_notices",
    "withdraw",
]
