"""From files as people save them to validated, typed batches of rows."""

from .batches import Batch, read_batches
from .findings import Finding, examine
from .sources import Source, Survey, survey

__all__ = ["Batch", "Finding", "Source", "Survey", "examine", "read_batches", "survey"]
