"""Loading files into the store, and keeping track of which are in force."""

from .importing import faults_of
from .load import load_paths
from .results import IngestResult, LoadedFile

__all__ = ["IngestResult", "LoadedFile", "faults_of", "load_paths"]
