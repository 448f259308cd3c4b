"""Loading files into the store, and keeping track of which are in force."""

from .importing import faults_of
from .load import load_paths
from .results import IngestResult, LoadedFile
from .settling import settled
from .state_notices import store_notices
from .withdrawing import FileVersion, ForgetResult, LoadsResult, list_loads, loaded_paths, withdraw

__all__ = [
    "FileVersion",
    "ForgetResult",
    "IngestResult",
    "LoadedFile",
    "LoadsResult",
    "faults_of",
    "list_loads",
    "load_paths",
    "loaded_paths",
    "settled",
    "store_notices",
    "withdraw",
]
